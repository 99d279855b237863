import { Client } from "grantbook-client";
import { useFeature } from "grantbook-client/react";
import { useEffect, useState } from "react";
import { createRoot } from "react-dom/client";

async function call(method, path) {
  const response = await fetch(path, { method });
  const body = await response.json();
  if (!response.ok) throw new Error(`${body.detail.reason}: ${body.detail.message}`);
  return body;
}

const { organization, url } = await call("GET", "/api/session");
const grantbook = new Client(url, () => call("POST", "/api/token"));

function UsageBar() {
  const { used, granted } = useFeature(grantbook, organization, "api_calls")?.balance ?? {};
  // Nothing is granted while the answer loads, with no plan, or with an unlimited one.
  if (!granted) return null;
  return (
    <label>
      {Number(used).toLocaleString("en")} of {Number(granted).toLocaleString("en")} API calls
      <progress value={used} max={granted} />
    </label>
  );
}

function UsageByProject() {
  const used = useFeature(grantbook, organization, "api_calls")?.balance?.used;
  const [rows, setRows] = useState([]);
  useEffect(() => {
    const day = (ahead) => new Date(Date.now() + ahead * 86_400_000).toISOString().slice(0, 10);
    // The report goes by the organization's time zone, where it may be tomorrow.
    grantbook
      .usageReport(organization, "api_calls", day(-30), day(1), { groupByAttributes: ["project"] })
      .then(setRows);
  }, [used]);
  return (
    <ul aria-label="The last 30 days, by project">
      {rows.map(({ attributes: { project }, used }) => (
        <li key={project}>{`${project ?? "No project"}: ${Number(used).toLocaleString("en")}`}</li>
      ))}
    </ul>
  );
}

function UpgradePrompt({ feature, label }) {
  const answer = useFeature(grantbook, organization, feature);
  const [offers, setOffers] = useState([]);
  useEffect(() => {
    if (answer?.allowed === false) grantbook.offers(organization, feature).then(setOffers);
  }, [feature, answer]);
  if (answer?.allowed || !offers.length) return null;
  const ways = offers.map((plan) => `${plan.name} (${plan.metadata.price})`);
  return <p>{`${label} comes with ${ways.join(" or ")}.`}</p>;
}

function shown(value) {
  if (typeof value === "number") return value === Infinity ? "Unlimited" : value.toLocaleString("en");
  return value === true ? "Yes" : [value || "–"].flat().join(", ");
}

function PricingTable() {
  const [plans, setPlans] = useState([]);
  useEffect(() => {
    grantbook.plans("Workspace").then(setPlans);
  }, []);
  const names = new Map(plans.flatMap((plan) => plan.features.map(({ key, name }) => [key, name])));
  const row = (heading, cell) => (
    <tr key={heading}>
      <th scope="row">{heading}</th>
      {plans.map((plan) => (
        <td key={plan.id}>{cell(plan)}</td>
      ))}
    </tr>
  );
  return (
    <table>
      <tbody>
        {row("Plan", (plan) => plan.name)}
        {row("Price", (plan) => plan.metadata.price)}
        {[...names].map(([key, name]) =>
          row(name, (plan) => shown(plan.features.find((each) => each.key === key)?.value)),
        )}
      </tbody>
    </table>
  );
}

function Shop() {
  const [status, setStatus] = useState("");
  const show = (reply) => reply.then(setStatus, (error) => setStatus(error.message));
  return (
    <>
      <h1>Alder's shop</h1>
      <UsageBar />
      <UsageByProject />
      <button onClick={() => show(call("POST", "/api/export"))}>Export orders</button>
      <button onClick={() => show(call("GET", "/api/audit-log"))}>Open the audit log</button>
      <p role="status">{status}</p>
      <UpgradePrompt feature="audit_log" label="The audit log" />
      <PricingTable />
    </>
  );
}

createRoot(document.querySelector("main")).render(<Shop />);
