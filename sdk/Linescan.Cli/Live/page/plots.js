// The line plot, the histogram and the focus meter.
import { element, say, typed } from "./dom.js";

/** @typedef {import("./api.js").State} State @typedef {import("./api.js").LineView} LineView */

const COLOURS = { Gray: "#e6e9ee", Red: "#ff6b6b", Green: "#5fd68a", Blue: "#6ea8ff" };
const AXIS = { type: "value", axisLabel: { color: "#9aa4b2", hideOverlap: true }, splitLine: { lineStyle: { color: "#262c35" } } };
const PERCENT = { ...AXIS, min: 0, max: 100, axisLabel: { ...AXIS.axisLabel, formatter: "{value}%" } };
const GRID = { left: 48, right: 20, top: 10, outerBoundsMode: "none" };
const HISTOGRAM_INTERVAL_MS = 250;
const MOST_COLUMNS = 600;

const plot = echarts.init(element("plot"));
const histogram = echarts.init(element("histogram"));

/** The axis value of each pixel. @type {number[]} */
let places = [];
let shown = { from: 0, to: 1 };
let peak = 0;
let histogramTime = 0;

export const view = () => ({ ...shown, columns: Math.min(MOST_COLUMNS, Math.max(50, element("plot").clientWidth >> 1)) });

export const resetPeak = () => { peak = 0; };

/** @param {State} state */
export function layOut(state) {
  const scale = state.wavelengths ?? [0, 1];
  places = Array.from({ length: state.width }, (_, pixel) => scale.reduceRight((sum, term) => sum * pixel + term, 0));
  shown = { from: 0, to: state.width };
  const [min, max] = extent();
  const lines = state.channels.map((name) => ({ name, type: "line", color: COLOURS[name], showSymbol: false, silent: true, lineStyle: { width: 1, join: "bevel" } }));
  const unit = state.wavelengths ? " nm" : "";
  element("plot").setAttribute("aria-label", `The newest line, by ${state.wavelengths ? "wavelength" : "pixel"}`);
  plot.setOption({
    animation: false,
    grid: { ...GRID, bottom: 58 },
    xAxis: { ...AXIS, min, max, axisLabel: { ...AXIS.axisLabel, showMinLabel: false, showMaxLabel: false, formatter: `{value}${unit}` } },
    yAxis: PERCENT,
    dataZoom: [{ type: "inside", filterMode: "none" }, { type: "slider", filterMode: "none", showDataShadow: false, showDetail: false, brushSelect: false, height: 22, bottom: 6, left: 48, right: 22 }],
    series: [...lines.map((line) => ({ ...line, dimensions: ["x", "y"] })), { name: "Clipped", type: "scatter", symbol: "rect", symbolSize: [3, 10], color: "#ff3040", silent: true, large: true, largeThreshold: 1 }],
  }, true);
  histogram.setOption({
    animation: false,
    grid: { ...GRID, bottom: 24 },
    xAxis: PERCENT,
    yAxis: { ...AXIS, axisLabel: { show: false }, splitLine: { show: false }, name: "Pixels", nameLocation: "middle", nameTextStyle: { color: "#9aa4b2" } },
    series: lines.map((line) => ({ ...line, step: "middle", areaStyle: { opacity: 0.15 } })),
  }, true);
}

/** @param {LineView} line */
export function draw(line) {
  const columns = line.channels[0].low.length;
  const perColumn = (line.to - line.from) / columns;
  /** @param {number} column */
  const x = (column) => places[Math.floor(line.from + (column + 0.5) * perColumn)];
  const percent = 100 / line.fullScale;

  // Going up one column and down the next halves the length of the stroke.
  const series = line.channels.map(({ low, high }) => ({
    data: Float32Array.from(low.flatMap((least, column) => {
      const [first, second] = column % 2 ? [high[column], least] : [least, high[column]];
      return [x(column), first * percent, x(column), second * percent];
    })),
  }));
  plot.setOption({ series: [...series, { data: line.clippedColumns.map((column) => [x(column), 99]) }] });

  if (performance.now() - histogramTime > HISTOGRAM_INTERVAL_MS) {
    histogramTime = performance.now();
    histogram.setOption({ series: line.channels.map(({ histogram: bins }) => ({ data: bins.map((count, bin) => [(100 * (bin + 0.5)) / bins.length, Math.sqrt(count)]) })) });
  }

  peak = Math.max(peak, line.focus);
  typed("focus", HTMLMeterElement).value = peak > 0 ? line.focus / peak : 0;
  say("focus-text", `${(100 * line.focus).toFixed(1)}, peak ${(100 * peak).toFixed(1)}`);
  say("level", `Highest: ${(percent * Math.max(...line.channels.flatMap(({ high }) => high))).toFixed(1)}%.`);
  say("clipping", line.clippedPixels > 0 ? `${line.clippedPixels} samples are clipped or past the sensor's linear range.` : null);
}

const extent = () => [places[0], places[places.length - 1]].sort((a, b) => a - b);

// The server reduces only what is shown, so zooming brings more detail.
plot.on("datazoom", () => {
  const [{ startValue, endValue }] = /** @type {{startValue: number, endValue: number}[]} */ (plot.getOption().dataZoom);
  /** @param {number} value */
  const nearest = (value) => places.reduce((best, place, pixel) => (Math.abs(place - value) < Math.abs(places[best] - value) ? pixel : best), 0);
  const ends = [nearest(startValue), nearest(endValue)];
  shown = { from: Math.min(...ends), to: Math.max(...ends) + 1 };
  resetPeak();
});

new ResizeObserver(() => [plot, histogram].forEach((chart) => chart.resize())).observe(element("plot"));
element("reset-peak").onclick = resetPeak;
