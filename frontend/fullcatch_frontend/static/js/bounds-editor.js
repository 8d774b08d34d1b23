// The bounds editor: the chart, a form for a period, the list of periods and the grid. They all show one state, which is what runs.
import { asText, drawBounds } from "./bounds-chart.js";
import { BoundsGrid } from "./bounds-grid.js";
import { catchRange, emptyRow, faultOf, hasStoredBounds, isSet, rowOf, startingRow, toPeriods } from "./bounds-model.js";
import { byId, el, rounded, showMessage } from "./dom.js";

const span = (from, to) => (from === to ? String(from) : `${from}–${to}`);
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);

export class BoundsEditor {
  #form = byId("fill").elements;
  #done = [];
  #undone = [];
  // What is being typed in. All that is typed in one place is one step to undo.
  #typingIn = null;
  #implied = [];
  #treatment = { usesBounds: true, withChance: false, unset: "trusted" };

  /** A subject is the whole catch or a part of it. `rows` holds each subject's row for each year. */
  constructor({ years, unit, chart, subjects }, onChange) {
    const part = (one) => ({ ...one, years: years.map(({ year }, i) => ({ year, landings: one.reported[i], lower: null, upper: null })) });
    this.subjects = [{ label: "whole catch", offered: true, years }, ...subjects.map(part)];
    this.landings = { unit, reported: years.map((year) => year.landings) };
    Object.assign(this, { years, frame: chart, onChange, rows: this.#startingRows() });
    this.grid = new BoundsGrid(byId("years"), years, (changes, typedIn) => this.#edit(changes, typedIn), (text) => showMessage(byId("bounds-error"), text));
    byId("fill").addEventListener("input", () => this.#typePeriod());
    byId("fill").addEventListener("submit", (event) => this.#endPeriod(event));
    byId("undo-bounds").addEventListener("click", () => this.#step(this.#done, this.#undone));
    byId("redo-bounds").addEventListener("click", () => this.#step(this.#undone, this.#done));
    byId("clear-bounds").addEventListener("click", () => this.replace([]));
    byId("years").addEventListener("keydown", (event) => {
      const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
      if (key !== "z" && key !== "y") return;
      event.preventDefault();
      byId(key === "y" || event.shiftKey ? "redo-bounds" : "undo-bounds").click();
    });
    drawBounds(byId("bounds-chart"), chart, years, []).then((plot) => {
      plot.on("plotly_selected", (event) => this.#pick(event));
      // The grid beside it changes its width with its columns.
      new ResizeObserver(() => plot.offsetWidth && Plotly.Plots.resize(plot)).observe(plot);
    });
  }

  get periods() {
    return this.subjects.flatMap((_, i) => this.#periodsOf(i));
  }

  get hasBounds() {
    return this.rows.some((rows) => rows.some(isSet));
  }

  /** The first row that cannot be used, in words. */
  get fault() {
    for (const [i, { years, label }] of this.subjects.entries()) {
      for (const [k, { year, landings }] of years.entries()) {
        const fault = !this.rows[i][k].stored && faultOf(this.rows[i][k], landings);
        if (fault) return `Bounds, ${i ? `${label}, ` : ""}${year}: ${fault}`;
      }
    }
    return null;
  }

  /** As `fault`, and also for a period that is only half typed. */
  get unfinished() {
    return this.#formFault() ?? this.fault;
  }

  /** Whether the run uses the bounds, whether they may have a chance, and the word for a year without any. */
  set treatment(treatment) {
    if (JSON.stringify(treatment) === JSON.stringify(this.#treatment)) return;
    this.#treatment = treatment;
    this.#draw();
  }

  /** What the chosen model takes as the reported catch, with its unit; the landings if null. */
  set basis(basis) {
    const { reported, unit } = basis ?? this.landings;
    this.years.forEach((year, i) => { year.landings = reported[i]; });
    this.frame.layout.yaxis.title.text = `Catch (${asText(unit)})`;
    this.#form.absolute.options[1].textContent = unit.length > 12 ? "amounts" : `amounts, ${unit}`;
    this.#draw();
  }

  /** The periods that the run takes where none is given. They are drawn, but are not the user's. */
  set implied(periods) {
    if (JSON.stringify(periods) === JSON.stringify(this.#implied)) return;
    this.#implied = periods;
    this.#draw(false);
  }

  /** The bounds that the page opens with. */
  open(periods) {
    this.#load(periods);
    this.#draw();
    this.grid.reveal(Math.max(this.#shownRows.findIndex(isSet), 0));
  }

  /** On a slow line, a period can be typed before this script arrives. */
  takeTyped() {
    if (this.#form.from.value) this.#typePeriod();
  }

  /** As `open`, but it can be undone. */
  replace(periods) {
    this.#change(() => this.#load(periods));
  }

  get #shown() {
    return Number(this.#form.subject.value);
  }

  get #shownRows() {
    return this.rows[this.#shown];
  }

  #startingRows = () => this.subjects.map(({ years }) => years.map(startingRow));

  #periodsOf(i) {
    const { fleet, part, years } = this.subjects[i];
    return toPeriods(this.rows[i], years).map((period) => ({ ...period, ...(fleet && { fleet }), ...(part && { part }) }));
  }

  #load(periods) {
    this.rows = this.#startingRows();
    const [lost, used] = [[], []];
    for (const period of periods) {
      const i = this.subjects.findIndex((one) => one.fleet?.toLowerCase() === period.fleet?.toLowerCase() && (one.part ?? null) === (period.part ?? null));
      if (i < 0 || period.from < this.years[0].year || period.to > this.years.at(-1).year) lost.push(span(period.from, period.to));
      if (i < 0) continue;
      this.#assign(i, period.from, period.to, () => rowOf(period));
      used.push(i);
    }
    const options = this.subjects.flatMap((one, i) => (one.offered || used.includes(i) ? [el("option", { value: i }, capitalised(one.label))] : []));
    this.#form.subject.replaceChildren(...options);
    this.#form.subject.value = used[0] ?? 0;
    this.#form.subject.closest("label").hidden = options.length < 2;
    showMessage(byId("bounds-lost"), lost.length && `The bounds for ${lost.join(", ")} name years or a fleet that this version of the data lacks. What it lacks is left out: check the periods.` || null);
  }

  #assign(subject, from, to, rowFor) {
    this.subjects[subject].years.forEach((year, i) => {
      if (year.year >= from && year.year <= to) this.rows[subject][i] = rowFor(this.rows[subject][i], year);
    });
  }

  #change(action, typedIn = null, listPeriods = true) {
    if (!typedIn || typedIn !== this.#typingIn) this.#done.push(structuredClone(this.rows));
    if (typedIn !== this.#form && this.#typingIn === this.#form) this.#clearForm();
    [this.#undone, this.#typingIn] = [[], typedIn];
    action();
    this.#draw(listPeriods);
    this.onChange();
  }

  #step(from, onto) {
    if (!from.length) return;
    onto.push(this.rows);
    if (this.#typingIn === this.#form) this.#clearForm();
    [this.rows, this.#typingIn] = [from.pop(), null];
    this.#draw();
    this.onChange();
  }

  #edit(changes, typedIn) {
    this.#change(() => {
      for (const [i, fields] of changes) Object.assign(this.#shownRows[i], fields, { stored: false });
    }, typedIn);
  }

  #clearForm() {
    for (const name of ["from", "to", "reason"]) this.#form[name].value = "";
  }

  #formRow() {
    const { lower, upper, unbounded, absolute, chance, reason } = this.#form;
    const typed = { lower: lower.value, upper: unbounded.checked ? "" : upper.value, chance: this.#treatment.withChance ? chance.value : "" };
    return { ...emptyRow(), ...typed, unbounded: unbounded.checked, absolute: Boolean(absolute.value), reason: reason.value };
  }

  #formFault() {
    const [from, to] = [this.#form.from.value.trim(), this.#form.to.value.trim()];
    const [first, last] = [this.years[0].year, this.years.at(-1).year];
    const known = (text) => this.years.some(({ year }) => String(year) === text);
    if (!from && !to) return null;
    const place = `Bounds, ${from || "?"}–${to || "?"}`;
    if (!from || !to) return `${place}: the period has no ${from ? "last" : "first"} year. Type it, or empty both From and To.`;
    if (!known(from) || !known(to)) return `${place}: the data cover only ${first}–${last}. Keep the period within those years.`;
    if (Number(from) > Number(to)) return `${place}: the period runs backwards. Swap the years.`;
    return isSet(this.#formRow()) ? null : `${place}: the period has no bounds. Type them, or empty From and To.`;
  }

  /** The period in the form counts from the moment it is whole. Each keystroke starts again from the bounds before it. */
  #typePeriod() {
    const [from, to, typing] = [Number(this.#form.from.value), Number(this.#form.to.value), this.#typingIn === this.#form];
    const whole = from && !this.#formFault();
    this.#form.upper.disabled = this.#form.unbounded.checked;
    if (!whole && !typing) return this.#draw();
    this.#change(() => {
      this.rows = structuredClone(this.#done.at(-1));
      if (!whole) return;
      // Changing a period's bounds keeps its reason, unless another is typed.
      const reason = this.#form.reason.value || this.#shownRows[from - this.years[0].year].reason;
      this.#assign(this.#shown, from, to, () => ({ ...this.#formRow(), reason }));
      this.grid.reveal(from - this.years[0].year);
    }, this.#form);
  }

  #endPeriod(event) {
    event.preventDefault();
    const fault = this.#form.from.value || this.#form.to.value ? this.unfinished : "Bounds: the period has no years. Type From and To, or drag across the chart.";
    if (fault) return showMessage(byId("bounds-error"), fault);
    this.#clearForm();
    this.#typingIn = null;
    this.#form.from.focus();
  }

  #pick(selection) {
    if (!selection?.range) return;
    const [from, to] = [Math.max(Math.ceil(selection.range.x[0]), this.years[0].year), Math.min(Math.floor(selection.range.x[1]), this.years.at(-1).year)];
    if (from > to) return;
    // Each drag is a period of its own.
    this.#clearForm();
    this.#typingIn = null;
    [this.#form.from.value, this.#form.to.value] = [from, to];
    this.#typePeriod();
    this.#form.upper.focus();
    this.#form.upper.select();
  }

  #draw(listPeriods = true) {
    const { years, label } = this.subjects[this.#shown];
    const { usesBounds, withChance, unset } = this.#treatment;
    const implied = usesBounds && !this.#shown && !this.hasBounds ? this.#implied : [];
    const outcomes = this.#shownRows.map((own, i) => {
      const { year, landings } = years[i];
      const period = implied.find(({ from, to }) => from <= year && year <= to);
      const row = period ? rowOf(period) : own;
      const elsewhere = this.rows.some((rows, k) => k !== this.#shown && isSet(rows[i]) && !rows[i].stored);
      const range = usesBounds && !(row.stored && elsewhere) ? catchRange(row, landings) : null;
      let text = range ? `${rounded(range[0])} to ${rounded(range[1])}` : isSet(row) || landings === null ? "" : unset;
      if (!range && isSet(row) && !usesBounds) text = "not used";
      else if (!range && elsewhere && usesBounds) text = "see the periods";
      return { range, text, period, bounded: Boolean(range), fault: !row.stored && faultOf(row, landings) };
    });
    this.grid.show(this.#shownRows, years.map((year) => year.landings), outcomes, withChance);
    byId("bounds").classList.toggle("with-chance", withChance);
    byId("bounds-unused").hidden = usesBounds || !this.hasBounds;
    byId("bounds-stored").hidden = !usesBounds || !this.years.some(hasStoredBounds);
    [byId("undo-bounds").disabled, byId("redo-bounds").disabled] = [!this.#done.length, !this.#undone.length];
    if (listPeriods) this.#listPeriods();
    showMessage(byId("bounds-error"), this.fault);
    drawBounds(byId("bounds-chart"), this.frame, years, outcomes.map((one) => one.range), this.#shown ? label : null);
  }

  #listPeriods() {
    const lines = this.subjects.flatMap(({ label }, i) => this.#periodsOf(i).map(({ from, to, lower, upper, absolute, chance, reason }) => {
      const name = span(from, to) + (i ? `, ${label}` : "");
      const remove = () => this.#change(() => this.#assign(i, from, to, (_, year) => startingRow(year)));
      const explain = ({ target }) => this.#change(() => this.#assign(i, from, to, (row) => ({ ...(isSet(row) ? row : rowOf({ lower, upper })), reason: target.value })), target, false);
      const odds = chance !== undefined && this.#treatment.withChance ? `, chance ${chance}` : "";
      return el("tr", {},
        el("th", { scope: "row" }, name),
        el("td", {}, `${lower.toLocaleString("en")} to ${upper?.toLocaleString("en") ?? "∞"}${absolute ? "" : " ×"}${odds}`),
        el("td", {}, el("input", { value: reason, maxlength: 2000, "aria-label": `Reason, ${name}`, oninput: explain })),
        el("td", {}, el("button", { type: "button", class: "link", "aria-label": `Remove ${name}`, onclick: remove }, "Remove")));
    }));
    byId("periods").tBodies[0].replaceChildren(...lines);
    byId("periods").hidden = !lines.length;
  }
}
