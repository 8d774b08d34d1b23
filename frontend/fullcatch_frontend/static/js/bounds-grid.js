// The bounds as a spreadsheet: a row a year, and one stop for the Tab key.
import { el, rounded } from "./dom.js";

const COLUMNS = { lower: "Lower bound", upper: "Upper bound", chance: "Chance", unbounded: "No upper bound", absolute: "Absolute bounds" };
const BOXES = ["unbounded", "absolute"];
const ROWS_MOVED = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10 };
const NO_BOUND = /^(∞|\+?inf(inity)?|none)$/i;
const clamp = (value, highest) => Math.max(0, Math.min(value, highest));
const between = (a, b) => Array.from({ length: Math.abs(a - b) + 1 }, (_, i) => Math.min(a, b) + i);

export class BoundsGrid {
  #cell = { row: 0, name: "upper" };
  #anchor = this.#cell;
  #moving = false;

  /** `edit(changes, typedIn)` is given [row's index, fields] pairs; `refuse(text)` says why a paste was not taken. */
  constructor(table, years, edit, refuse) {
    Object.assign(this, { table, years, edit, refuse });
    this.lines = years.map((year, i) => this.#line(year, i));
    table.tBodies[0].append(...this.lines);
    table.addEventListener("keydown", (event) => this.#key(event));
    table.addEventListener("paste", (event) => this.#paste(event));
    table.addEventListener("copy", (event) => this.#copy(event));
    this.#mark();
  }

  /** Shows each year's row, what was reported, and the catch that follows in words. */
  show(rows, reported, outcomes, withChance) {
    this.rows = rows;
    this.table.classList.toggle("with-chance", withChance);
    this.names = Object.keys(COLUMNS).filter((name) => withChance || name !== "chance");
    if (!this.names.includes(this.#cell.name)) this.#anchor = this.#cell = { ...this.#cell, name: "upper" };
    rows.forEach((row, i) => {
      const [line, { text, period, bounded, fault }] = [this.lines[i], outcomes[i]];
      for (const input of line.querySelectorAll("input")) {
        const field = input.type === "checkbox" ? "checked" : "value";
        if (input[field] !== row[input.name]) input[field] = row[input.name];
        if (input.type !== "checkbox") input.setAttribute("aria-invalid", Boolean(fault));
      }
      const implied = bounded && !row.absolute ? "1" : "";
      this.#input(i, "lower").placeholder = period?.lower ?? implied;
      this.#input(i, "upper").placeholder = period?.upper ?? (row.unbounded ? "∞" : implied);
      line.className = `${bounded ? "bounded" : ""} ${row.stored ? "stored" : ""}`;
      line.children[1].textContent = reported[i] === null ? "missing" : rounded(reported[i]);
      line.lastChild.textContent = text;
    });
    this.#mark();
  }

  /** Scrolls the table, and not the page, to a row. */
  reveal(row) {
    const box = this.table.parentElement;
    box.scrollTop = this.lines[row].offsetTop - 3 * this.lines[row].offsetHeight;
  }

  #input = (row, name) => this.lines[row].querySelector(`[name=${name}]`);

  #line({ year }, row) {
    const cells = Object.entries(COLUMNS).map(([name, label]) => {
      const box = BOXES.includes(name);
      const input = el("input", {
        name, "aria-label": `${label}, ${year}`, autocomplete: "off", ...(box ? { type: "checkbox" } : { inputmode: "decimal" }),
        oninput: () => this.edit([[row, box ? this.#ticked(name, input.checked) : this.#typed(name, input.value)]], box ? null : input),
        onpointerdown: (event) => {
          if (!event.shiftKey) return;
          event.preventDefault();
          this.#go(row, name, true);
        },
        onfocus: () => {
          if (!this.#moving) this.#anchor = this.#cell = { row, name };
          if (!box) input.select();
          this.#mark();
        },
      });
      return el("td", { class: name }, input);
    });
    return el("tr", {}, el("th", { scope: "row" }, String(year)), el("td", { class: "number" }), ...cells, el("td", { class: "number muted" }));
  }

  #ticked = (name, checked) => (name === "unbounded" ? { unbounded: checked, upper: "" } : { [name]: checked });

  #typed(name, text) {
    if (name !== "upper") return { [name]: text };
    return NO_BOUND.test(text.trim()) ? { upper: "", unbounded: true } : { upper: text, unbounded: false };
  }

  #text = (row, name) => (name === "upper" && this.rows[row].unbounded ? "inf" : String(this.rows[row][name]));

  #selected() {
    const names = this.names ?? Object.keys(COLUMNS);
    const columns = between(names.indexOf(this.#anchor.name), names.indexOf(this.#cell.name)).map((i) => names[i]);
    return { rows: between(this.#anchor.row, this.#cell.row), columns };
  }

  #mark() {
    const { rows, columns } = this.#selected();
    const several = rows.length * columns.length > 1;
    this.lines.forEach((line, row) => {
      for (const input of line.querySelectorAll("input")) {
        input.tabIndex = row === this.#cell.row && input.name === this.#cell.name ? 0 : -1;
        input.parentElement.classList.toggle("selected", several && rows.includes(row) && columns.includes(input.name));
      }
    });
  }

  #go(row, name, extend) {
    this.#cell = { row: clamp(row, this.lines.length - 1), name };
    if (!extend) this.#anchor = this.#cell;
    this.#moving = true;
    this.#input(this.#cell.row, name).focus();
    this.#moving = false;
    this.#mark();
  }

  /** Gives every selected cell the fields that `of(name)` returns. */
  #fill(of) {
    const { rows, columns } = this.#selected();
    this.edit(rows.map((row) => [row, Object.assign({}, ...columns.map(of))]));
  }

  #key(event) {
    const { key, target, shiftKey } = event;
    const { row, name } = this.#cell;
    const command = event.ctrlKey || event.metaKey;
    const { rows, columns } = this.#selected();
    const sideways = { ArrowLeft: -1, ArrowRight: 1 }[key];
    const atEdge = target.type === "checkbox" || (sideways < 0 ? target.selectionStart === 0 : target.selectionEnd === target.value.length);
    if (key in ROWS_MOVED) this.#go(row + ROWS_MOVED[key] * (command ? this.lines.length : 1), name, shiftKey);
    else if (key === "Enter" && !command) this.#go(row + (shiftKey ? -1 : 1), name, false);
    else if (sideways && atEdge) this.#go(row, this.names[clamp(this.names.indexOf(name) + sideways, this.names.length - 1)], shiftKey);
    else if (command && key.toLowerCase() === "d") {
      const source = rows.length > 1 ? rows[0] : Math.max(row - 1, 0);
      this.#fill((one) => (BOXES.includes(one) ? { [one]: this.rows[source][one] } : this.#typed(one, this.#text(source, one))));
    } else if ((key === "Delete" || key === "Backspace") && (rows.length * columns.length > 1 || !target.value)) {
      this.#fill((one) => (BOXES.includes(one) ? { [one]: false } : this.#typed(one, "")));
    } else return;
    event.preventDefault();
  }

  #copy(event) {
    const { rows, columns } = this.#selected();
    if (rows.length * columns.length === 1) return;
    event.clipboardData.setData("text/plain", rows.map((row) => columns.map((name) => this.#text(row, name)).join("\t")).join("\n"));
    event.preventDefault();
  }

  /** Cells go in from the selection's corner, and one cell fills the selection. Rows that start with their year go to that year. */
  #paste(event) {
    event.preventDefault();
    const lines = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "").split(/\r?\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
    const field = (name, text) => (BOXES.includes(name) ? { [name]: /^(true|yes|1|x)$/i.test(text) } : this.#typed(name, text));
    if (lines.length === 1 && lines[0].length === 1) return this.#fill((name) => field(name, lines[0][0]));
    if (/^years?$/i.test(lines[0][0])) lines.shift();
    const rowOfYear = (text) => this.years.findIndex(({ year }) => String(year) === text);
    const dated = lines.every((cells) => cells.length > 1 && /^(1[89]|2[01])\d\d$/.test(cells[0])) && lines.some((cells) => rowOfYear(cells[0]) >= 0);
    const { rows, columns } = this.#selected();
    const width = Math.max(...lines.map((cells) => cells.length)) - dated;
    const names = this.names.slice(dated && width > 1 ? 0 : this.names.indexOf(columns[0]));
    const room = names.filter((name) => !BOXES.includes(name) || lines.every((cells) => /^(true|false|yes|no|[01x]?)$/i.test(cells[names.indexOf(name) + dated] ?? "")));
    const places = lines.map((cells, i) => (dated ? rowOfYear(cells[0]) : rows[0] + i));
    const lost = places.findIndex((row) => row < 0 || row >= this.lines.length);
    if (lost >= 0) return this.refuse(`Nothing was pasted: row ${lost + 1} of ${lines.length} falls outside the years of the data. Start from an earlier year, or copy fewer rows.`);
    if (width > names.length || room.length < names.length) return this.refuse("Nothing was pasted: the columns do not fit. Copy the year, the lower bound and the upper bound, or start in the Lower column.");
    this.edit(lines.map((cells, i) => [places[i], Object.assign({}, ...cells.slice(Number(dated)).map((text, k) => field(names[k], text)))]));
  }
}
