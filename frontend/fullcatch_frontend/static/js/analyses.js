// Adds analyses to a finished run, with the options in their forms.
import { api } from "./api.js";
import { byId, el, numberOrText, showMessage } from "./dom.js";
import { dropDraft, keepDraft, savedDraft } from "./drafts.js";
import { combined, control } from "./schema-controls.js";

const requests = new Map();
const ADVISING = `advising ${location.pathname}`;

for (const form of document.querySelectorAll("form[data-options]")) {
  const { schema, values: last } = JSON.parse(form.querySelector("script").textContent);
  const draft = savedDraft(form.dataset.options);
  const values = draft?.options ?? last;
  for (const box of form.querySelectorAll("[name=scheme]")) box.checked = Boolean(draft?.scheme_ids.includes(box.value));
  const parts = Object.entries(schema.properties).filter(([name]) => name !== "schemes").map(([name, field]) => {
    const part = control(field, values[name] ?? (Array.isArray(field.default) ? field.default : undefined), field.title, { defs: schema.$defs, names: [] });
    part.hint(field.default);
    const help = field.description && el("small", {}, field.description);
    form.querySelector(".settings").append(el("div", { class: `field${part.wide ? " wide" : ""}` }, el("span", {}, field.title), part.node, help));
    return [name, field.title, part];
  });
  const name = form.dataset.options;
  requests.set(name, () => ({ name, options: combined(form, parts).read() ?? {}, scheme_ids: new FormData(form).getAll("scheme") }));
  keepDraft(form, name, requests.get(name));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    start([name], form.querySelector("[role=alert]"), event.submitter);
  });
}

/** Those that are refused are reported, and do not hold back the others. `changes` replace options of the forms. */
async function start(names, alert, button, changes = {}) {
  button.disabled = true;
  const faults = [];
  for (const name of names) {
    const request = requests.get(name)?.() ?? { name, options: {} };
    Object.assign(request.options, changes);
    await api("POST", `/runs/${byId("further").dataset.run}/analyses`, request).then(() => dropDraft(name), (error) => faults.push(error.message));
  }
  if (faults.length < names.length) {
    if (button.form?.dataset.draft) dropDraft(button.form.dataset.draft);
    sessionStorage.setItem("refused analyses", faults.join(" "));
    history.replaceState(null, "", "#further");
    return location.reload();
  }
  showMessage(alert, faults.join(" "));
  sessionStorage.removeItem(ADVISING);
  byId("analysis-options").open ||= alert.id === "analysis-error";
  button.disabled = false;
}

/** From the reference points, the page goes on to the catch options by itself. */
function setUpAdvice() {
  const step = byId("to-advice")?.dataset.step;
  const advise = (name, ...rest) => {
    if (name !== "forecast") sessionStorage.setItem(ADVISING, "yes");
    start([name], ...rest);
  };
  byId("advise")?.addEventListener("click", ({ target }) => advise(step, byId("analysis-error"), target));
  const form = byId("choose-blim");
  form?.blim.addEventListener("input", () => { form.querySelector("[value='']").checked = true; });
  form?.addEventListener("submit", (event) => {
    event.preventDefault();
    const [alert, type, typed] = [form.querySelector("[role=alert]"), Number(form.stock_type.value), form.blim.value.trim()];
    if (!type && !typed) return showMessage(alert, "Blim: none is chosen. Choose a rule, or type a value.");
    advise("reference-points", alert, event.submitter, { stock_type: type || null, blim: type ? null : numberOrText(typed) });
  });
  if (!sessionStorage.getItem(ADVISING)) return;
  const watched = document.querySelector("[data-watch]");
  if (watched) return void (watched.dataset.anchor = "to-advice");
  sessionStorage.removeItem(ADVISING);
  if (step === "forecast") byId("advise").click();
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
setUpAdvice();
if (byId("analysis-error")) showMessage(byId("analysis-error"), sessionStorage.getItem("refused analyses"));
sessionStorage.removeItem("refused analyses");

// After a reload, the analysis that has just ended is brought into view.
history.scrollRestoration = location.hash ? "manual" : "auto";
addEventListener("load", () => byId(location.hash.slice(1))?.scrollIntoView());
