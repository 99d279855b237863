// What the vendor's server does. Its API key never reaches a browser.
import { connect } from "./client";
import { graphql } from "./generated";

const vendor = connect(process.env.GRANTBOOK_KEY ?? "");

const SignUp = graphql(`
  mutation SignUp($id: ID!, $feature: String!) {
    createOrganization(input: { id: $id, name: "TypeScript example" }) {
      userErrors { message }
    }
    grantEntitlement(input: { organizationId: $id, entitlementDefinitionName: $feature }) {
      entitlementInstance { id }
      userErrors { message }
    }
    createOrganizationToken(input: { organizationId: $id }) { token }
  }
`);

const Revoke = graphql(`
  mutation Revoke($id: ID!) {
    revokeEntitlement(input: { entitlementId: $id }) { userErrors { message } }
  }
`);

export async function signUp(feature: string) {
  const organizationId = crypto.randomUUID();
  const { data } = await vendor.mutate({ mutation: SignUp, variables: { id: organizationId, feature } });
  const entitlementId = data?.grantEntitlement.entitlementInstance?.id;
  const token = data?.createOrganizationToken.token;
  if (!entitlementId || !token) throw new Error(JSON.stringify(data));
  return { organizationId, entitlementId, token };
}

export async function revoke(id: string): Promise<void> {
  const { data } = await vendor.mutate({ mutation: Revoke, variables: { id } });
  const refusal = data?.revokeEntitlement.userErrors[0];
  if (refusal) throw new Error(refusal.message);
}
