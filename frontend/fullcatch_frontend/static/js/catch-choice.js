// How the run treats the catch: the model's setting `catch`, as the first question of the bounds editor.
import { byId, el } from "./dom.js";

// In the order in which they are offered. `unset` is the word for a year without bounds.
const TREATMENTS = {
  suspect: {
    usesBounds: true, withChance: true, unset: "trusted",
    help: "The data say which of the tinted years were under-reported. Type bounds of your own to replace those shown. Chance is your belief, before the data, that a year was under-reported.",
  },
  censored: {
    usesBounds: true, unset: "trusted",
    help: "Bounds of 1 to 2 mean that the catch was between the landings and twice the landings. Years without bounds are trusted.",
  },
  scaled: { usesBounds: true, unset: "trusted", help: "Each year that you bound gets a multiplier of its own, as in SAM." },
  reported: { unset: "trusted", help: "The landings are the catch. To doubt some years, drag across the chart or type their bounds." },
  noisy: { unset: "trusted", help: "The landings are the catch, give or take an error. To doubt some years, drag across the chart or type their bounds." },
  effort: { unset: "from effort", help: "The catch follows from the effort alone." },
};

export class CatchChoice {
  /** `chosen` is what the user asked for. Without it the model decides, from whether there are bounds. */
  constructor(chosen, editor, onChange) {
    Object.assign(this, { chosen, editor, onChange });
  }

  set model(model) {
    const field = model.settings_schema.properties.catch ?? {};
    const { enum: allowed = [], titles } = [field, ...(field.anyOf ?? [])].find((option) => option.enum) ?? {};
    this.offered = [...new Set([...Object.keys(TREATMENTS).filter((one) => allowed.includes(one)), ...allowed])];
    this.usual = model.defaults?.catch;
    const choose = ({ target }) => {
      this.chosen = target.value;
      this.onChange();
    };
    byId("treatments").replaceChildren(...this.offered.map((value) =>
      el("label", { class: "choice" }, el("input", { type: "radio", name: "catch", value, onchange: choose }), ` ${titles[value]}`)));
  }

  get value() {
    return this.offered.includes(this.chosen) ? this.chosen : undefined;
  }

  get treatment() {
    return TREATMENTS[this.#inForce] ?? { usesBounds: true, unset: "trusted", help: "" };
  }

  get #inForce() {
    return this.value ?? (this.editor.hasBounds ? "censored" : this.usual === "censored" || !this.usual ? "reported" : this.usual);
  }

  /** Whoever types bounds wants them used. */
  boundsEdited() {
    if (!this.treatment.usesBounds || (this.chosen === "censored" && !this.editor.hasBounds)) this.chosen = undefined;
  }

  show() {
    const { usesBounds = false, withChance = false, unset, help } = this.treatment;
    for (const radio of byId("treatments").querySelectorAll("input")) radio.checked = radio.value === this.#inForce;
    byId("treatment-help").textContent = help;
    this.editor.treatment = { usesBounds, withChance, unset };
  }
}
