// The page that sets bounds and starts a run. The server checks the settings as they are typed.
import { api, send } from "./api.js";
import { BoundsEditor } from "./bounds-editor.js";
import { overlaid } from "./bounds-model.js";
import { CatchChoice } from "./catch-choice.js";
import { byId, debounced, el, showMessage } from "./dom.js";
import { setUpSchemes } from "./schemes.js";
import { settingsForm } from "./settings-form.js";

const page = JSON.parse(byId("form-data").textContent);
const button = document.querySelector("button[form=run]");
// A stock has one draft. It gives way only to another run's settings, or other linked bounds.
const [draftKey, origin] = [`draft ${page.stock_id}`, (new URLSearchParams(location.search).get("copy") ?? "") + location.hash];
const saved = JSON.parse(sessionStorage.getItem(draftKey));
const draft = saved && (!origin || saved.origin === origin) ? saved : null;
const start = draft?.settings ?? { ...page.settings, ...linkedBounds() };
const forms = new Map();
let model;
let checks = 0;
// The likely slips that the user has been stopped for.
let stoppedFor = "";
// Sending the same request again, after its answer was lost, starts no second run.
let sent = {};

/** A link may carry bounds as #bounds=JSON. They join those that a copied run was censored by, and end its analyses. */
function linkedBounds() {
  try {
    const bounds = JSON.parse(new URLSearchParams(location.hash.slice(1)).get("bounds"));
    const kept = (page.settings.catch ?? "censored") === "censored" ? (page.settings.bounds ?? []) : [];
    return Array.isArray(bounds) ? { bounds: overlaid(kept, bounds), catch: undefined, analyses: undefined } : {};
  } catch {
    return {};
  }
}

const takesBounds = () => Boolean(editor) && "bounds" in model.settings_schema.properties;
const usesBounds = () => takesBounds() && choice.treatment.usesBounds;

function request() {
  const settings = { model: model.name, ...forms.get(model.name).read() };
  // Options of analyses have no fields here, but a copied run keeps them.
  const options = Object.entries(start.analysis_options ?? {}).filter(([analysis]) => settings.analyses?.includes(analysis));
  if (options.length) settings.analysis_options = Object.fromEntries(options);
  if (takesBounds() && choice.value) settings.catch = choice.value;
  if (usesBounds() && editor.periods.length) {
    settings.bounds = editor.periods.map((period) => (choice.treatment.withChance ? period : { ...period, chance: undefined }));
  }
  const name = byId("run").elements.title.value.trim() || null;
  return { stock_id: page.stock_id, data_version: page.data_version, settings, name };
}

const list = (sentences) => el("ul", {}, ...sentences.map((text) => el("li", {}, text)));

async function check() {
  const [form, turn] = [forms.get(model.name), ++checks];
  const verdict = await send("POST", "/parts/run-check", request()).then((response) => response.json(), (error) => ({ fault: error.message }));
  const { slips = [], notes = [] } = verdict;
  if (turn !== checks) return slips;
  showMessage(byId("run-error"), (usesBounds() && editor.fault) || verdict.fault);
  if (verdict.settings) form.hint(verdict.settings);
  if (editor && !editor.hasBounds) editor.implied = verdict.settings?.bounds ?? [];
  const warnings = (verdict.warnings ?? []).filter((text) => !slips.includes(text));
  byId("slips").replaceChildren(el("strong", {}, "This looks like a slip."), list(slips));
  byId("slips").hidden = !slips.length;
  if (slips.join() !== stoppedFor) button.textContent = "Start the run";
  byId("remarks").replaceChildren(
    warnings.length ? el("div", { class: "notice caution" }, el("h3", {}, "What this run will warn of"), list(warnings)) : "",
    notes.length ? el("details", {}, el("summary", {}, `What this run will assume (${notes.length})`), list(notes)) : "");
  return slips;
}
const checkSoon = debounced(check, 250);

function changed() {
  if (editor) choice.show();
  const settings = { ...request().settings, ...(editor && { bounds: editor.periods }) };
  sessionStorage.setItem(draftKey, JSON.stringify({ origin: origin || draft?.origin || "", settings }));
  checkSoon();
}

function chooseModel(name) {
  model = page.models.find((one) => one.name === name);
  if (!forms.has(name)) {
    forms.set(name, settingsForm(model.settings_schema, name === start.model ? start : {}, page.index_names, takesBounds() ? ["catch"] : []));
    if (model.defaults) forms.get(name).hint(model.defaults);
  }
  byId("settings").replaceChildren(forms.get(name).node);
  byId("assumes").textContent = model.assumes;
  byId("bounds").hidden = !takesBounds();
  if (editor) {
    choice.model = model;
    editor.basis = page.at_age?.models.includes(name) ? page.at_age : null;
  }
}

async function submit(event) {
  event.preventDefault();
  if (button.disabled) return;
  button.disabled = true;
  try {
    if (takesBounds() && editor.unfinished) throw new Error(editor.unfinished);
    const slips = (await check()).join();
    if (slips && slips !== stoppedFor) {
      [stoppedFor, button.textContent, button.disabled] = [slips, "Start the run anyway", false];
      return;
    }
    const text = JSON.stringify(request());
    if (text !== sent.text) sent = { text, key: crypto.getRandomValues(new Uint32Array(4)).join("-") };
    const run = await api("POST", "/runs", request(), { "Idempotency-Key": sent.key });
    sent = {};
    sessionStorage.removeItem(draftKey);
    location.assign(`/runs/${run.id}`);
  } catch (error) {
    // A check that is still to come must not wipe this message.
    checkSoon.cancel();
    checks++;
    showMessage(byId("run-error"), error.message);
    button.disabled = false;
  }
}

function boundsEdited() {
  choice.boundsEdited();
  changed();
}

const editor = page.years.length ? new BoundsEditor(page, boundsEdited) : null;
const choice = new CatchChoice(start.catch, editor, changed);
if (editor) {
  editor.open(start.bounds ?? []);
  setUpSchemes(page.stock_id, page.schemes, editor);
}
for (const radio of document.querySelectorAll("[name=model]")) {
  radio.checked = radio.value === start.model;
  radio.addEventListener("change", () => {
    chooseModel(radio.value);
    changed();
  });
}
chooseModel(start.model);
if (editor) choice.show();
editor?.takeTyped();
check();

byId("draft").hidden = !draft;
byId("source").hidden = Boolean(draft);
byId("draft").querySelector("button").addEventListener("click", () => {
  sessionStorage.removeItem(draftKey);
  location.reload();
});
byId("settings").addEventListener("input", changed);
byId("run").addEventListener("submit", submit);
addEventListener("keydown", (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && submit(event));
addEventListener("pageshow", () => { button.disabled = false; });
