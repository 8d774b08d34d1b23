// Adds analyses to a finished run, with the options in their forms.
import { api } from "./api.js";
import { byId, el, showMessage } from "./dom.js";
import { combined, control } from "./schema-controls.js";

const requests = new Map();

for (const form of document.querySelectorAll("form[data-options]")) {
  const { schema, values } = JSON.parse(form.querySelector("script").textContent);
  const parts = Object.entries(schema.properties).filter(([name]) => name !== "schemes").map(([name, field]) => {
    const part = control(field, values[name] ?? (Array.isArray(field.default) ? field.default : undefined), field.title, { defs: schema.$defs, names: [] });
    part.hint(field.default);
    const help = field.description && el("small", {}, field.description);
    form.querySelector(".settings").append(el("div", { class: `field${part.wide ? " wide" : ""}` }, el("span", {}, field.title), part.node, help));
    return [name, field.title, part];
  });
  const name = form.dataset.options;
  requests.set(name, () => ({ name, options: combined(form, parts).read() ?? {}, scheme_ids: new FormData(form).getAll("scheme") }));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    start([name], form.querySelector("[role=alert]"), event.submitter);
  });
}

/** Those that are refused are reported, and do not hold back the others. */
async function start(names, alert, button) {
  button.disabled = true;
  const faults = [];
  for (const name of names) {
    await api("POST", `/runs/${byId("further").dataset.run}/analyses`, requests.get(name)()).catch((error) => faults.push(error.message));
  }
  if (faults.length < names.length) {
    sessionStorage.setItem("refused analyses", faults.join(" "));
    history.replaceState(null, "", "#further");
    return location.reload();
  }
  showMessage(alert, faults.join(" "));
  byId("analysis-options").open = true;
  button.disabled = false;
}

for (const button of document.querySelectorAll("[data-analyse]")) {
  const names = button.dataset.analyse.split(" ").filter(Boolean);
  button.disabled = !names.length;
  button.addEventListener("click", () => start(names, byId("analysis-error"), button));
}
for (const link of document.querySelectorAll("[data-show-options]")) {
  link.addEventListener("click", () => {
    byId("analysis-options").open = true;
    document.querySelector(`form[data-options="${link.dataset.showOptions}"]`).scrollIntoView();
  });
}
if (byId("analysis-error")) showMessage(byId("analysis-error"), sessionStorage.getItem("refused analyses"));
sessionStorage.removeItem("refused analyses");

// After a reload, the analysis that has just ended is brought into view.
history.scrollRestoration = location.hash ? "manual" : "auto";
addEventListener("load", () => byId(location.hash.slice(1))?.scrollIntoView());
