// Input that has not been sent is kept for as long as the tab is open, for each reader and run.
import { el } from "./dom.js";

const OWNER = `${document.querySelector("meta[name=reader]").content} ${location.pathname.split("/", 3).join("/")}`;
const key = (name) => `draft ${OWNER} ${name}`;

export const savedDraft = (name) => JSON.parse(sessionStorage.getItem(key(name)));
export const dropDraft = (name) => sessionStorage.removeItem(key(name));

/**
 * Keeps `read()` whenever the form changes, and returns the function that does so.
 * A form that starts from a draft is unfolded and says so, since it may differ from the results beside it.
 */
export function keepDraft(form, name, read) {
  if (savedDraft(name)) {
    const onclick = () => { dropDraft(name); location.reload(); };
    const discard = el("button", { type: "button", class: "link", onclick }, "Discard it");
    const notice = el("p", { class: "notice caution draft" }, "This form holds input that you have not sent. ", discard);
    const heading = form.querySelector("h3");
    if (heading) heading.after(notice);
    else form.prepend(notice);
    for (let node = form; node; node = node.parentElement) if (node.matches("details")) node.open = true;
  }
  const keep = () => sessionStorage.setItem(key(name), JSON.stringify(read()));
  for (const type of ["input", "change"]) form.addEventListener(type, keep);
  return keep;
}

/** For a form with data-draft="NAME", whose fields are all in its HTML. */
export function keepFields(form) {
  const fields = [...form.querySelectorAll("[name]:not([type=hidden])")];
  const state = (field) => (["radio", "checkbox"].includes(field.type) ? "checked" : "value");
  const saved = savedDraft(form.dataset.draft);
  if (saved?.length === fields.length) fields.forEach((field, i) => { field[state(field)] = saved[i]; });
  keepDraft(form, form.dataset.draft, () => fields.map((field) => field[state(field)]));
}
