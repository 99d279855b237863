import { auditServer } from "graphql-http";

const { GRANTBOOK_URL, GRANTBOOK_KEY } = process.env;
const results = await auditServer({
  url: `${GRANTBOOK_URL}/graphql`,
  fetchFn: (url, init = {}) =>
    fetch(url, { ...init, headers: { ...init.headers, authorization: `Bearer ${GRANTBOOK_KEY}` } }),
});
console.log(JSON.stringify(results.map(({ name, status, reason }) => ({ name, status, reason }))));
