// The choice of a plan. The plan and the name are remembered; a serial number only until its run starts.

const plans = [...document.querySelectorAll("[name=plan]:enabled")];
const start = document.querySelector("[data-action=start]");

function choose(plan) {
  plan.checked = true;
  sessionStorage.plan = plan.value;
  for (const form of document.querySelectorAll("[data-for]")) form.hidden = form.dataset.for !== plan.value;
}

for (const input of start.querySelectorAll("input")) {
  input.value ||= sessionStorage.getItem(input.name) ?? "";
  input.oninput = () => sessionStorage.setItem(input.name, input.value);
}
start.addEventListener("submit", () => sessionStorage.removeItem("serial"));

for (const plan of plans) plan.onchange = () => choose(plan);
const first = plans.find((plan) => plan.value === sessionStorage.plan) ?? plans[0];
if (first) {
  choose(first);
  first.focus();
}
