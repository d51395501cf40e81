// The page's link to the server: the state that it sends, and the requests that go back.

const SILENCE_MS = 7000; // the server speaks every 2 s
const watchers = [];
let source = null;
let silence = null;

export const state = { connected: null };

// `show` is called whenever one of the named parts of the state changes.
export function watch(names, show) {
  watchers.push({ names, show });
  if (names.some((name) => name !== "connected" && name in state)) show();
}

function change(news) {
  Object.assign(state, news);
  for (const { names, show } of watchers) if (names.some((name) => name in news)) show();
}

function lose() {
  if (state.connected !== false) change({ connected: false });
}

function disconnect() {
  clearTimeout(silence);
  source?.close();
  source = null;
}

function connect() {
  disconnect();
  source = new EventSource("events");
  source.onerror = lose;
  source.onmessage = ({ data }) => {
    clearTimeout(silence);
    silence = setTimeout(lose, SILENCE_MS);
    change({ ...JSON.parse(data), ...(state.connected ? {} : { connected: true }) });
  };
}

// A browser keeps only six connections to a server. Hidden pages must not use up the one that Stop needs.
document.addEventListener("visibilitychange", () => (document.hidden ? disconnect() : connect()));
addEventListener("pagehide", disconnect);
addEventListener("pageshow", (event) => event.persisted && location.reload());
if (!document.hidden) connect();

// True if it was accepted. If not, the reason is shown.
export async function send(action, fields = {}) {
  let problem = "";
  try {
    const headers = { "content-type": "application/json" };
    const reply = await fetch(action, { method: "POST", headers, body: JSON.stringify(fields) });
    if (!reply.ok) problem = reply.status === 403 ? await reply.text() : (await reply.json()).problem;
  } catch {
    problem = "That did not reach the console's server.";
    if (action === "stop") problem += " SWITCH THE TRANSMITTER OFF BY HAND.";
  }
  Object.assign(document.getElementById("problem"), { textContent: problem, hidden: !problem });
  return !problem;
}

// Text only ever enters the page through here, or through the server's escaped templates.
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}
