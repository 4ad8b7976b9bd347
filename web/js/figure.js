// Gets a plotly figure from the plotter (crates/plotter), for an element's size and theme.

const COLORS = "card line edge heat ink overt covert standard optimal token danger".split(" ");

/** @type {{ figure(sketch: Uint8Array, frame: object): PlotlyFigure }} */
let plotter;
/** @type {Promise<unknown> | undefined} */
let loading;

/** @param {string} name */
const beside = (name) => new URL(name, import.meta.url).href;

async function loadPlotter() {
  const module_or_path = fetch(beside("gtbr-plotter_bg.wasm"));
  const module = await import(beside("gtbr-plotter.js"));
  await module.default({ module_or_path });
  plotter = module;
}

/** Fetches plotly.js and the plotter, once. After a failure, each draw fails in turn and says so. */
export function load() {
  loading ??= Promise.allSettled([import(beside("plotly.min.js")), loadPlotter()]);
  return loading;
}

/**
 * @param {Uint8Array} sketch
 * @param {HTMLElement} element
 * @param {object} [changes] to the frame, for a saved image
 * @returns {PlotlyFigure}
 */
export function toPlotly(sketch, element, changes) {
  const style = getComputedStyle(element);
  const colors = COLORS.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]);
  return plotter.figure(sketch, {
    width: element.clientWidth,
    height: element.clientHeight,
    fontFamily: style.fontFamily,
    fontSize: parseFloat(style.fontSize),
    isTouched: matchMedia("(pointer: coarse)").matches,
    colors: Object.fromEntries(colors),
    ...changes,
  });
}
