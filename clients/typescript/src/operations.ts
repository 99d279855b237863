// Each fragment brings those that it uses.
const balance = `fragment Balance on Balance { granted used reserved available resetsAt }`;

const problems = `fragment Problems on UsageResult { userErrors { code message field } warnings { code message } }`;

const quantities = `fragment Quantities on QuantityPayload {
  balance { ...Balance }
  ledgerEntries { id }
  reservation { id status expiresAt }
  refusal { available hasRoomAt reservation { status } }
  userErrors { code message field }
  warnings { code message }
} ${balance}`;

const entitlement = `fragment Entitlement on EntitlementInstance {
  id organizationId isInForce startDate endDate
  entitlementDefinition { name }
  runtime { effectiveState quantity endsAt plan { name } }
}`;

const changed = `fragment Changed on EntitlementPayload {
  entitlementInstance { ...Entitlement }
  userErrors { code message field }
  warnings { code message }
} ${entitlement}`;

/** By name, the complete document of each request that the client makes. */
const plan = `fragment Plan on Plan {
  id name description metadata
  entitlementDefinition { name }
  addOn { baseDefinition { name } }
  features { key feature { name } value { enabled number isUnlimited text list } }
  limits { key feature { name } quantity }
}`;

export const operations = {
  Snapshot: `query Snapshot($organizationId: ID!, $beneficiary: EntityReferenceInput, $resource: EntityReferenceInput, $after: String) {
    snapshot(organizationId: $organizationId, beneficiary: $beneficiary, resource: $resource, after: $after) {
      organizationId externalId asOf validUntil
      features { key allowed reason message spendable value { enabled number isUnlimited text list } balance { ...Balance } }
    }
  } ${balance}`,
  Changes: `query Changes($after: String, $waitSeconds: Int) {
    changes(after: $after, waitSeconds: $waitSeconds) {
      cursor asOf isEverything isAllUsage organizations { id externalId isUsageOnly }
    }
  }`,
  RecordUsage: `mutation RecordUsage($input: RecordUsageInput!) {
    recordUsage(input: $input) { results { ...Problems } userErrors { code message field } }
  } ${problems}`,
  Consume: `mutation Consume($input: QuantityInput!) {
    consumeQuantity(input: $input) { ...Quantities }
  } ${quantities}`,
  Return: `mutation Return($input: QuantityInput!) {
    returnQuantity(input: $input) { ...Quantities }
  } ${quantities}`,
  SetUsage: `mutation SetUsage($input: SetUsageInput!) {
    setUsage(input: $input) { ...Quantities }
  } ${quantities}`,
  SetCap: `mutation SetCap($input: SetCapInput!) {
    setCap(input: $input) { ...Quantities }
  } ${quantities}`,
  Reserve: `mutation Reserve($input: ReserveQuantityInput!) {
    reserveQuantity(input: $input) { ...Quantities }
  } ${quantities}`,
  Extend: `mutation Extend($input: ExtendReservationInput!) {
    extendReservation(input: $input) { ...Quantities }
  } ${quantities}`,
  Commit: `mutation Commit($input: CommitReservationInput!) {
    commitReservation(input: $input) { ...Quantities }
  } ${quantities}`,
  Release: `mutation Release($input: ReleaseReservationInput!) {
    releaseReservation(input: $input) { ...Quantities }
  } ${quantities}`,
  Grant: `mutation Grant($input: GrantEntitlementInput!) {
    grantEntitlement(input: $input) { ...Changed }
  } ${changed}`,
  Renew: `mutation Renew($input: RenewEntitlementInput!) {
    renewEntitlement(input: $input) { ...Changed }
  } ${changed}`,
  Revoke: `mutation Revoke($input: EntitlementActionInput!) {
    revokeEntitlement(input: $input) { ...Changed }
  } ${changed}`,
  Sync: `mutation Sync($input: SyncEntitlementInput!) {
    syncEntitlement(input: $input) { ...Changed }
  } ${changed}`,
  InstanceByName: `query InstanceByName($organizationId: ID!, $name: String!) {
    entitlementInstanceByName(organizationId: $organizationId, entitlementDefinitionName: $name) { ...Entitlement }
  } ${entitlement}`,
  Plans: `query Plans($name: String) {
    plans(entitlementDefinitionName: $name, isPublic: true) { ...Plan }
  } ${plan}`,
  Offers: `query Offers($input: CheckFeatureInput!) {
    checkFeature(input: $input) { offers { ...Plan } }
  } ${plan}`,
  CreateToken: `mutation CreateToken($input: CreateOrganizationTokenInput!) {
    createOrganizationToken(input: $input) { token expiresAt userErrors { code message field } }
  }`,
};

export type Operation = keyof typeof operations;
