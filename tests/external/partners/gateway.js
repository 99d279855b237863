// Composes with both composers, then sends one query through Apollo's gateway.
import { readFileSync } from "node:fs";
import { composeServices } from "@apollo/composition";
import { ApolloGateway, RemoteGraphQLDataSource } from "@apollo/gateway";
import { ApolloServer } from "@apollo/server";
import { composeServices as composeAsTheGuild } from "@theguild/federation-composition";
import { buildSchema, graphql, parse } from "graphql";

const { GRANTBOOK_URL, GRANTBOOK_KEY } = process.env;
const read = (name) => readFileSync(`${name}.graphql`, "utf8");
const services = [
  { name: "host", url: "host", typeDefs: parse(read("host")) },
  { name: "grantbook", url: `${GRANTBOOK_URL}/subgraph`, typeDefs: parse(read("grantbook")) },
];
const [{ supergraphSdl }] = [composeServices, composeAsTheGuild].map((compose) => {
  const result = compose(services);
  if (result.errors) throw new Error(result.errors.join("\n"));
  return result;
});

const organizations = ["acme", "nobody"].map((id) => ({ id, externalId: id, name: `Host's ${id}` }));
const schema = buildSchema(read("host"), { assumeValid: true });
const host = {
  process: ({ request }) => graphql({ schema, source: request.query, rootValue: { organizations } }),
};
const willSendRequest = ({ request }) =>
  request.http.headers.set("authorization", `Bearer ${GRANTBOOK_KEY}`);
const server = new ApolloServer({
  gateway: new ApolloGateway({
    supergraphSdl,
    buildService: ({ name, url }) =>
      name === "host" ? host : new RemoteGraphQLDataSource({ url, willSendRequest }),
  }),
});
const { body } = await server.executeOperation({ query: process.argv[2] });
console.log(JSON.stringify(body.singleResult));
await server.stop();
