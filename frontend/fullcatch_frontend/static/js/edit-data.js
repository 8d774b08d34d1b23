// Edits cells of a stock's data. Only the cells that were changed are sent.
import { api } from "./api.js";
import { byId, numberOrText, showMessage } from "./dom.js";

const form = byId("save");
const edited = new Set();
const formsOfError = [...document.querySelectorAll("[data-errors-of]")];
const changedForms = () => formsOfError.filter((select) => !select.selectedOptions[0].defaultSelected);
const changes = () => edited.size + changedForms().length;

function showCount() {
  byId("count").textContent = changes() ? `${changes()} changed` : "No changes";
  form.querySelector("button").disabled = !changes();
}

function cellOf(input) {
  const row = input.closest("tr");
  const { kind, name, age } = row.closest("table").tHead.rows[0].cells[input.parentElement.cellIndex].dataset;
  const value = input.value.trim() ? numberOrText(input.value) : null;
  return { kind, name, year: Number(row.cells[0].textContent), age: age === "" ? null : Number(age), value };
}

function track(target) {
  edited[target.value === target.defaultValue ? "delete" : "add"](target);
  target.classList.toggle("edited", edited.has(target));
  target.setAttribute("aria-invalid", typeof cellOf(target).value === "string");
  showCount();
}

for (const select of formsOfError) select.addEventListener("change", showCount);
showCount();

document.addEventListener("input", ({ target }) => target.closest("table") && track(target));
// Cells may have been typed in before this script arrived.
for (const input of document.querySelectorAll("table input")) if (input.value !== input.defaultValue) track(input);

for (const button of document.querySelectorAll("[data-add-year]")) {
  button.addEventListener("click", () => {
    const body = button.closest("details").querySelector("tbody");
    const row = body.appendChild(body.lastElementChild.cloneNode(true));
    const year = Number(row.cells[0].textContent) + 1;
    row.cells[0].textContent = year;
    for (const input of row.querySelectorAll("input")) {
      Object.assign(input, { value: "", defaultValue: "", className: "", ariaInvalid: null, ariaLabel: input.ariaLabel.replace(/\d+$/, year) });
    }
    row.querySelector("input:enabled").focus();
  });
}

addEventListener("beforeunload", (event) => edited.size && event.preventDefault());

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const cells = [...edited].map(cellOf);
  try {
    const odd = cells.find((cell) => typeof cell.value === "string");
    if (odd) throw new Error(`${odd.name}, ${odd.year}: "${odd.value}" is not a number. Use a point as the decimal mark, and no separator for thousands.`);
    const error_forms = Object.fromEntries(changedForms().map((select) => [select.dataset.errorsOf, select.value]));
    const body = { base_version: Number(form.dataset.version), cells, error_forms, comment: form.elements.comment.value };
    await api("POST", `/stocks/${form.dataset.stock}/data/edits`, body);
    edited.clear();
    location.assign(`/stocks/${form.dataset.stock}/data`);
  } catch (error) {
    showMessage(byId("save-error"), error.message);
  }
});
