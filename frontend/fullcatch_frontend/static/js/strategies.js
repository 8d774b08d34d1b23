// The section on strategies: its form with the time that a design would take, and results that fill in.
import { api, send } from "./api.js";
import { byId, debounced, el, numberOrText, showMessage } from "./dom.js";
import { dropDraft, keepDraft, savedDraft } from "./drafts.js";
import { drawFigures } from "./figures.js";
import { procedureCells, scenarioCells } from "./strategy-rows.js";
import { markWideTables } from "./wide-tables.js";

const run = byId("further").dataset.run;
const NAME = "strategy-evaluation";
const NUMBERS = ["replicates", "years", "blim", "first_quota", "highest_f"];
const LEAST_PAUSE_MS = 2000;

/** Rows of `items`, each made by `cells`. Drawing them anew keeps the focus where it was. */
function editRows(noun, items, cells, form, changed) {
  const body = byId(`${noun}s`).tBodies[0];
  function draw() {
    const focused = body.contains(document.activeElement) && document.activeElement.ariaLabel;
    body.replaceChildren(...items.map((item, place) => {
      const onclick = () => { items.splice(place, 1); redraw(); byId(`add-${noun}`).focus(); };
      const remove = items.length > 1 && el("button", { type: "button", class: "link", "aria-label": `Remove ${noun} ${place + 1}`, onclick }, "Remove");
      return el("tr", {}, ...[...cells(item, place + 1, form, redraw), [remove]].map((parts) => el("td", {}, ...parts)));
    }));
    [...body.querySelectorAll("[aria-label]")].find((node) => node.ariaLabel === focused)?.focus();
  }
  function redraw() {
    draw();
    changed();
  }
  byId(`add-${noun}`).addEventListener("click", () => {
    items.push({ ...form.usual[noun], ...(noun === "procedure" ? { assessment: "shortcut" } : { misreporting: "quota-bites" }) });
    redraw();
    body.lastChild.querySelector("select").focus();
  });
  draw();
}

function setUpForm(node) {
  const form = JSON.parse(node.querySelector("script").textContent);
  const options = savedDraft(NAME) ?? form.options;
  const [fields, alert, start] = [node.elements, node.querySelector("[role=alert]"), node.querySelector(".primary")];
  for (const name of NUMBERS) fields[name].value = options[name] ?? "";
  if (options.ssb_years) [fields.ssb_first.value, fields.ssb_last.value] = options.ssb_years;
  fields.search.checked = Boolean(options.search);
  fields.process_error.checked = options.process_error;

  function read() {
    const typed = (name) => (fields[name]?.value.trim() ? numberOrText(fields[name].value) : undefined);
    const years = [typed("ssb_first"), typed("ssb_last")];
    return {
      ...options,
      ...Object.fromEntries(NUMBERS.map((name) => [name, typed(name)])),
      ssb_years: years.some((year) => year !== undefined) ? years.map((year, end) => year ?? form.years[end]) : null,
      search: fields.search.checked ? options.search ?? {} : null,
      process_error: fields.process_error.checked,
    };
  }

  let asked = 0;
  /** Whether the design can be run. Only the latest answer is shown. */
  async function check() {
    const number = ++asked;
    byId("blim-note").hidden = Boolean(fields.blim.value.trim());
    const found = await send("POST", `/parts/runs/${run}/strategy-check`, read()).then((response) => response.json(), (error) => ({ fault: error.message }));
    if (number === asked) {
      showMessage(alert, found.fault);
      byId("strategy-cost").textContent = found.cost ?? "";
    }
    return !found.fault;
  }
  const changed = debounced(check, 300);
  const keep = keepDraft(node, NAME, read);
  const rowsChanged = () => { keep(); changed(); };
  editRows("procedure", options.procedures, procedureCells, form, rowsChanged);
  editRows("scenario", options.scenarios, scenarioCells, form, rowsChanged);
  node.addEventListener("input", changed);
  node.addEventListener("submit", async (event) => {
    event.preventDefault();
    changed.cancel();
    start.disabled = true;
    try {
      if (await check()) {
        await api("POST", `/runs/${run}/analyses`, { name: NAME, options: read() });
        dropDraft(NAME);
        return location.reload();
      }
    } catch (error) {
      showMessage(alert, error.message);
    }
    start.disabled = false;
  });
  if (byId("strategy-design").open) check();
  else byId("strategy-design").addEventListener("toggle", check, { once: true });
}

/** From the pace since this page first saw the work move. */
function timeLeft(first, done) {
  const [elapsed, gained] = [(performance.now() - first.at) / 1000, done - first.done];
  if (elapsed < 10 || gained <= 0) return "";
  const minutes = Math.round((elapsed * (1 - done)) / gained / 60);
  return minutes < 1 ? "Under a minute left." : `About ${minutes} minute${minutes > 1 ? "s" : ""} left.`;
}

/** Asks again when a further batch has ended, and leaves the server idle for four times as long as it took. */
async function fillIn(node) {
  const panel = document.querySelector(".watch");
  let [shown, first] = [null, null];
  do {
    const [began, done] = [performance.now(), panel?.querySelector("progress").value];
    const steps = panel?.querySelector("[data-stage]").textContent.match(/\d+ of \d+/)?.[0] ?? "";
    if (done) byId("time-left").textContent = timeLeft((first ??= { at: began, done }), done);
    if (steps !== shown) {
      const html = await send("GET", node.dataset.source).then((response) => response.text(), () => null);
      if (html !== null) {
        shown = steps;
        node.style.minHeight = `${node.offsetHeight}px`;
        node.querySelectorAll("[data-drawn] .plot").forEach((plot) => Plotly.purge(plot));
        node.innerHTML = html;
        markWideTables(node);
        await drawFigures(node);
      }
    }
    await new Promise((resolve) => setTimeout(resolve, Math.max(LEAST_PAUSE_MS, 4 * (performance.now() - began))));
  } while (panel?.dataset.watch);
}

if (byId("strategy-form")) setUpForm(byId("strategy-form"));
if (byId("so-far")) addEventListener("DOMContentLoaded", () => fillIn(byId("so-far")));
