graphql`
  fragment Held_organization on Organization
  @refetchable(queryName: "HeldPageQuery")
  @argumentDefinitions(count: { type: "Int", defaultValue: 2 }, cursor: { type: "String" }) {
    entitlementInstances(first: $count, after: $cursor) @connection(key: "Held_entitlementInstances") {
      edges {
        node {
          facetInstances {
            values
          }
          runtime {
            effectiveState
          }
        }
      }
    }
  }
`;

graphql`
  query HeldQuery($id: ID!) {
    organization(id: $id) {
      id
      ...Held_organization
    }
  }
`;
