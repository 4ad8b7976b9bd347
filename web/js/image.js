// Saves a plot as an image for a paper or a slide.

import { download } from "./browser.js";
import { load, toPlotly } from "./figure.js";
import { plots } from "./plot.js";

/**
 * Paper is white, whatever the screen's theme. The theme is back before anything is painted.
 * @template T
 * @param {() => T} measure
 */
function inLightTheme(measure) {
  const { dataset } = document.documentElement;
  const { theme } = dataset;
  if (theme === "light") return measure();
  dataset.theme = "light";
  try {
    return measure();
  } finally {
    dataset.theme = theme;
  }
}

/**
 * The start and the length of each stretch of equal neighbours among `count` things.
 * @param {number} count
 * @param {(index: number) => unknown} valueAt
 */
function runs(count, valueAt) {
  const starts = [...Array(count).keys()].filter((at) => !at || valueAt(at) !== valueAt(at - 1));
  return starts.map((start, index) => [start, (starts[index + 1] ?? count) - start]);
}

/**
 * plotly.js paints a heat map as a small bitmap, which most viewers blur. This gives its cells.
 * @param {SVGImageElement} bitmap
 */
async function cells(bitmap) {
  const pixels = await createImageBitmap(await (await fetch(bitmap.href.baseVal)).blob());
  const { width, height } = pixels;
  const canvas = /** @type {OffscreenCanvasRenderingContext2D} */ (
    new OffscreenCanvas(width, height).getContext("2d")
  );
  canvas.drawImage(pixels, 0, 0);
  const { data } = canvas.getImageData(0, 0, width, height);
  /** @type {(x: number, y: number) => Uint8ClampedArray} */
  const from = (x, y) => data.subarray(4 * (y * width + x), 4 * (y + 1) * width);

  const group = document.createElementNS("http://www.w3.org/2000/svg", "g");
  const [left, top, across, down] = [bitmap.x, bitmap.y, bitmap.width, bitmap.height].map(
    (length) => length.baseVal.value,
  );
  const scale = `${across / width} ${down / height}`;
  group.setAttribute("transform", `translate(${left} ${top}) scale(${scale})`);
  group.setAttribute("shape-rendering", "crispEdges");
  for (const [y, rows] of runs(height, (y) => from(0, y).join())) {
    const color = (/** @type {number} */ x) => from(x, y).subarray(0, 3).join();
    for (const [x, columns] of runs(width, color)) {
      const cell = document.createElementNS(group.namespaceURI, "rect");
      const attributes = { x, y, width: columns, height: rows, fill: `rgb(${color(x)})` };
      for (const [name, value] of Object.entries(attributes)) cell.setAttribute(name, `${value}`);
      const isPainted = from(x, y)[3] > 0;
      if (isPainted) group.append(cell);
    }
  }
  return group;
}

/**
 * @param {Blob} image
 * @param {string} address
 */
async function finishSvg(image, address) {
  const svg = new DOMParser().parseFromString(await image.text(), "image/svg+xml").documentElement;
  for (const bitmap of svg.querySelectorAll("image")) bitmap.replaceWith(await cells(bitmap));
  // The address as drawn is broken into lines, so the description has it whole.
  const description = document.createElementNS(svg.namespaceURI, "desc");
  svg.prepend(Object.assign(description, { textContent: address }));
  return new XMLSerializer().serializeToString(svg);
}

/**
 * @param {HTMLElement} element
 * @param {string} file ends in .svg or .png
 * @param {string} title
 * @param {string} proviso
 * @param {string} address
 */
export async function saveImage(element, file, title, proviso, address) {
  const plot = plots.get(element);
  if (!plot?.figure) return;
  const { figure: present } = plot;
  try {
    const frame = { width: 900, height: 460, fontSize: 14, heading: { title, proviso, address } };
    const figure = inLightTheme(() => toPlotly(present, element, frame));
    const { width, height } = figure.layout;
    const [format, scale] = file.endsWith(".svg") ? ["svg", 1] : ["png", 2];
    await load();
    const url = await Plotly.toImage(figure, { format, width, height, scale });
    const image = await (await fetch(url)).blob();
    download(file, format === "svg" ? await finishSvg(image, address) : image);
  } catch (error) {
    console.error("A plot could not be saved.", error);
    plot.onDrawn(true);
  }
}
