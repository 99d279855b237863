import { ApolloClient, ApolloLink, HttpLink, InMemoryCache } from "@apollo/client";
import { GraphQLWsLink } from "@apollo/client/link/subscriptions";
import { OperationTypeNode } from "graphql";
import { createClient } from "graphql-ws";

const url = `${process.env.GRANTBOOK_URL ?? "http://127.0.0.1:8000"}/graphql`;

export function connect(token: string): ApolloClient {
  const headers = { authorization: `Bearer ${token}` };
  const socket = createClient({ url: url.replace(/^http/, "ws"), connectionParams: headers });
  return new ApolloClient({
    cache: new InMemoryCache(),
    link: ApolloLink.split(
      ({ operationType }) => operationType === OperationTypeNode.SUBSCRIPTION,
      new GraphQLWsLink(socket),
      new HttpLink({ uri: url, headers }),
    ),
  });
}
