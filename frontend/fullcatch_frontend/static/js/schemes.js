// Saves the editor's bounds under a name, and loads them again.
import { api } from "./api.js";
import { byId, el, showMessage } from "./dom.js";

export function setUpSchemes(stockId, schemes, editor) {
  const path = `/stocks/${stockId}/schemes`;
  const form = byId("schemes");
  const { scheme: select, title, remove } = form.elements;

  function list(selected = "") {
    const options = schemes.map((scheme) => el("option", { value: scheme.id }, scheme.name));
    select.replaceChildren(el("option", { value: "" }, schemes.length ? "Choose one to load" : "None yet"), ...options);
    select.value = selected;
    remove.hidden = !selected;
  }

  const reporting = (action) => async (event) => {
    event.preventDefault();
    try {
      await action();
    } catch (error) {
      showMessage(byId("bounds-error"), error.message);
    }
  };

  select.addEventListener("change", () => {
    const scheme = schemes.find((one) => one.id === select.value);
    remove.hidden = !scheme;
    if (!scheme) return;
    title.value = scheme.name;
    editor.periods = scheme.bounds;
  });
  form.addEventListener("submit", reporting(async () => {
    if (editor.fault) throw new Error(editor.fault);
    const body = { name: title.value.trim(), bounds: editor.periods };
    const old = schemes.find((one) => one.name === body.name);
    if (old && old.id !== select.value && !confirm(`Replace the scheme “${old.name}”?`)) return;
    const saved = await (old ? api("PUT", `${path}/${old.id}`, body) : api("POST", path, body));
    schemes = [...schemes.filter((one) => one !== old), saved];
    list(saved.id);
  }));
  remove.addEventListener("click", reporting(async () => {
    if (!confirm("Delete this scheme? Runs that used it keep their bounds.")) return;
    await api("DELETE", `${path}/${select.value}`);
    schemes = schemes.filter((one) => one.id !== select.value);
    list();
  }));
  list();
}
