// Edits the cells and units of a stock's data. Only what was changed is sent.
import { api } from "./api.js";
import { byId, numberOrText, showMessage } from "./dom.js";
import "./usual-units.js";

const form = byId("save");
const edited = new Set();
const tables = [...document.querySelectorAll("table.values")];
const formsOfError = [...document.querySelectorAll("[data-errors-of]")];
const units = [...document.querySelectorAll("#units input")];
const changedForms = () => formsOfError.filter((select) => !select.selectedOptions[0].defaultSelected);
const changedUnits = () => units.filter((input) => input.value.trim() !== input.defaultValue);
const changes = () => edited.size + changedForms().length + changedUnits().length;
let saved = false;

function showCount() {
  for (const input of units) input.classList.toggle("edited", changedUnits().includes(input));
  byId("count").textContent = changes() ? `${changes()} changed` : "No changes";
  form.querySelector("button").disabled = !changes();
}

const columnOf = (input) => input.closest("table").tHead.rows[0].cells[input.parentElement.cellIndex].dataset;
const inputAt = (row, index) => row?.cells[index]?.querySelector("input");

function cellOf(input) {
  const { kind, name, age } = columnOf(input);
  const value = input.value.trim() ? numberOrText(input.value) : null;
  return { kind, name, year: Number(input.closest("tr").cells[0].textContent), age: age === "" ? null : Number(age), value };
}

function track(target) {
  edited[target.value === target.defaultValue ? "delete" : "add"](target);
  target.classList.toggle("edited", edited.has(target));
  target.setAttribute("aria-invalid", typeof cellOf(target).value === "string");
  showCount();
}

function write(input, text) {
  input.value = text;
  track(input);
}

function addRow(table) {
  const body = table.tBodies[0];
  const row = body.appendChild(body.lastElementChild.cloneNode(true));
  const year = Number(row.cells[0].textContent) + 1;
  row.cells[0].textContent = year;
  row.dataset.added = "";
  for (const input of row.querySelectorAll("input")) {
    Object.assign(input, { value: "", defaultValue: "", className: "", ariaInvalid: null, ariaLabel: input.ariaLabel.replace(/\d+$/, year) });
  }
  return row;
}

/** Each table gets the year after its own last, since surveys and biology often run a year beyond the catch. */
function addYear() {
  const rows = tables.filter((table) => table.querySelector("input:enabled")).map(addRow);
  for (const row of rows) row.closest("details").open = true;
  byId("tables").classList.add("adding");
  byId("adding").hidden = false;
  byId("carry").hidden = !document.querySelector("th[data-carried]");
  rows[0]?.querySelector("input:enabled").focus();
}

function carryForward() {
  for (const input of document.querySelectorAll("tr[data-added] input:enabled")) {
    const above = inputAt(input.closest("tr").previousElementSibling, input.parentElement.cellIndex);
    if ("carried" in columnOf(input) && !input.value) write(input, above.value);
  }
}

/** Cells from a spreadsheet, or lines of a Lowestoft file. A block that does not fit is refused whole. */
function paste(event) {
  const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "");
  const block = text.split(/\r\n?|\n/).map((line) => (text.includes("\t") ? line.split("\t") : line.trim().split(/ +/)));
  if (block.flat().length < 2) return;
  event.preventDefault();
  const { target } = event;
  const [table, column] = [target.closest("table"), target.parentElement.cellIndex];
  const rows = [...table.tBodies[0].rows].slice(target.closest("tr").sectionRowIndex);
  const width = Math.max(...block.map((line) => line.length));
  const room = [...rows[0].cells].slice(column).findIndex((cell) => cell.querySelector(":disabled"));
  const free = room < 0 ? rows[0].cells.length - column : room;
  const fits = width <= free && block.length <= rows.length;
  const fault = `${table.ariaLabel}: ${block.length} × ${width} cells were pasted where there is room for ${rows.length} × ${free}, so nothing was changed. Copy the values without their years, and add any new years first.`;
  showMessage(byId("save-error"), fits ? null : fault);
  if (fits) block.forEach((line, i) => line.forEach((value, j) => write(inputAt(rows[i], column + j), value.trim())));
}

function move(event) {
  const step = { ArrowUp: "previousElementSibling", ArrowDown: "nextElementSibling", Enter: "nextElementSibling" }[event.key];
  if (!step) return;
  event.preventDefault();
  inputAt(event.target.closest("tr")[step], event.target.parentElement.cellIndex)?.select();
}

for (const table of tables) {
  const inCell = (handler) => (event) => event.target.matches("input") && handler(event);
  table.addEventListener("input", ({ target }) => track(target));
  table.addEventListener("paste", inCell(paste));
  table.addEventListener("keydown", inCell(move));
}
for (const control of [...formsOfError, ...units]) control.addEventListener("input", showCount);
// Cells may have been typed in before this script arrived.
for (const input of document.querySelectorAll("table input")) if (input.value !== input.defaultValue) track(input);
showCount();

byId("add-year").addEventListener("click", addYear);
byId("carry").addEventListener("click", carryForward);
byId("every-year").addEventListener("click", () => byId("tables").classList.remove("adding"));
if (location.hash === "#new-year") addYear();
if (location.hash === "#units") byId("units").open = true;

addEventListener("beforeunload", (event) => !saved && changes() && event.preventDefault());

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const cells = [...edited].map(cellOf);
  try {
    const odd = cells.find((cell) => typeof cell.value === "string");
    if (odd) throw new Error(`${odd.name}, ${odd.year}: "${odd.value}" is not a number. Use a point as the decimal mark, and no separator for thousands.`);
    await api("POST", `/stocks/${form.dataset.stock}/data/edits`, {
      base_version: Number(form.dataset.version),
      cells,
      error_forms: Object.fromEntries(changedForms().map((select) => [select.dataset.errorsOf, select.value])),
      units: changedUnits().map(({ dataset: { kind, name }, value }) => ({ kind, name, unit: value.trim() || null })),
      comment: form.elements.comment.value,
    });
    saved = true;
    location.assign(`/stocks/${form.dataset.stock}/data`);
  } catch (error) {
    showMessage(byId("save-error"), error.message);
  }
});
