// The landings with the band of their bounds.
import { PLOT_CONFIG } from "./figures.js";

const BOUNDS = "230,159,0";

/** Plotly reads tags in a name. */
export const asText = (name) => name.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** `frame` is the server's plot of the landings alone; `ranges` holds each year's [lower, upper] or null. `part` names what is bounded, unless that is the whole catch. */
export function drawBounds(node, frame, years, ranges, part) {
  const finite = [...years.map((year) => year.landings), ...ranges.flat()].filter(Number.isFinite);
  const top = (ranges.some((range) => range?.[1] === Infinity) ? 1.5 : 1.08) * Math.max(...finite, 1e-9);
  const shown = years.flatMap(({ year }, i) => (ranges[i] ? [{ year, lower: ranges[i][0], upper: ranges[i][1] }] : []));
  const band = {
    type: "bar",
    name: "Where the catch may lie",
    x: shown.map((one) => one.year),
    base: shown.map((one) => one.lower),
    y: shown.map((one) => Math.min(one.upper, top) - one.lower),
    width: 1,
    marker: { color: shown.map((one) => `rgba(${BOUNDS},${one.upper === Infinity ? 0.2 : 0.35})`) },
    hoverinfo: "skip",
  };
  const { data, layout } = structuredClone(frame);
  Object.assign(layout, { dragmode: "select", selectdirection: "h", selections: [] });
  data[0].y = years.map((year) => year.landings);
  if (part) data[0].name = `Reported, ${asText(part)}`;
  layout.xaxis.range = [years[0].year - 0.7, years.at(-1).year + 0.7];
  layout.yaxis.range = [0, top];
  return Plotly.react(node, [band, ...data], layout, PLOT_CONFIG);
}
