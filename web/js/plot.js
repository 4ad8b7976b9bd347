// Draws figures with plotly.js, which is fetched only once there is something to draw.
// Each plot is drawn in a task of its own, those in view first, so that new input gets in between.

import { download } from "./browser.js";
import { plain, toPlotly } from "./figure.js";

/**
 * @typedef {object} Plot
 * @property {import("./figure.js").Figure} [figure]
 * @property {(x: number, y: number, tag?: number) => void} onPick
 * @property {(failed: boolean) => void} onDrawn
 * @property {boolean} [listening]
 */

const CONFIG = {
  displayModeBar: false,
  showTips: false,
  showAxisDragHandles: false,
  typesetMath: false,
};
const PATIENCE_MS = 30;

/** @type {Map<HTMLElement, Plot>} */
const plots = new Map();
/** @type {Set<HTMLElement>} */
const outdated = new Set();
/** @type {Promise<void> | undefined} */
let loading;
let isDrawing = false;

/** @returns {Promise<void>} */
function loadPlotly() {
  loading ??= new Promise((resolve) => {
    const src = new URL("plotly-cartesian.min.js", import.meta.url).href;
    // After a failure, each draw fails in turn and says so.
    const done = () => resolve();
    const script = Object.assign(document.createElement("script"), { src });
    document.head.append(Object.assign(script, { onload: done, onerror: done }));
  });
  return loading;
}

/** @param {HTMLElement} element */
async function render(element) {
  const plot = plots.get(element);
  outdated.delete(element);
  if (!plot?.figure) return;
  try {
    const { data, layout } = toPlotly(plot.figure, element);
    const graph = await Plotly.react(element, data, layout, CONFIG);
    if (!plots.has(element)) return;
    if (!plot.listening) {
      plot.listening = true;
      graph.on("plotly_click", ({ points: [at] }) => plot.onPick(at.x, at.y, at.customdata));
    }
    plot.onDrawn(false);
  } catch {
    if (plots.has(element)) plot.onDrawn(true);
  }
  if (!outdated.has(element)) element.removeAttribute("aria-busy");
}

/**
 * @param {HTMLElement} element
 * @returns {boolean}
 */
function isInView(element) {
  const { top, height } = element.getBoundingClientRect();
  const middle = top + height / 2;
  return middle > 0 && middle < innerHeight;
}

/** Unlike a timer, a message is not held back by 4 ms or in a hidden tab. */
function nextTask() {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

/** Answers come in quick succession, and drawing the first would hold up the requests for the rest. */
async function otherAnswers() {
  const deadline = performance.now() + PATIENCE_MS;
  while (document.querySelector(".plot[data-stale]") && performance.now() < deadline) {
    await new Promise((resolve) => setTimeout(resolve));
  }
}

async function renderOutdated() {
  if (isDrawing) return;
  isDrawing = true;
  await loadPlotly();
  await otherAnswers();
  while (outdated.size > 0) {
    await render([...outdated].find(isInView) ?? [...outdated][0]);
    await nextTask();
  }
  isDrawing = false;
}

/** @param {HTMLElement} element */
function outdate(element) {
  if (!plots.get(element)?.figure) return;
  element.setAttribute("aria-busy", "true");
  outdated.add(element);
  renderOutdated();
}

const sizes = new ResizeObserver((entries) => {
  for (const { target } of entries) outdate(/** @type {HTMLElement} */ (target));
});
new MutationObserver(() => [...plots.keys()].forEach(outdate)).observe(document.documentElement, {
  attributeFilter: ["data-theme"],
});
// Printing does not wait for observers, and plotly.js draws before it returns.
matchMedia("print").addEventListener("change", () => [...plots.keys()].forEach(render));

/**
 * @param {HTMLElement} element
 * @param {Plot["onPick"]} onPick
 * @param {Plot["onDrawn"]} onDrawn
 */
export function mount(element, onPick, onDrawn) {
  plots.set(element, { onPick, onDrawn });
  sizes.observe(element);
}

/**
 * @param {HTMLElement} element
 * @param {string} json
 */
export function draw(element, json) {
  const plot = plots.get(element);
  if (plot) plot.figure = JSON.parse(json);
  outdate(element);
}

/** @param {HTMLElement} element */
export function unmount(element) {
  if (plots.get(element)?.listening) Plotly.purge(element);
  plots.delete(element);
  outdated.delete(element);
  sizes.unobserve(element);
}

/**
 * @param {HTMLElement} element
 * @param {string} name
 * @param {"svg" | "png"} format
 * @param {string} title
 * @param {string} source
 */
export async function save(element, name, format, title, source) {
  const plot = plots.get(element);
  if (!plot?.figure) return;
  try {
    await loadPlotly();
    const { data, layout } = toPlotly(plot.figure, element);
    const subtitle = { text: plain(source.length > 100 ? `${source.slice(0, 99)}…` : source) };
    const margin = { l: 110, t: 110, r: 30 };
    const titled = { ...layout, title: { text: plain(title), subtitle }, margin };
    const size = { width: 900, height: 540, scale: format === "png" ? 2 : 1 };
    const url = await Plotly.toImage({ data, layout: titled }, { format, ...size });
    download(`${name}.${format}`, await (await fetch(url)).blob());
  } catch {
    plot.onDrawn(true);
  }
}
