// Form controls built from a JSON schema, so that a new model's settings need no page of their own.
// A control is { node, read(), hint(value) }: read() gives undefined for "use the default", and hint shows it.
import { el, numberOrText } from "./dom.js";

// What stands for null in a list of numbers.
const NONE = "none";
// As the server writes a setting: one with many digits follows from the data, and is rounded.
const rounded = (value) => (Number(value.toPrecision(6)) === value ? value : Number(value.toPrecision(3)));
const shown = (value) => String(typeof value === "number" ? rounded(value) : (value ?? ""));
const withoutEmpty = (entries) => {
  const kept = entries.filter(([, value]) => value !== undefined);
  return kept.length ? Object.fromEntries(kept) : undefined;
};

/** Follows references and drops the null from "X or null". */
function resolve(schema, context) {
  const options = schema.anyOf?.filter((option) => option.type !== "null");
  if (options?.length === 1) return resolve({ ...options[0], ...schema, anyOf: undefined }, context);
  if (schema.$ref) return resolve({ ...context.defs[schema.$ref.split("/").at(-1)], ...schema, $ref: undefined }, context);
  return schema;
}

function scalar(schema, value, label) {
  const numeric = schema.type === "number" || schema.type === "integer";
  const node = el("input", { "aria-label": label, class: numeric && "short", inputmode: numeric && "decimal", value: value ?? "" });
  const hint = (filled) => { node.placeholder = shown(filled); };
  hint(schema.default);
  const typed = () => (schema.type === "string" ? node.value : numberOrText(node.value));
  return { node, hint, read: () => (node.value.trim() ? typed() : undefined) };
}

function choice(values, value, label, words = String) {
  const fallback = el("option", { value: "" }, "default");
  const options = values.map((one, i) => el("option", { value: i, selected: one === value }, words(one)));
  const node = el("select", { "aria-label": label }, fallback, ...options);
  return {
    node,
    read: () => (node.value ? values[node.value] : undefined),
    hint(filled) {
      if (!node.value) fallback.textContent = `default: ${filled == null ? "none" : words(filled)}`;
    },
  };
}

function ticks(values, value, titles = {}) {
  const boxes = values.map((one) => el("input", { type: "checkbox", checked: Boolean(value?.includes(one)) }));
  const node = el("div", { class: "row" }, ...boxes.map((box, i) => el("label", {}, box, ` ${titles[values[i]] ?? values[i]}`)));
  const read = () => values.filter((_, i) => boxes[i].checked);
  return { node, wide: values.length > 2, hint() {}, read: () => (read().length ? read() : undefined) };
}

/** A range. If one end is typed, the other takes its default. */
function pair(schema, value, label, context) {
  const ends = ["from", "to"].map((end, i) => control(schema.prefixItems[i], value?.[i], `${label} ${end}`, context));
  const defaults = [];
  return {
    node: el("div", { class: "row" }, ends[0].node, "to", ends[1].node),
    read: () => (ends.some((end) => end.read() !== undefined) ? ends.map((end, i) => end.read() ?? defaults[i] ?? "") : undefined),
    hint(filled) {
      ends.forEach((end, i) => {
        if (end.read() !== undefined && defaults[i] !== undefined) return;
        defaults[i] = filled?.[i];
        end.hint(defaults[i]);
      });
    },
  };
}

/** The fields of an object as [name, title, control]. */
function fields(schema, value, label, context) {
  return Object.entries(schema.properties).filter(([, field]) => field.const === undefined).map(([name, field]) => {
    const title = field.title ?? name;
    return [name, title, control(field, value?.[name], `${label}: ${title}`, context)];
  });
}

export function combined(node, parts) {
  return {
    node,
    read: () => withoutEmpty(parts.map(([name, , part]) => [name, part.read()])),
    hint: (filled) => parts.forEach(([name, , part]) => part.hint(filled?.[name])),
  };
}

function inline(schema, value, label, context) {
  const parts = fields(schema, value, label, context);
  return combined(el("span", { class: "row" }, ...parts.map(([, title, part]) => el("span", {}, el("small", {}, `${title} `), part.node))), parts);
}

function table(parts) {
  const rows = parts.map(([, title, part]) => el("tr", {}, el("th", { scope: "row" }, title), el("td", {}, part.node)));
  return { ...combined(el("table", { class: "compact" }, el("tbody", {}, ...rows)), parts), wide: true };
}

/** One of several objects told apart by a tag, such as a prior's distribution. */
function tagged(schema, value, label, context) {
  const { propertyName: tag, mapping } = schema.discriminator;
  const select = choice(Object.keys(mapping), value?.[tag], label, (one) => one[tag] ? describe(one) : one);
  const given = (filled) => Object.entries(filled).filter(([, one]) => one !== null);
  const describe = (filled) => given(filled).map(([key, one]) => (key === tag ? one : `${key} ${shown(one)}`)).join(", ");
  const slot = el("span");
  let [inner, fallback] = [null, null];
  const rebuild = (start) => {
    const kind = select.read();
    inner = kind && inline(resolve({ $ref: mapping[kind] }, context), start?.[tag] === kind ? start : null, label, context);
    slot.replaceChildren(inner?.node ?? "");
  };
  // Editing starts from the default's own numbers.
  select.node.addEventListener("input", () => rebuild(fallback));
  rebuild(value);
  return {
    node: el("span", { class: "row" }, select.node, slot),
    read: () => inner ? { [tag]: select.read(), ...inner.read() } : undefined,
    hint(filled) {
      if (!inner) fallback = filled && Object.fromEntries(given(filled).map(([key, one]) => [key, numberOrText(shown(one))]));
      select.hint(filled);
    },
  };
}

/** A list whose rows are added and removed. */
function rows(schema, value, label, context) {
  const [list, parts] = [el("div", { class: resolve(schema.items, context).properties ? null : "row" }), new Set()];
  const changed = () => list.dispatchEvent(new Event("input", { bubbles: true }));
  const add = (start) => {
    const item = resolve(schema.items, context);
    const part = (item.properties ? inline : control)(item, start === null ? NONE : start, `${label} ${parts.size + 1}`, context);
    const remove = () => { parts.delete(part); line.remove(); changed(); };
    const line = el("div", { class: "row" }, part.node, el("button", { type: "button", class: "link", onclick: remove }, "Remove"));
    parts.add(part);
    list.append(line);
  };
  (value ?? []).forEach(add);
  const read = () => [...parts].map((part) => part.read()).filter((one) => one !== undefined).map((one) => (one === NONE ? null : one));
  return {
    node: el("div", {}, list, el("button", { type: "button", class: "link", "aria-label": `Add to ${label}`, onclick: () => add() }, "Add")),
    wide: Boolean(resolve(schema.items, context).properties),
    read: () => (read().length ? read() : undefined),
    hint() {},
  };
}

/** A field marked "control": NAME is edited by the `control` of controls/NAME.js. Until that has loaded, it keeps its value. */
function ownControl(schema, value, label, context) {
  const node = el("div");
  let [inner, hinted] = [null, undefined];
  import(`./controls/${schema.control}.js`).then((module) => {
    inner = module.control(schema, value, label, context);
    if (hinted !== undefined) inner.hint(hinted);
    node.append(inner.node);
  });
  return { node, wide: true, read: () => (inner ? inner.read() : value), hint: (filled) => (inner ? inner.hint(filled) : (hinted = filled)) };
}

/** `context` holds the schema's `defs`, and `names`: the keys of any object that has one entry for each index. */
export function control(raw, value, label, context) {
  const schema = resolve(raw, context);
  if (schema.control) return ownControl(schema, value, label, context);
  if (schema.discriminator) return tagged(schema, value, label, context);
  if (schema.enum) return choice(schema.enum, value, label, (one) => schema.titles?.[one] ?? String(one));
  if (schema.type === "boolean") return choice([true, false], value, label, (one) => (one ? "yes" : "no"));
  if (schema.prefixItems) return pair(schema, value, label, context);
  if (schema.type === "array") {
    const item = resolve(schema.items, context);
    return item.enum || item.const ? ticks(item.enum ?? [item.const], value, item.titles) : rows(schema, value, label, context);
  }
  if (schema.properties) return table(fields(schema, value, label, context));
  if (schema.additionalProperties) {
    const item = resolve(schema.additionalProperties, context);
    return table(context.names.map((name) => [name, name, (item.properties ? inline : control)(item, value?.[name], name, context)]));
  }
  return scalar(schema, value, label);
}
