// Follows the connection to its end, as usePaginationFragment does, and reads it from the store.
import relay from "relay-runtime";
import first from "./__generated__/HeldQuery.graphql.js";
import page from "./__generated__/HeldPageQuery.graphql.js";
import fragment from "./__generated__/Held_organization.graphql.js";

const { GRANTBOOK_URL, GRANTBOOK_KEY } = process.env;
const headers = { authorization: `Bearer ${GRANTBOOK_KEY}`, "content-type": "application/json" };
let requests = 0;
const network = relay.Network.create(async ({ text: query }, variables) => {
  requests += 1;
  const body = JSON.stringify({ query, variables });
  return (await fetch(`${GRANTBOOK_URL}/graphql`, { method: "POST", headers, body })).json();
});
const environment = new relay.Environment({ network, store: new relay.Store(new relay.RecordSource()) });

const { organization } = await relay.fetchQuery(environment, first, { id: "external:acme" }).toPromise();
const held = () => environment.lookup(relay.getSelector(fragment, organization)).data.entitlementInstances;
while (held().pageInfo.hasNextPage) {
  const variables = { id: organization.id, cursor: held().pageInfo.endCursor };
  await relay.fetchQuery(environment, page, variables).toPromise();
}
console.log(JSON.stringify({ requests, nodes: held().edges.map(({ node }) => node) }));
