// Gets plotly.js, and a figure for an element's size and theme.

const COLORS = "card line edge heat ink overt covert standard optimal token danger".split(" ");

/** @type {Promise<unknown> | undefined} */
let loading;

/** Fetches plotly.js, once. After a failure, each draw fails in turn and says so. */
export function load() {
  loading ??= import(new URL("plotly.min.js", import.meta.url).href).catch(() => {});
  return loading;
}

/**
 * @param {Figure} figure
 * @param {HTMLElement} element
 * @param {object} [changes] to the frame, for a saved image
 * @returns {PlotlyFigure}
 */
export function toPlotly(figure, element, changes) {
  const style = getComputedStyle(element);
  const colors = COLORS.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]);
  return figure({
    width: element.clientWidth,
    height: element.clientHeight,
    fontFamily: style.fontFamily,
    fontSize: parseFloat(style.fontSize),
    isTouched: matchMedia("(pointer: coarse)").matches,
    colors: Object.fromEntries(colors),
    ...changes,
  });
}
