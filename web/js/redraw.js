// Puts a figure into an element by the quickest way that gives the same picture.
//
// `Plotly.react` and `Plotly.restyle` both work out every default of a figure again, which takes
// about a quarter of their time. A slider mostly changes only the points, and the defaults hold.

const CONFIG = {
  displayModeBar: false,
  showTips: false,
  showAxisDragHandles: false,
  typesetMath: false,
};
/** The attributes of a trace that have an entry for each point. */
const POINTS = ["x", "y", "z", "text", "hovertext", "customdata"];

/**
 * All of a figure but its points, and the ranges that plotly.js has fitted to them.
 * @param {Partial<PlotlyFigure>} figure
 */
function setting({ data, layout }) {
  return JSON.stringify([data, layout], function (key, value) {
    if (POINTS.includes(key) && Array.isArray(value)) return value.length > 0;
    return this.autorange === true && key.endsWith("range") ? undefined : value;
  });
}

/**
 * The names with an underscore are private to plotly.js, so tests/redraw.spec.js
 * compares what this draws with a plot that is drawn afresh.
 * @param {PlotlyGraph} graph
 * @param {PlotlyTrace[]} traces
 */
function replacePoints(graph, traces) {
  traces.forEach((trace, index) => {
    const [given, completed] = [graph.data[index], graph._fullData[index]];
    for (const key of POINTS) if (key in trace) given[key] = completed[key] = trace[key];
    // A heat map has no length.
    completed._length &&= Math.min(trace.x.length, trace.y.length);
  });
  graph._fullLayout._skipDefaults = true;
  return Plotly.redraw(graph);
}

/**
 * A zoom or a click on the legend shows in the element's figure, so it is undone either way.
 * @param {HTMLElement} element
 * @param {PlotlyFigure} figure
 * @returns {Promise<PlotlyGraph>}
 */
export function redraw(element, figure) {
  const graph = /** @type {PlotlyGraph} */ (element);
  return setting(graph) === setting(figure)
    ? replacePoints(graph, figure.data)
    : Plotly.react(element, figure.data, figure.layout, CONFIG);
}
