// Bounds as the editor holds them, a row a year with the text as typed, and as the API takes them, by period.
import { numberOrText } from "./dom.js";

const IN_PLACE_OF_FILE = "Trusted, in place of the bounds in the data";

export const emptyRow = () => ({ lower: "", upper: "", unbounded: false, absolute: false, chance: "", reason: "" });

export const isSet = (row) => Boolean(row.lower.trim() || row.upper.trim() || row.unbounded || row.chance.trim());

export const hasStoredBounds = (year) => year.lower !== null || year.upper !== null;

/** A year's row before anything is typed: the bounds that came with the data, if it has any. */
export function startingRow(year) {
  if (!hasStoredBounds(year)) return emptyRow();
  const lower = year.lower ?? year.landings ?? 0;
  return { ...rowOf({ lower, upper: year.upper, absolute: true }), stored: true };
}

/** An empty lower or upper bound stands for the landings themselves. */
function limits(row, landings) {
  const read = (text) => (text.trim() ? numberOrText(text) : row.absolute ? (landings ?? "") : 1);
  return { lower: read(row.lower), upper: row.unbounded ? null : read(row.upper) };
}

export function faultOf(row, landings) {
  if (!isSet(row)) return null;
  const { lower, upper } = limits(row, landings);
  const odd = [lower, upper].find((value) => typeof value === "string" || value < 0);
  if (odd !== undefined) return `"${odd}" is not a bound. Type a number of 0 or more, with a point as its decimal mark.`;
  if (upper !== null && lower > upper) return `the lower bound (${lower}) is above the upper bound (${upper}). Change one of them.`;
  const chance = numberOrText(row.chance);
  if (row.chance.trim() && !(chance >= 0 && chance <= 1)) return `"${row.chance}" is not a chance. Type a number from 0 to 1.`;
  if (row.chance.trim() && lower === upper) return "there is a chance of under-reporting, but no room for it. Type an upper bound.";
  return null;
}

/** The year's catch as [lower, upper], with Infinity for no bound; null if it is trusted or cannot be told. */
export function catchRange(row, landings) {
  const unit = row.absolute ? 1 : landings;
  if (!isSet(row) || unit === null || faultOf(row, landings)) return null;
  const { lower, upper } = limits(row, landings);
  return [lower * unit, upper === null ? (unit ? Infinity : 0) : upper * unit];
}

function periodOf(row, year) {
  if (row.stored) return null;
  if (!isSet(row)) return hasStoredBounds(year) ? { lower: 1, upper: 1, absolute: false, reason: IN_PLACE_OF_FILE } : null;
  const chance = row.chance.trim() ? numberOrText(row.chance) : undefined;
  return { ...limits(row, year.landings), absolute: row.absolute, reason: row.reason, chance };
}

/** Consecutive years with the same bounds and reason make one period. Bounds that came with the data need none. */
export function toPeriods(rows, years) {
  const periods = [];
  years.forEach((year, i) => {
    const [period, last] = [periodOf(rows[i], year), periods.at(-1)];
    if (!period) return;
    if (last?.to === year.year - 1 && Object.keys(period).every((key) => last[key] === period[key])) last.to = year.year;
    else periods.push({ from: year.year, to: year.year, ...period });
  });
  return periods;
}

export function rowOf(period) {
  return {
    lower: String(period.lower === undefined ? 1 : (period.lower ?? 0)),
    upper: String(period.upper ?? ""),
    unbounded: period.upper === null,
    absolute: Boolean(period.absolute),
    chance: String(period.chance ?? ""),
    reason: period.reason ?? "",
  };
}

/** `periods` without the years of `others`, and then those. */
export function overlaid(periods, others) {
  const cut = (kept, { from, to }) =>
    kept.flatMap((one) => [{ ...one, to: Math.min(one.to, from - 1) }, { ...one, from: Math.max(one.from, to + 1) }]).filter((one) => one.from <= one.to);
  return [...others.reduce(cut, periods), ...others];
}
