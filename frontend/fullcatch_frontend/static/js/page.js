// What every page does: figures, local times, and buttons and forms that call the API.
import { api } from "./api.js";
import { byId, localTimes, showMessage } from "./dom.js";
import { dropDraft, keepFields } from "./drafts.js";
import { drawFigures } from "./figures.js";
import { markWideTables } from "./wide-tables.js";

/** A form's fields. A box is true or false, data-list makes a list, and an empty data-optional is left out. */
function fields(form) {
  const body = Object.fromEntries(new FormData(form));
  for (const box of form.querySelectorAll("[type=checkbox][name]")) body[box.name] = box.checked;
  for (const field of form.querySelectorAll("[data-list]")) body[field.name] = new FormData(form).getAll(field.name);
  for (const field of form.querySelectorAll("[data-optional]")) if (!field.value.trim()) delete body[field.name];
  return body;
}

/**
 * data-call="METHOD /path" calls the API, after data-confirm if given, then reloads or goes to data-then,
 * in which {id} is the answer's.
 * With data-undo="GROUP/ITEM", the next page says data-done and offers to restore the item.
 * With data-answer, it stays and sends the answer to the page as an "answer" event.
 */
async function call(node, body) {
  if (node.dataset.confirm && !confirm(node.dataset.confirm)) return;
  try {
    const detail = await api(...node.dataset.call.split(" "), body);
    showMessage(byId("page-error"), null);
    if (node.dataset.draft) dropDraft(node.dataset.draft);
    if (node.dataset.call === "DELETE /session") sessionStorage.clear();
    if (node.dataset.undo) sessionStorage.setItem("undo", JSON.stringify([node.dataset.done, ...node.dataset.undo.split("/")]));
    if ("answer" in node.dataset) node.dispatchEvent(new CustomEvent("answer", { detail, bubbles: true }));
    else if (node.dataset.then) location.assign(node.dataset.then.replace("{id}", detail?.id));
    else location.reload();
  } catch (error) {
    showMessage(byId("page-error"), error.message);
    byId("page-error").scrollIntoView();
  }
}

if (sessionStorage.getItem("undo")) {
  const [done, group, item] = JSON.parse(sessionStorage.getItem("undo"));
  sessionStorage.removeItem("undo");
  byId("undo").firstChild.textContent = done;
  byId("undo").lastChild.dataset.call = `POST /groups/${group}/deleted/${item}/restore`;
  byId("undo").hidden = false;
}
addEventListener("click", ({ target }) => {
  const button = target.closest?.("button[data-call]");
  if (button) call(button);
});
for (const form of document.querySelectorAll("form[data-call]")) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    call(form, form.enctype === "multipart/form-data" ? new FormData(form) : fields(form));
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
document.querySelectorAll("form[data-draft]").forEach(keepFields);
localTimes(document);
markWideTables(document);

// plotly.js and the page's own scripts are deferred, and have run by the time of this event.
addEventListener("DOMContentLoaded", () => {
  document.documentElement.classList.remove("loading");
  drawFigures(document);
});
