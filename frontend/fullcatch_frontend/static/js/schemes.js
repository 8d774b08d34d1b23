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

  /** If someone else has saved the scheme meanwhile, shows what they saved before replacing it. */
  async function replace(old, body) {
    try {
      return await api("PUT", `${path}/${old.id}`, { ...body, revision: old.revision });
    } catch (error) {
      if (error.status !== 409) throw error;
      const theirs = await api("GET", `${path}/${old.id}`);
      if (theirs.revision === old.revision) throw error;
      if (!confirm(`${error.message}\n\nReplace theirs with yours?`)) throw error;
      return replace(theirs, body);
    }
  }

  select.addEventListener("change", () => {
    const scheme = schemes.find((one) => one.id === select.value);
    remove.hidden = !scheme;
    if (!scheme) return;
    title.value = scheme.name;
    editor.replace(scheme.bounds);
  });
  form.addEventListener("submit", reporting(async () => {
    if (editor.unfinished) throw new Error(editor.unfinished);
    const body = { name: title.value.trim(), bounds: editor.periods };
    const old = schemes.find((one) => one.name === body.name);
    if (old && old.id !== select.value && !confirm(`Replace the scheme “${old.name}”?`)) return;
    const saved = await (old ? replace(old, body) : api("POST", path, body));
    schemes = [...schemes.filter((one) => one !== old), saved];
    showMessage(byId("bounds-error"), null);
    list(saved.id);
  }));
  remove.addEventListener("click", reporting(async () => {
    if (!confirm("Delete this scheme? Runs that used it keep their bounds, and it can be restored from the group's page.")) return;
    await api("DELETE", `${path}/${select.value}`);
    schemes = schemes.filter((one) => one.id !== select.value);
    list();
  }));
  list();
}
