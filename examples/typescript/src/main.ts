import { revoke, signUp } from "./backend";
import { gate } from "./gate";

const feature = "Beta Access";
const { organizationId, entitlementId, token } = await signUp(feature);

gate(token, organizationId, feature).subscribe(async ({ allowed, reason }) => {
  console.log(`${feature}: ${allowed ? "on" : "off"} (${reason})`);
  if (allowed) await revoke(entitlementId);
  else process.exit(0);
});
