// What a browser does, with only an organization token.
import { concatMap, defer, startWith, switchMap, type Observable } from "rxjs";
import { connect } from "./client";
import { graphql } from "./generated";
import type { CheckQuery } from "./generated/graphql";

const Check = graphql(`
  query Check($organizationId: ID!, $feature: String!) {
    checkAccess(input: { organizationId: $organizationId, entitlementDefinitionName: $feature }) {
      allowed
      reason
    }
  }
`);

const Latest = graphql(`
  query Latest {
    events(last: 1) { pageInfo { endCursor } }
  }
`);

const Changes = graphql(`
  subscription Changes($after: String) {
    events(after: $after) { cursor }
  }
`);

/** The decision now, and again after each change to the organization. */
export function gate(token: string, organizationId: string, feature: string): Observable<CheckQuery["checkAccess"]> {
  const client = connect(token);
  const check = async () => {
    const variables = { organizationId, feature };
    const { data } = await client.query({ query: Check, variables, fetchPolicy: "network-only" });
    return data!.checkAccess;
  };
  // Taking the cursor before the first check leaves no gap for a change to fall into.
  return defer(() => client.query({ query: Latest })).pipe(
    switchMap(({ data }) => client.subscribe({ query: Changes, variables: { after: data?.events.pageInfo.endCursor } }).pipe(startWith(null))),
    concatMap(check),
  );
}
