import { Client } from "grantbook-client";
import { useFeature } from "grantbook-client/react";
import { useState } from "react";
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

function Shop() {
  const [status, setStatus] = useState("");
  const show = (reply) => reply.then(setStatus, (error) => setStatus(error.message));
  return (
    <>
      <h1>Alder's shop</h1>
      <UsageBar />
      <button onClick={() => show(call("POST", "/api/export"))}>Export orders</button>
      <button onClick={() => show(call("GET", "/api/audit-log"))}>Open the audit log</button>
      <p role="status">{status}</p>
    </>
  );
}

createRoot(document.querySelector("main")).render(<Shop />);
