// The form's rows of procedures and scenarios. A row edits its own object, so options that it does not show are kept.
import { el, numberOrText } from "./dom.js";

const F_RULES = ["ices", "constant-f"];
const SIZES = { multiple: "times the quota", tonnage: "a year", fading: "times, over", "quota-bites": "of any cut" };

function choice(item, key, labels, name, changed) {
  const options = Object.entries(labels).map(([value, label]) => el("option", { value, selected: value === item[key] }, label));
  return el("select", { "aria-label": name, onchange: ({ target }) => { item[key] = target.value; changed(); } }, ...options);
}

/** A number that is typed as `scale` times its value. An empty field stands for `empty`. */
function amount(item, key, name, { hint = "", scale = 1, empty = null } = {}) {
  const shown = typeof item[key] === "number" ? Number((item[key] * scale).toPrecision(12)) : item[key];
  const oninput = ({ target }) => {
    const value = numberOrText(target.value.trim());
    item[key] = value === "" ? empty : typeof value === "number" ? Number((value / scale).toPrecision(12)) : value;
  };
  return el("input", { class: "short", inputmode: "decimal", "aria-label": name, placeholder: hint, value: item[key] === empty ? "" : shown, oninput });
}

/** After a change of assessment or rule, drops what the new one has no use for. */
function tidyProcedure(one) {
  if (F_RULES.includes(one.rule) && one.assessment === "none") one.assessment = "reported";
  if (!F_RULES.includes(one.rule)) one.f = null;
  if (one.rule !== "ices") one.trigger = null;
  if (one.rule !== "constant-catch") one.catch = null;
  if (!["bounds", "suspect"].includes(one.assessment)) one.upper = null;
  one.name = null;
}

export function procedureCells(one, number, form, redraw) {
  const of = (name) => `${name} of procedure ${number}`;
  one.assessment ??= F_RULES.includes(one.rule) ? "reported" : "none";
  const changed = () => { tidyProcedure(one); redraw(); };
  const ruleChanged = () => {
    if (!F_RULES.includes(one.rule) && one.assessment === "reported") one.assessment = "none";
    changed();
  };
  const assessments = Object.entries(form.assessments).filter(([key]) => key !== "none" || !F_RULES.includes(one.rule));
  const usualError = form.usual.procedure.error_cv;
  const deduct = el("input", { type: "checkbox", "aria-label": of("Deduction"), checked: one.deduct, onchange: ({ target }) => { one.deduct = target.checked; } });
  const estimates = !["reported", "none"].includes(one.assessment);
  if (!estimates && !one.deduct) [one.deduct, one.multiplier] = [true, null];
  return [
    [choice(one, "assessment", Object.fromEntries(assessments), of("Assessment"), changed)],
    one.assessment in form.usual.upper ? [amount(one, "upper", of("Upper bound"), { hint: form.usual.upper[one.assessment] }), " times"]
      : one.assessment === "shortcut" ? [amount(one, "error_cv", of("Error"), { hint: 100 * usualError, scale: 100, empty: usualError }), " %"] : [],
    [choice(one, "rule", form.rules, of("Rule"), ruleChanged)],
    F_RULES.includes(one.rule) ? [amount(one, "f", of("Target F"), { hint: form.f })]
      : one.rule === "constant-catch" ? [amount(one, "catch", of("Catch"), { hint: "as now" })] : [],
    one.rule === "ices" ? [amount(one, "trigger", of("Trigger"), { hint: form.trigger })] : [],
    [amount(one, "max_change", of("Limit on change"), { hint: "none", scale: 100 })],
    [...(estimates ? [deduct, " "] : []), "÷ ", amount(one, "multiplier", of("Removals per unit reported"), { hint: estimates ? "estimated" : "1" })],
  ];
}

export function scenarioCells(one, number, form, redraw) {
  const of = (name) => `${name} of scenario ${number}`;
  const kind = one.misreporting;
  const size = kind in SIZES ? [amount(one, "value", of("Size"), { hint: form.usual.value[kind] }), ` ${kind === "tonnage" ? form.catch_unit : ""} ${SIZES[kind]} `] : [];
  const usualYears = form.usual.scenario.fade_years;
  if (kind === "fading") size.push(amount(one, "fade_years", of("Years to fade out"), { hint: usualYears, empty: usualYears }), " years");
  return [
    [choice(one, "misreporting", form.misreporting, of("Misreporting"), () => { one.value = one.name = null; redraw(); })],
    size,
    [amount(one, "survey_drift", of("Survey drift"), { hint: "0", scale: 100, empty: 0 })],
    [amount(one, "mortality_rise", of("Rise in M"), { hint: "0", empty: 0 })],
  ];
}
