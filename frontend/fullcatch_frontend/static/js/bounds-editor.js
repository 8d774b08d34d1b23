// The bounds editor: a row a year, a form that fills a range, the list of periods, and the live chart.
import { drawBounds } from "./bounds-chart.js";
import { catchRange, emptyRow, faultOf, isSet, rowOf, toPeriods } from "./bounds-model.js";
import { byId, el, rounded, showMessage } from "./dom.js";

export class BoundsEditor {
  constructor(years, frame, onChange) {
    Object.assign(this, { years, frame, onChange });
    this.rows = new Map(years.map(({ year }) => [year, emptyRow()]));
    this.lines = years.map((year) => this.#line(year));
    byId("years").tBodies[0].append(...this.lines);
    byId("fill").addEventListener("submit", (event) => this.#fill(event));
    byId("fill").elements.unbounded.addEventListener("change", (event) => {
      byId("fill").elements.upper.disabled = event.target.checked;
    });
    drawBounds(byId("bounds-chart"), frame, years, []).then((chart) => chart.on("plotly_selected", (e) => this.#pick(e)));
  }

  get periods() {
    return toPeriods(this.rows, this.years);
  }

  set periods(periods) {
    for (const year of this.rows.keys()) this.rows.set(year, emptyRow());
    const outside = periods.filter((period) => !this.rows.has(period.from) || !this.rows.has(period.to));
    for (const period of periods) this.#assign(period.from, period.to, rowOf(period));
    this.#refresh(true);
    if (outside.length) {
      showMessage(byId("bounds-error"), `Bounds, ${outside[0].from}–${outside[0].to}: some of these years are not in this version of the data, and are left out. Check the periods.`);
    }
  }

  /** The first row that cannot be used, in words. */
  get fault() {
    for (const { year, landings } of this.years) {
      const fault = faultOf(this.rows.get(year), landings);
      if (fault) return `Bounds, ${year}: ${fault}`;
    }
    return null;
  }

  #assign(from, to, change) {
    for (const [year, row] of this.rows) if (year >= from && year <= to) Object.assign(row, change);
  }

  #line({ year, landings }) {
    const input = (name, label, attributes) =>
      el("td", {}, el("input", {
        name, "aria-label": `${label}, ${year}`, ...attributes,
        oninput: ({ target }) => {
          this.rows.get(year)[name] = target.type === "checkbox" ? target.checked : target.value;
          this.#refresh(false);
        },
      }));
    return el("tr", {},
      el("th", { scope: "row" }, String(year)),
      el("td", { class: "number" }, landings === null ? "missing" : rounded(landings, 6)),
      input("lower", "Lower bound", { inputmode: "decimal" }),
      input("upper", "Upper bound", { inputmode: "decimal" }),
      input("unbounded", "No upper bound", { type: "checkbox" }),
      input("absolute", "Absolute bounds", { type: "checkbox" }),
      el("td", { class: "number muted" }));
  }

  #pick(selection) {
    if (!selection?.range) return;
    const { from, to, lower } = byId("fill").elements;
    from.value = Math.max(Math.ceil(selection.range.x[0]), this.years[0].year);
    to.value = Math.min(Math.floor(selection.range.x[1]), this.years.at(-1).year);
    lower.focus();
  }

  #fill(event) {
    event.preventDefault();
    const fields = event.target.elements;
    const [from, to] = [Number(fields.from.value), Number(fields.to.value)];
    const row = {
      lower: fields.lower.value,
      upper: fields.unbounded.checked ? "" : fields.upper.value,
      unbounded: fields.unbounded.checked,
      absolute: Boolean(fields.absolute.value),
      // Changing a period's bounds keeps its reason, unless another is typed.
      reason: fields.reason.value || (this.rows.get(from)?.reason ?? ""),
    };
    let fault = faultOf(row, null);
    if (from > to) fault = "the period runs backwards. Swap the years.";
    if (!this.rows.has(from) || !this.rows.has(to)) {
      fault = `the data cover only ${this.years[0].year}–${this.years.at(-1).year}. Keep the period within those years.`;
    }
    if (fault) return showMessage(byId("bounds-error"), `Bounds, ${fields.from.value}–${fields.to.value}: ${fault}`);
    this.#assign(from, to, row);
    this.#refresh(true);
  }

  #refresh(writeInputs) {
    const ranges = this.years.map((year) => catchRange(this.rows.get(year.year), year));
    this.years.forEach(({ year, landings }, i) => {
      const [row, line, range] = [this.rows.get(year), this.lines[i], ranges[i]];
      for (const input of line.querySelectorAll("input")) {
        if (writeInputs) input[input.type === "checkbox" ? "checked" : "value"] = row[input.name];
        if (input.type === "checkbox") continue;
        input.disabled = input.name === "upper" && row.unbounded;
        input.placeholder = input.disabled ? "∞" : isSet(row) && !row.absolute ? "1" : "";
        input.setAttribute("aria-invalid", Boolean(faultOf(row, landings)));
      }
      line.classList.toggle("bounded", Boolean(range));
      const text = range && `${rounded(range[0], 3)} to ${rounded(range[1], 3)}`;
      line.lastChild.textContent = text ?? (isSet(row) || landings === null ? "" : "trusted");
    });
    this.#listPeriods();
    showMessage(byId("bounds-error"), this.fault);
    drawBounds(byId("bounds-chart"), this.frame, this.years, ranges);
    this.onChange();
  }

  #listPeriods() {
    const lines = this.periods.map(({ from, to, lower, upper, absolute, reason }) => {
      const years = from === to ? String(from) : `${from}–${to}`;
      const remove = () => {
        this.#assign(from, to, emptyRow());
        this.#refresh(true);
      };
      const explain = ({ target }) => {
        this.#assign(from, to, { reason: target.value });
        this.onChange();
      };
      return el("tr", {},
        el("th", { scope: "row" }, years),
        el("td", {}, `${lower} to ${upper ?? "∞"}${absolute ? "" : " ×"}`),
        el("td", {}, el("input", { value: reason, size: 36, maxlength: 2000, "aria-label": `Reason, ${years}`, oninput: explain })),
        el("td", {}, el("button", { type: "button", class: "link", "aria-label": `Remove ${years}`, onclick: remove }, "Remove")));
    });
    byId("periods").tBodies[0].replaceChildren(...lines);
    byId("periods").hidden = !lines.length;
  }
}
