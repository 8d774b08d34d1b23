// A setting that holds the text of a file, which may be chosen or pasted.
import { el } from "../dom.js";

export function control(schema, value, label) {
  const text = el("textarea", { "aria-label": label, rows: 3, spellcheck: "false" }, value ?? "");
  const chooser = el("input", { type: "file", "aria-label": `${label}: choose the file` });
  chooser.addEventListener("change", async () => {
    if (!chooser.files.length) return;
    // One character too many lets the server say that the file is too long.
    text.value = await chooser.files[0].slice(0, schema.maxLength + 1).text();
    text.dispatchEvent(new Event("input", { bubbles: true }));
  });
  return { node: el("div", { class: "field" }, chooser, text), wide: true, hint() {}, read: () => text.value.trim() || undefined };
}
