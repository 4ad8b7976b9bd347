// Draws figures with plotly.js, which is fetched only once there is something to draw.
// Plots in view are drawn first and together. The rest get a task each, so that input gets in between.

import { download } from "./browser.js";
import { load, toPlotly } from "./figure.js";
import { redraw } from "./redraw.js";

/**
 * @typedef {object} Plot
 * @property {Uint8Array} [sketch]
 * @property {(x: number, y: number, tag?: number) => void} onPick
 * @property {(failed: boolean) => void} onDrawn
 * @property {boolean} [listening]
 */

const PATIENCE_MS = 30;
/** No further plot joins a task that has run for this long. */
const TASK_MS = 35;

/** @type {Map<HTMLElement, Plot>} */
const plots = new Map();
/** @type {Set<HTMLElement>} */
const outdated = new Set();
let isDrawing = false;

/** @param {HTMLElement} element */
async function render(element) {
  const plot = plots.get(element);
  outdated.delete(element);
  if (!plot?.sketch) return;
  try {
    const graph = await redraw(element, toPlotly(plot.sketch, element));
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
  if (!plots.get(element)?.sketch) return;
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
 * @param {Uint8Array} sketch
 */
export function draw(element, sketch) {
  const plot = plots.get(element);
  if (plot) plot.sketch = sketch;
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
 * The address as drawn is broken into lines, so an SVG file also has it whole, as its description.
 * @param {Blob} image
 * @param {string} address
 * @returns {Promise<string>}
 */
async function described(image, address) {
  const svg = new DOMParser().parseFromString(await image.text(), "image/svg+xml").documentElement;
  const description = document.createElementNS(svg.namespaceURI, "desc");
  svg.prepend(Object.assign(description, { textContent: address }));
  return new XMLSerializer().serializeToString(svg);
}

/**
 * @param {HTMLElement} element
 * @param {string} name
 * @param {"svg" | "png"} format
 * @param {string} title
 * @param {string} address
 */
export async function save(element, name, format, title, address) {
  const plot = plots.get(element);
  if (!plot?.sketch) return;
  try {
    await load();
    const frame = { width: 900, height: 460, fontSize: 14, heading: { title, address } };
    const figure = toPlotly(plot.sketch, element, frame);
    const { width, height } = figure.layout;
    const scale = format === "png" ? 2 : 1;
    const url = await Plotly.toImage(figure, { format, width, height, scale });
    const image = await (await fetch(url)).blob();
    download(`${name}.${format}`, format === "svg" ? await described(image, address) : image);
  } catch (error) {
    console.error("A plot could not be saved.", error);
    plot.onDrawn(true);
  }
}
