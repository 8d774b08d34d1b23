// A model's settings as a form: the basic ones in sight, and the rest behind "More settings".
import { el } from "./dom.js";
import { combined, control } from "./schema-controls.js";

const EDITED_ELSEWHERE = ["model", "bounds", "analysis_options"];

export function settingsForm(schema, values, indexNames, leftOut) {
  const context = { defs: schema.$defs, names: indexNames };
  const [basic, more] = [el("div", { class: "settings" }), el("div", { class: "settings" })];
  const details = el("details", {}, el("summary", {}, "More settings and priors"), more);
  const parts = [];
  for (const [name, field] of Object.entries(schema.properties)) {
    if ([...EDITED_ELSEWHERE, ...leftOut].includes(name) || field.items?.enum?.length === 0) continue;
    const part = control(field, values[name], field.title, context);
    parts.push([name, field.title, part]);
    const help = field.description && el("small", {}, field.description);
    (field.basic ? basic : more).append(el("div", { class: `field${part.wide ? " wide" : ""}` }, el("span", {}, field.title), part.node, help));
    if (!field.basic && values[name] !== undefined) details.open = true;
  }
  return combined(el("div", {}, basic, details), parts);
}
