// Draws ui.Chart. It is a custom element, so charts that arrive in a fragment draw themselves too.
import uPlot from "../vendor/uplot.js";

/**
 * @typedef {{
 *   times: string[] | null,
 *   labels: string[] | null,
 *   series: {name: string, values: number[] | null}[] | null,
 *   bars: boolean,
 * }} Plot
 */

const colours = ["--accent", "--warn", "--bad", "--muted", "--text"];
// Lines differ in their dashes as well as their colours.
const dashes = [[], [8, 4], [2, 3], [10, 3, 2, 3], [4, 4]];
// For each least step between ticks, in seconds: the label, then what a new year, month, day, hour, minute or second
// adds.
const timeLabels = [
  [28 * 86400, "{MMM}", "\n{YYYY}", null, null, null, null, null, 1],
  [86400, "{D} {MMM}", "\n{YYYY}", null, null, null, null, null, 1],
  [60, "{HH}:{mm}", "\n{D} {MMM}", null, "\n{D} {MMM}", null, null, null, 1],
  [0, "{HH}:{mm}:{ss}", "\n{D} {MMM}", null, "\n{D} {MMM}", null, null, null, 1],
];
const wholeSteps = Array.from({ length: 16 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();
const height = 200;
const scheme = matchMedia("(prefers-color-scheme: dark)");

/** @param {string[] | null} labels are null until the first drawing */
const axisWidth = (labels) => 20 + 7 * Math.max(4, ...(labels ?? []).map((label) => label?.length ?? 0));

class Chart extends HTMLElement {
  /** @type {uPlot | undefined} */
  #chart;
  #resizes = new ResizeObserver(() => this.#chart?.setSize({ width: this.clientWidth, height }));

  connectedCallback() {
    this.#draw();
    this.#resizes.observe(this);
    scheme.addEventListener("change", this.#draw);
  }

  disconnectedCallback() {
    this.#resizes.disconnect();
    scheme.removeEventListener("change", this.#draw);
    this.#chart?.destroy();
    this.#chart = undefined;
  }

  /**
   * A canvas cannot read light-dark(), so the browser resolves it first.
   * @param {string} variable
   */
  #colour(variable) {
    this.style.color = `var(${variable})`;
    const colour = getComputedStyle(this).color;
    this.style.color = "";
    return colour;
  }

  #draw = () => {
    /** @type {Plot} */
    const plot = JSON.parse(this.dataset.plot ?? "");
    const series = plot.series ?? [];
    const labels = plot.labels ?? [];
    const timed = Boolean(plot.times?.length);
    const xs = timed ? (plot.times ?? []).map((time) => Date.parse(time) / 1000) : labels.map((_, i) => i);
    const margin = plot.bars || xs.length < 2 ? ((xs[1] ?? NaN) - (xs[0] ?? NaN) || 1) / 2 : 0;
    const axis = {
      stroke: this.#colour("--muted"),
      grid: { stroke: this.#colour("--line"), width: 1 },
      ticks: { show: false },
    };
    const counts = series.every(({ values }) => (values ?? []).every(Number.isInteger));
    this.#chart?.destroy();
    this.#chart = new uPlot(
      {
        width: this.clientWidth,
        height,
        tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), this.dataset.zone ?? "UTC"),
        cursor: { y: false, drag: { x: false } },
        scales: {
          x: { time: timed, range: (_, min, max) => [min - margin, max + margin] },
          y: { range: (_, min, max) => [Math.min(min, 0), max > 0 ? max * 1.1 : 1] },
        },
        axes: [
          timed ? { ...axis, space: 70, values: timeLabels } : { ...axis, splits: () => xs, values: () => labels },
          { ...axis, ...(counts && { incrs: wholeSteps }), size: (_, values) => axisWidth(values) },
        ],
        series: [
          timed
            ? { label: "Time", value: "{D} {MMM} {YYYY}, {HH}:{mm}:{ss}" }
            : { label: "At", value: (_, i) => labels[i] ?? "" },
          ...series.map(({ name }, i) => {
            const stroke = this.#colour(colours[i % colours.length] ?? "--text");
            if (!plot.bars) return { label: name, stroke, width: 2, dash: dashes[i % dashes.length] };
            const width = (1.6 * margin) / series.length;
            const paths = uPlot.paths.bars?.({
              disp: {
                x0: { unit: 1, values: () => xs.map((x) => x - 0.8 * margin + i * width) },
                size: { unit: 1, values: () => xs.map(() => width) },
              },
            });
            return { label: name, stroke, fill: stroke, width: 0, paths, points: { show: false } };
          }),
        ],
      },
      [xs, ...series.map(({ values }) => values ?? [])],
      this,
    );
  };
}

customElements.define("starhash-chart", Chart);
