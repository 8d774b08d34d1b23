// Shared parameters as a grid of fleets by ages: within a row, ages with the same letter share one parameter.
import { el } from "../dom.js";

const WHOLE_STOCK = "Stock";
const TINTS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"];
const letter = (number) => String.fromCharCode(65 + (number % 26)) + (number < 26 ? "" : Math.floor(number / 26));
const agesOf = (groups) => (groups ?? []).flat();
const lettersOf = (groups) => new Map((groups ?? []).flatMap((group, i) => group.map((age) => [age, letter(i)])));

/** One fleet's cells. It follows the default until one is typed in. */
function gridRow(name, label, given, usual, columns, changed) {
  const [typed, defaults] = [lettersOf(given), lettersOf(usual)];
  const ages = columns.filter((age) => typed.has(age) || defaults.has(age));
  const inputs = new Map(ages.map((age) => [age, el("input", {
    "aria-label": `${label}: ${name}, age ${age}`, maxlength: 3, size: 2, style: "width: 2.4rem; padding: 0.2rem; text-align: center",
    value: typed.get(age) ?? "", placeholder: defaults.get(age) ?? "", onfocus: (event) => event.target.select(),
  })]));
  const isEdited = () => [...inputs.values()].some((input) => input.value.trim());
  const groups = () => {
    const found = new Map();
    for (const [age, input] of inputs) {
      const key = (input.value.trim() || input.placeholder || `own ${age}`).toUpperCase();
      found.set(key, [...(found.get(key) ?? []), age]);
    }
    return [...found.values()];
  };
  const paint = () => {
    groups().forEach((group, i) => group.forEach((age) => {
      inputs.get(age).style.background = group.length > 1 ? `${TINTS[i % TINTS.length]}33` : "";
    }));
    reset.hidden = !isEdited();
  };
  const fill = (text) => () => {
    ages.forEach((age, i) => { inputs.get(age).value = text(i); });
    paint();
    changed();
  };
  const button = (text, action) => el("button", { type: "button", class: "link", "aria-label": `${text}: ${label}, ${name}`, onclick: action }, text);
  const reset = button("Default", fill(() => ""));
  const node = el("tr", { oninput: paint }, el("th", { scope: "row" }, name),
    ...columns.map((age) => el("td", { style: "padding: 0.15rem" }, inputs.get(age))),
    el("td", {}, el("span", { class: "row" }, button("All share", fill(() => "A")), button("None share", fill(letter)), reset)));
  paint();
  return {
    node,
    read: () => (isEdited() ? groups() : undefined),
    hint(filled) {
      // Once a row is edited, the server's answer only repeats it.
      if (!isEdited()) for (const [age, text] of lettersOf(filled)) inputs.get(age).placeholder = text;
      paint();
    },
  };
}

export function control(schema, value, label) {
  const single = schema.type === "array";
  const byName = (groups) => (Array.isArray(groups) ? { [single ? WHOLE_STOCK : "catch"]: groups } : groups ?? {});
  const node = el("div", { class: "scroll" });
  let [rows, shape] = [new Map(), null];
  const edited = () => Object.fromEntries([...rows].map(([name, row]) => [name, row.read()]).filter(([, groups]) => groups));

  function show(given, usual) {
    const names = Object.keys({ ...usual, ...given });
    const agesIn = (name) => [...new Set([...agesOf(given[name]), ...agesOf(usual[name])])].sort((a, b) => a - b);
    const next = JSON.stringify(names.toSorted().map((name) => [name, agesIn(name)]));
    if (next === shape) return rows.forEach((row, name) => row.hint(usual[name]));
    const columns = [...new Set(names.flatMap(agesIn))].sort((a, b) => a - b);
    const changed = () => node.dispatchEvent(new Event("input", { bubbles: true }));
    [rows, shape] = [new Map(names.map((name) => [name, gridRow(name, label, given[name], usual[name], columns, changed)])), next];
    const head = el("tr", {}, el("th", {}, "Age"), ...columns.map((age) => el("th", { scope: "col", style: "text-align: center" }, age)),
      el("td", {}, el("small", {}, "The same letter shares.")));
    node.replaceChildren(names.length
      ? el("table", { class: "compact" }, el("thead", {}, head), el("tbody", {}, ...[...rows.values()].map((row) => row.node)))
      : el("small", {}, "None in this run."));
  }

  show(byName(value), {});
  return {
    node,
    wide: true,
    read: () => (single ? edited()[WHOLE_STOCK] : Object.keys(edited()).length ? edited() : undefined),
    hint: (filled) => show(edited(), byName(filled)),
  };
}
