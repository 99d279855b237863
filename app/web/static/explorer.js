const keyField = document.getElementById("key");
const keyStatus = document.getElementById("key-status");
const examples = JSON.parse(document.getElementById("examples").textContent);
const explorer = document.getElementById("explorer");
const sandbox = document.getElementById("sandbox");
const root = ReactDOM.createRoot(explorer);

// Each database has its own tabs and history, even if another was served at this address before.
const prefix = `grantbook:${explorer.dataset.shelf}:`;
const ownKeys = () => Object.keys(localStorage).filter((key) => key.startsWith(prefix));
const storage = {
  getItem: (key) => localStorage.getItem(prefix + key),
  setItem: (key, value) => localStorage.setItem(prefix + key, value),
  removeItem: (key) => localStorage.removeItem(prefix + key),
  clear() {
    for (const key of ownKeys()) localStorage.removeItem(key);
  },
  get length() {
    return ownKeys().length;
  },
};

async function post(body, headers = {}) {
  const reply = await fetch(location.pathname, {
    method: "POST",
    headers: { "content-type": "application/json", authorization: `Bearer ${keyField.value.trim()}`, ...headers },
    body: JSON.stringify(body),
  });
  return reply.json();
}

function showSandbox(now) {
  if (!now) return;
  sandbox.hidden = false;
  sandbox.textContent = `This is a sandbox. Its date is ${now.slice(0, 16).replace("T", ", ")} UTC.`;
}

async function fetcher(body, options) {
  if (!keyField.value.trim()) {
    keyField.focus();
    return { errors: [{ message: "Paste an API key into the field at the top." }] };
  }
  // Just after a change of tab, GraphiQL still names the last tab's operation.
  const isDeclared = new RegExp(`(query|mutation|subscription)\\s+${body.operationName}\\b`).test(body.query);
  const reply = await post({ ...body, operationName: isDeclared ? body.operationName : null }, options?.headers);
  // The request may have moved the clock.
  if (!sandbox.hidden) post({ query: "{ sandbox { now } }" }).then(({ data }) => showSandbox(data?.sandbox.now));
  return reply;
}

async function useKey() {
  const key = keyField.value.trim();
  // Kept for this tab only, so that it does not outlive the visit.
  sessionStorage.setItem("grantbook:key", key);
  const problem = key
    ? await post({ query: "{ __typename }" }).then((reply) => reply.errors?.[0].message, String)
    : "Every request needs a key.";
  if (key !== keyField.value.trim()) return;
  keyStatus.textContent = problem ?? "Key accepted.";
  keyField.classList.toggle("accepted", !problem);
  root.render(
    React.createElement(GraphiQL, {
      // A new function makes GraphiQL fetch the schema again, now with this key.
      fetcher: (body, options) => fetcher(body, options),
      schema: problem ? null : undefined,
      defaultTabs: examples.map((query) => ({ query })),
      storage,
      defaultQuery: "",
      defaultEditorToolsVisibility: false,
    }),
  );
}

showSandbox(sandbox.dataset.now);
keyField.value = sessionStorage.getItem("grantbook:key") ?? "";
keyField.addEventListener("input", useKey);
useKey();
