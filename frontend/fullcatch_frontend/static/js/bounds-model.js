// Bounds as the editor holds them, a row a year with the text as typed, and as the API takes them, by period.
import { numberOrText } from "./dom.js";

export const emptyRow = () => ({ lower: "", upper: "", unbounded: false, absolute: false, reason: "" });

export const isSet = (row) => Boolean(row.lower.trim() || row.upper.trim() || row.unbounded);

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
  return null;
}

/** The year's catch as [lower, upper], with Infinity for no bound; null if it is trusted or cannot be told. */
export function catchRange(row, year) {
  if (!isSet(row)) {
    if (year.lower === null && year.upper === null) return null;
    return [year.lower ?? year.landings ?? 0, year.upper ?? Infinity];
  }
  const unit = row.absolute ? 1 : year.landings;
  if (unit === null || faultOf(row, year.landings)) return null;
  const { lower, upper } = limits(row, year.landings);
  return [lower * unit, upper === null ? (unit ? Infinity : 0) : upper * unit];
}

/** Consecutive years with the same bounds and reason make one period. */
export function toPeriods(rows, years) {
  const periods = [];
  for (const { year, landings } of years) {
    const row = rows.get(year);
    if (!isSet(row)) continue;
    const period = { ...limits(row, landings), absolute: row.absolute, reason: row.reason };
    const last = periods.at(-1);
    if (last?.to === year - 1 && Object.keys(period).every((key) => last[key] === period[key])) last.to = year;
    else periods.push({ from: year, to: year, ...period });
  }
  return periods;
}

export function rowOf(period) {
  return {
    lower: String(period.lower ?? 0),
    upper: String(period.upper ?? ""),
    unbounded: period.upper === null,
    absolute: Boolean(period.absolute),
    reason: period.reason ?? "",
  };
}
