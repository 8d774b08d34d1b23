// The page that sets bounds and starts a run. The server checks the settings as they are typed.
import { api, send } from "./api.js";
import { BoundsEditor } from "./bounds-editor.js";
import { byId, debounced, el, showMessage } from "./dom.js";
import { setUpSchemes } from "./schemes.js";
import { settingsForm } from "./settings-form.js";

const page = JSON.parse(byId("form-data").textContent);
const draftKey = `draft ${location.pathname}${location.search}${location.hash}`;
const start = JSON.parse(sessionStorage.getItem(draftKey)) ?? { ...page.settings, ...linkedBounds() };
const forms = new Map();
let model;
let checks = 0;
// Sending the same request again, after its answer was lost, starts no second run.
let sent = {};

/** A link may carry bounds as #bounds=JSON. They replace a copied run's bounds, treatment of catch and analyses. */
function linkedBounds() {
  try {
    const bounds = JSON.parse(new URLSearchParams(location.hash.slice(1)).get("bounds"));
    return Array.isArray(bounds) ? { bounds, catch: undefined, analyses: undefined } : {};
  } catch {
    return {};
  }
}

const takesBounds = () => Boolean(editor) && "bounds" in model.settings_schema.properties;

function request() {
  const settings = { model: model.name, ...forms.get(model.name).read() };
  // Options of analyses have no fields here, but a copied run keeps them.
  const options = Object.entries(start.analysis_options ?? {}).filter(([analysis]) => settings.analyses?.includes(analysis));
  if (options.length) settings.analysis_options = Object.fromEntries(options);
  if (takesBounds() && editor.periods.length) settings.bounds = editor.periods;
  const name = byId("run").elements.title.value.trim() || null;
  return { stock_id: page.stock_id, data_version: page.data_version, settings, name };
}

const check = debounced(async () => {
  const [body, form, turn] = [request(), forms.get(model.name), ++checks];
  sessionStorage.setItem(draftKey, JSON.stringify(body.settings));
  const verdict = await send("POST", "/parts/run-check", body).then((response) => response.json(), (error) => ({ fault: error.message }));
  if (turn !== checks) return;
  showMessage(byId("run-error"), (takesBounds() && editor.fault) || verdict.fault);
  if (verdict.settings) form.hint(verdict.settings);
  const remarks = [...(verdict.warnings ?? []), ...(verdict.notes ?? [])].map((text) => el("li", {}, text));
  const tone = verdict.warnings?.length ? "notice caution" : "notice";
  byId("remarks").replaceChildren(remarks.length ? el("div", { class: tone }, el("h3", {}, "What this run will do"), el("ul", {}, ...remarks)) : "");
}, 250);

function chooseModel(name) {
  model = page.models.find((one) => one.name === name);
  if (!forms.has(name)) {
    forms.set(name, settingsForm(model.settings_schema, name === start.model ? start : {}, page.index_names));
    if (model.defaults) forms.get(name).hint(model.defaults);
  }
  byId("settings").replaceChildren(forms.get(name).node);
  byId("bounds").hidden = !takesBounds();
  if (takesBounds()) Plotly.Plots.resize(byId("bounds-chart"));
  check();
}

const editor = page.years.length ? new BoundsEditor(page.years, page.chart, check) : null;
if (editor) {
  editor.periods = start.bounds ?? [];
  setUpSchemes(page.stock_id, page.schemes, editor);
}
for (const radio of document.querySelectorAll("[name=model]")) {
  radio.checked = radio.value === start.model;
  radio.addEventListener("change", () => chooseModel(radio.value));
}
chooseModel(start.model);

byId("settings").addEventListener("input", check);
byId("run").addEventListener("submit", async (event) => {
  event.preventDefault();
  const button = document.querySelector("button[form=run]");
  button.disabled = true;
  try {
    if (takesBounds() && editor.fault) throw new Error(editor.fault);
    const text = JSON.stringify(request());
    if (text !== sent.text) sent = { text, key: crypto.getRandomValues(new Uint32Array(4)).join("-") };
    const run = await api("POST", "/runs", request(), { "Idempotency-Key": sent.key });
    sent = {};
    sessionStorage.removeItem(draftKey);
    location.assign(`/runs/${run.id}`);
  } catch (error) {
    showMessage(byId("run-error"), error.message);
    button.disabled = false;
  }
});
addEventListener("pageshow", () => { document.querySelector("button[form=run]").disabled = false; });
