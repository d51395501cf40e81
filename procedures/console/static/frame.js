// What every screen has: the transmitter's lamp, the stop button, alarms and the keys.

import { element, send, state, watch } from "./link.js";

const LAMP = { on: "ON", off: "OFF", unknown: "MAY BE ON", lost: "NOT KNOWN" };
const [lamp, alarms, waiting] = ["lamp", "alarms", "waiting"].map((id) => document.getElementById(id));
const isBusy = () => Boolean(state.activity) && state.activity.state !== "over";
const plainTitle = document.title;

watch(["transmitter", "connected"], () => {
  const shown = state.connected ? state.transmitter : "lost";
  lamp.dataset.state = shown;
  lamp.querySelector("strong").textContent = LAMP[shown];
  document.getElementById("lost").hidden = state.connected;
  document.title = shown === "on" ? `ON · ${plainTitle}` : plainTitle;
});

watch(["alarms", "transmitter", "activity"], () => {
  const vouches = state.transmitter !== "off" && !isBusy();
  alarms.hidden = !state.alarms.length;
  alarms.firstChild.replaceChildren(...state.alarms.map((text) => element("p", {}, text)));
  alarms.lastChild.textContent = vouches ? "I have switched it off" : "Understood";
  alarms.lastChild.onclick = () => send("acknowledge", { is_off: vouches });
});

watch(["prompt", "activity"], () => {
  waiting.hidden = !isBusy() || document.body.classList.contains("page-live");
  if (waiting.hidden) return;
  const { prompt, activity } = state;
  waiting.textContent = prompt ? `${prompt.step} waits for you: ${prompt.text}` : `In progress: ${activity.subject}`;
});

document.getElementById("stop").onclick = () => send("stop");

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    if (!event.repeat && (isBusy() || state.transmitter !== "off")) send("stop");
    return;
  }
  // A key that is held down must not confirm the next step too.
  if (event.repeat && (event.key === "Enter" || event.key === " ")) event.preventDefault();
  const isTyping = event.target.matches("select, input:not([type=radio], [type=checkbox])");
  if (isTyping || event.ctrlKey || event.altKey || event.metaKey) return;
  [...document.querySelectorAll("nav a")].find((link) => link.dataset.key === event.key)?.click();
});

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (!form.dataset.action) return;
  event.preventDefault();
  const fields = Object.fromEntries(new FormData(form));
  if ("withPlan" in form.dataset) fields.plan = document.querySelector("[name=plan]:checked")?.value ?? "";
  const isLive = document.body.classList.contains("page-live");
  if ((await send(form.dataset.action, fields)) && !isLive) location.assign("live");
});
