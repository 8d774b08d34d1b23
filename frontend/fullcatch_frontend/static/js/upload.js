// The upload page. The files stay here; each correction sends them again with the choices made so far.
import { api, send } from "./api.js";
import { byId, debounced, el, numberOrText, showMessage } from "./dom.js";
import { acceptDrops } from "./dropping.js";
import { drawFigures } from "./figures.js";
import "./usual-units.js";

const NUMERIC = ["timing", "header_row"];
const files = new Map();
const answers = new Map();
const form = byId("save");
const saveButton = form.querySelector("button.primary");
let previews = 0;

const keyOf = ({ dataset: { file, table, column, field } }) => JSON.stringify([file, table, column, field]);
const controls = () => [...byId("preview").querySelectorAll("[data-field]")];
const property = (control) => (control.type === "checkbox" ? "checked" : "value");

function choices() {
  return [...answers].map(([key, typed]) => {
    const [file, table, column, field] = JSON.parse(key);
    const answer = { [field]: NUMERIC.includes(field) ? numberOrText(typed) : typed };
    return { file, table, ...(column === null ? answer : { columns: { [column]: answer } }) };
  });
}

function body(fields) {
  const data = new FormData(fields);
  for (const [path, file] of files) data.append("files", file, path);
  if (byId("pasted").value.trim()) data.append("text", byId("pasted").value);
  data.append("choices", JSON.stringify(choices()));
  return data;
}

/** Swaps in the server's HTML, and keeps what was typed, opened and focused. */
function show(html) {
  const preview = byId("preview");
  const focused = document.activeElement.dataset?.field && keyOf(document.activeElement);
  const caret = document.activeElement.selectionStart;
  const opened = [...preview.querySelectorAll("details[open][data-key]")].map((node) => node.dataset.key);
  preview.querySelectorAll("[data-drawn] .plot").forEach((plot) => Plotly.purge(plot));
  preview.innerHTML = html;
  for (const node of preview.querySelectorAll("details[data-key]")) node.open = opened.includes(node.dataset.key);
  for (const control of controls()) {
    if (answers.has(keyOf(control))) control[property(control)] = answers.get(keyOf(control));
  }
  const successor = controls().find((control) => keyOf(control) === focused);
  successor?.focus({ preventScroll: true });
  if (successor?.type === "text") successor.setSelectionRange(caret, caret);
  drawFigures(preview);
}

const refresh = debounced(async () => {
  const turn = ++previews;
  try {
    const given = files.size || byId("pasted").value.trim();
    const html = given ? await (await send("POST", "/parts/preview", body())).text() : "";
    if (turn !== previews) return;
    show(html);
    showMessage(byId("save-error"), null);
    saveButton.disabled = !byId("preview").querySelector("[data-ready=yes]");
  } catch (error) {
    showMessage(byId("save-error"), error.message);
  }
}, 400);

/** Nothing can be saved until its preview has been shown. */
function changed() {
  previews++;
  saveButton.disabled = true;
  refresh();
}

function forget(name) {
  for (const key of answers.keys()) if (name.endsWith(JSON.parse(key)[0])) answers.delete(key);
}

function listFiles() {
  const chips = [...files.keys()].map((path) => {
    const remove = () => { files.delete(path); forget(path); listFiles(); };
    return el("span", { class: "tag" }, `${path.split("/").at(-1)} `, el("button", { type: "button", class: "link", "aria-label": `Remove ${path}`, onclick: remove }, "×"));
  });
  byId("chosen").replaceChildren(...chips);
  changed();
}

function add(pairs) {
  for (const [path, file] of pairs) files.set(path, file);
  const name = form.elements.namedItem("name");
  // One file or one folder suggests a name. Several loose files do not.
  const tops = new Set(pairs.map(([path]) => path.split("/")[0]));
  if (name && !name.value && tops.size === 1) name.value = [...tops][0].replace(/\.\w+$/, "");
  listFiles();
}

acceptDrops(byId("drop"), add);
for (const input of [byId("files"), byId("folder")]) {
  const take = () => {
    add([...input.files].map((file) => [file.webkitRelativePath || file.name, file]));
    input.value = "";
  };
  input.addEventListener("change", take);
  // Files can be chosen while the scripts are still loading.
  if (input.files.length) take();
}
byId("pasted").addEventListener("input", () => {
  forget("Pasted table");
  changed();
});
byId("preview").addEventListener("input", ({ target }) => {
  if (!target.dataset.field) return;
  const value = target[property(target)];
  if (value === "" && target.dataset.field !== "unit") answers.delete(keyOf(target));
  else answers.set(keyOf(target), value);
  changed();
});
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const stock = form.dataset.stock;
  saveButton.disabled = true;
  try {
    const saved = await api("POST", stock ? `/stocks/${stock}/data/files` : "/stocks/files", body(form));
    location.assign(saved.number > 1 ? `/stocks/${stock}/data` : `/stocks/${stock || saved.id}/runs/new`);
  } catch (error) {
    showMessage(byId("save-error"), error.message);
    saveButton.disabled = false;
  }
});
