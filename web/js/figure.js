// Turns a figure from web/src/figure.rs into plotly's traces and layout, in the page's theme.

/**
 * @typedef {object} Axis
 * @property {string} title
 * @property {boolean} whole
 * @property {boolean} log
 * @property {boolean} from_zero
 *
 * @typedef {object} Series
 * @property {string} name
 * @property {keyof typeof MARKS} mark
 * @property {string} tone
 * @property {number} strength
 * @property {boolean} in_legend
 * @property {(number | null)[]} x
 * @property {(number | null)[]} y
 * @property {number[][]} z
 * @property {number[]} tags
 * @property {string[]} hints
 *
 * @typedef {{ x: Axis, y: Axis, stacked: boolean, series: Series[] }} Figure
 * @typedef {(name: string) => string} Theme
 */

/** @satisfies {Record<string, (color: string, series: Series, theme: Theme) => object>} */
const MARKS = {
  // Hundreds of bars look the same as one outline, which is much quicker to draw.
  Bars: (color, { x }) =>
    x.length > 150
      ? {
          mode: "lines",
          fill: "tozeroy",
          fillcolor: color,
          line: { color, width: 1, shape: "hvh" },
        }
      : { type: "bar", marker: { color } },
  Line: (color, { x }) => ({
    mode: x.length > 40 ? "lines" : "lines+markers",
    line: { color, width: 2.5 },
    marker: { size: 6 },
  }),
  Thin: (color, { x }) => ({ mode: x.length > 1 ? "lines" : "markers", line: { color, width: 2 } }),
  Dashes: (color) => ({ mode: "lines", line: { color, width: 2, dash: "dash" } }),
  Steps: (color) => ({ mode: "lines", line: { color, width: 2.5, shape: "hv" } }),
  Dots: (color) => ({ mode: "markers", marker: { color, size: 9, symbol: "diamond" } }),
  Rings: (color) => ({
    mode: "markers",
    marker: { color, size: 14, symbol: "circle-open", line: { width: 2.5 } },
  }),
  Shape: (color) => ({
    mode: "lines",
    fill: "toself",
    fillcolor: color,
    hoveron: "points",
    line: { color, width: 1 },
  }),
  Heat: (color, { z, name }, theme) => ({
    type: "heatmap",
    z,
    zmin: 0,
    colorscale: [
      [0, theme("card")],
      [0.45, color],
      [1, theme("heat")],
    ],
    colorbar: { thickness: 10, outlinewidth: 0, title: { text: plain(name), side: "right" } },
    hovertemplate: "%{x}, %{y}: %{z:.4~g}<extra></extra>",
  }),
};

/**
 * Plotly reads tags and entities in any label.
 * @param {string} text
 * @returns {string}
 */
export function plain(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/**
 * @param {Series} series
 * @param {Theme} theme
 * @returns {object}
 */
function trace(series, theme) {
  const { name, mark, tone, strength, in_legend, x, y, tags, hints } = series;
  return {
    name: plain(name),
    x,
    y,
    opacity: strength,
    showlegend: in_legend,
    ...(tags.length > 0 && { customdata: tags }),
    hovertext: hints.map(plain),
    hovertemplate:
      hints.length > 0
        ? "%{hovertext}<extra></extra>"
        : "%{fullData.name}<br>%{x:,.10~g}: %{y:,.7~g}<extra></extra>",
    ...MARKS[mark](theme(tone.toLowerCase()), series, theme),
  };
}

/**
 * @param {Figure} figure
 * @param {"x" | "y"} which
 * @returns {[number, number]}
 */
function extent(figure, which) {
  const { from_zero, log } = figure[which];
  let [least, most] = from_zero ? [0, 0] : [Infinity, -Infinity];
  for (const value of figure.series.flatMap((series) => series[which])) {
    if (value === null || (log && value <= 0)) continue;
    [least, most] = [Math.min(least, value), Math.max(most, value)];
  }
  return [least, most];
}

/**
 * About how many characters the longest label of the y axis has. Plotly's own measuring would
 * take as long as the drawing.
 * @param {Figure} figure
 * @returns {number}
 */
function labelLength(figure) {
  const [least, most] = extent(figure, "y");
  const [size, span] = [Math.max(-least, most), most - least].map(Math.log10);
  const length = Math.max(1, 1.2 * Math.floor(size + 1)) + Math.max(0, Math.ceil(1.7 - span));
  return Number.isFinite(length) && !figure.y.log ? Math.min(length, 10) + Number(least < -1) : 5;
}

/**
 * @param {Figure} figure
 * @param {"x" | "y"} which
 * @param {Theme} theme
 * @returns {object}
 */
function axis(figure, which, theme) {
  const { title, whole, log, from_zero } = figure[which];
  const [least, most] = extent(figure, which);
  return {
    title: { text: plain(title) },
    type: log ? "log" : "linear",
    ...(log && least < most * 1e-15 && { range: [Math.log10(most) - 15, Math.log10(most) + 0.5] }),
    rangemode: from_zero ? "tozero" : "normal",
    ...(whole && most - least < 9 && { dtick: 1 }),
    exponentformat: log ? "power" : "SI",
    minexponent: log ? 3 : 6,
    tickangle: 0,
    ticklabeloverflow: "allow",
    showgrid: which === "y",
    gridcolor: theme("line"),
    zeroline: false,
    showline: which === "x",
    linecolor: theme("edge"),
  };
}

/**
 * @param {Figure} figure
 * @param {HTMLElement} element
 * @returns {{ data: object[], layout: Record<string, unknown> }}
 */
export function toPlotly(figure, element) {
  const style = getComputedStyle(element);
  /** @type {Theme} */
  const theme = (name) => style.getPropertyValue(`--${name}`).trim();
  const size = parseFloat(style.fontSize);
  const showlegend = figure.series.some((series) => series.in_legend);
  return {
    data: figure.series.map((series) => trace(series, theme)),
    layout: {
      width: element.clientWidth,
      height: element.clientHeight,
      margin: {
        l: (3.4 + 0.62 * Math.max(4, labelLength(figure))) * size,
        r: 1.5 * size,
        t: (showlegend ? 2.4 : 0.8) * size,
        b: 3.9 * size,
      },
      font: { family: style.fontFamily, size, color: theme("ink") },
      paper_bgcolor: theme("card"),
      plot_bgcolor: theme("card"),
      xaxis: axis(figure, "x", theme),
      yaxis: axis(figure, "y", theme),
      barmode: figure.stacked ? "stack" : "group",
      bargap: figure.series.some(({ x }) => x.length > 60) ? 0 : 0.18,
      showlegend,
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", traceorder: "normal" },
      hovermode: "closest",
      hoverdistance: 60,
      // A finger on a plot should scroll the page.
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
    },
  };
}
