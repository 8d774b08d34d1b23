// What every page does: figures, local times, and buttons and forms that call the API.
import { api } from "./api.js";
import { byId, showMessage } from "./dom.js";
import { drawFigures } from "./figures.js";

/** data-call="METHOD /path" calls the API, after data-confirm if given, then goes to data-then or reloads. */
async function call(node, body) {
  if (node.dataset.confirm && !confirm(node.dataset.confirm)) return;
  try {
    await api(...node.dataset.call.split(" "), body);
    if (node.dataset.then) location.assign(node.dataset.then);
    else location.reload();
  } catch (error) {
    showMessage(byId("page-error"), error.message);
    byId("page-error").scrollIntoView();
  }
}

for (const button of document.querySelectorAll("button[data-call]")) {
  button.addEventListener("click", () => call(button));
}
for (const form of document.querySelectorAll("form[data-call]")) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    call(form, Object.fromEntries(new FormData(form)));
  });
}
for (const form of document.querySelectorAll("form[data-needs-ticks]")) {
  const update = () => {
    form.querySelector("button:not([type])").disabled = form.querySelectorAll(":checked").length < form.dataset.needsTicks;
  };
  form.addEventListener("change", update);
  addEventListener("pageshow", update);
  update();
}
for (const button of document.querySelectorAll("[data-copy-link]")) {
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(location.href);
      button.textContent = "Link copied";
    } catch {
      prompt("The link to this run:", location.href);
    }
  });
}
for (const time of document.querySelectorAll("time")) {
  time.textContent = new Date(time.dateTime).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

// plotly.js is deferred, and has run by the time of this event.
addEventListener("DOMContentLoaded", () => drawFigures(document));
