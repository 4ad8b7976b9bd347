// Draws figures with plotly.js, which is fetched only once there is something to draw.
// Plots in view are drawn first and together. The rest get a task each, so that input gets in between.

import { load, toPlotly } from "./figure.js";

/**
 * @typedef {object} Plot
 * @property {Figure} [figure]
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
/** No further plot joins a task that has run for this long. */
const TASK_MS = 35;

/** @type {Map<HTMLElement, Plot>} */
export const plots = new Map();
/** @type {Set<HTMLElement>} */
const outdated = new Set();
let isDrawing = false;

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
  } catch (error) {
    console.error("A plot could not be drawn.", error);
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
function otherAnswers() {
  return new Promise((resolve) => {
    const finish = () => {
      answers.disconnect();
      resolve(null);
    };
    const check = () => [...plots.keys()].some((it) => it.closest("[data-stale]")) || finish();
    const answers = new MutationObserver(check);
    answers.observe(document.body, { subtree: true, attributeFilter: ["data-stale"] });
    setTimeout(finish, PATIENCE_MS);
    check();
  });
}

async function renderOutdated() {
  if (isDrawing) return;
  isDrawing = true;
  await load();
  await otherAnswers();
  while (outdated.size > 0) {
    const deadline = performance.now() + TASK_MS;
    const inView = [...outdated].filter(isInView);
    for (const element of inView.length > 0 ? inView : [...outdated].slice(0, 1)) {
      if (performance.now() < deadline) await render(element);
    }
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
 * @param {Figure} figure
 */
export function draw(element, figure) {
  const plot = plots.get(element);
  if (plot) plot.figure = figure;
  outdate(element);
}

/** @param {HTMLElement} element */
export function unmount(element) {
  if (plots.get(element)?.listening) Plotly.purge(element);
  plots.delete(element);
  outdated.delete(element);
  sizes.unobserve(element);
}
