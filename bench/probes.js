// The clocks that run inside the page, so that no trip to the browser is part of a time.

export function installProbes() {
  let longestTask = 0;
  new PerformanceObserver((tasks) => {
    longestTask = Math.max(longestTask, ...tasks.getEntries().map(({ duration }) => duration));
  }).observe({ type: "longtask" });

  /** @type {{ worker: Worker, request: unknown }} */
  let first;
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (/** @type {unknown} */ request) {
    first ??= { worker: this, request };
    post.call(this, request);
  };

  /** @type {(isDone: () => boolean) => Promise<number>} */
  const whenDrawn = (isDone) =>
    new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (!isDone()) return;
        observer.disconnect();
        resolve(performance.now());
      });
      observer.observe(document, { subtree: true, attributeFilter: ["aria-busy"] });
    });
  let pressed = { x: 0, y: 0 };
  addEventListener("pointerdown", ({ x, y }) => (pressed = { x, y }));

  // A long search for the best regulator waits for a drag to end, so only plots are waited for.
  const outdated = () => [...document.querySelectorAll("#splash, .plot[data-stale], [aria-busy]")];
  /** @type {(part: Element) => boolean} */
  const isInView = (part) => {
    const { top, height } = part.getBoundingClientRect();
    return top + height / 2 < innerHeight;
  };
  const plotsInView = () =>
    /** @type {PlotlyGraph[]} */ ([...document.querySelectorAll(".plot .canvas")].filter(isInView));

  /**
   * Gives a field a value, or drags a handle that the mouse holds to so many pixels above it.
   * @type {(control: Element, value: number) => void}
   */
  const setValue = (control, value) => {
    const move = { bubbles: true, clientX: pressed.x, clientY: pressed.y - value };
    if (control instanceof HTMLInputElement) {
      Object.assign(control, { value }).dispatchEvent(new Event("input", move));
    } else {
      control.dispatchEvent(new PointerEvent("pointermove", { ...move, pointerType: "mouse" }));
    }
  };
  /** @type {Map<number, Map<HTMLElement, [object[], object, object]>>} */
  const recorded = new Map();

  const probes = {
    async settled() {
      const isDone = () => outdated().length === 0;
      return isDone() ? performance.now() : whenDrawn(isDone);
    },

    /**
     * The time from a new value until the plots in view are redrawn.
     * @type {(input: Element, value: number) => Promise<number>}
     */
    async enter(input, value) {
      // Found beforehand, since searching and measuring the page would add to the time.
      const plots = plotsInView();
      if (plots.length === 0) throw new Error("No plot is in view.");
      const started = performance.now();
      setValue(input, value);
      const isDone = () => !plots.some((plot) => plot.closest("[data-stale], [aria-busy]"));
      return (await whenDrawn(isDone)) - started;
    },

    /**
     * How many frames after the one that has a new value both the headline and the drawing show it.
     * @type {(input: Element, value: number, ids?: string[]) => Promise<number>}
     */
    async framesToFollow(input, value, ids = ["utility-bits", "regulator-picture"]) {
      const parts = () =>
        ids.map((id) => {
          const part = document.querySelector(`[data-testid=${id}]`);
          if (!part) throw new Error(`The page has no ${id}.`);
          return part;
        });
      const before = parts().map((part) => part.textContent);
      const hasFollowed = () =>
        parts().every((it, at) => it.textContent !== before[at] && !it.closest("[data-stale]"));
      await new Promise(requestAnimationFrame);
      setValue(input, value);
      let frames = 0;
      for (; !hasFollowed(); frames++) await new Promise(requestAnimationFrame);
      return frames;
    },

    /**
     * Enters a value, and keeps the figures that the plots in view are given for it.
     * @type {(input: Element, value: number) => Promise<void>}
     */
    async record(input, value) {
      const { react } = Plotly;
      const calls = new Map();
      Plotly.react = (element, ...figure) => {
        if (isInView(element)) calls.set(element, structuredClone(figure));
        return react(element, ...figure);
      };
      await probes.enter(input, value);
      await probes.settled();
      Plotly.react = react;
      recorded.set(value, calls);
    },

    /** The time that plotly.js alone takes to draw the figures that were kept for `value`. */
    async replay(/** @type {number} */ value) {
      const calls = [...(recorded.get(value) ?? [])].map(([element, figure]) => {
        const copy = structuredClone(figure);
        return () => Plotly.react(element, ...copy);
      });
      const started = performance.now();
      for (const call of calls) await call();
      return performance.now() - started;
    },

    /** Opens each view in turn. */
    async changeViews(/** @type {number} */ changes) {
      for (let change = 0; change < changes; change++) {
        /** @type {NodeListOf<HTMLElement>} */
        const tabs = document.querySelectorAll(".top nav a");
        tabs[(change * 13 + Math.floor(change / 7)) % tabs.length].click();
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
    },

    /** The memory of the page's own WebAssembly. */
    async wasmBytes() {
      const boot = /** @type {HTMLScriptElement} */ (document.querySelector("script[type=module]"));
      const page = await import(new URL("page.js", boot.src).href);
      return (await page.default()).memory.buffer.byteLength;
    },

    /** The times of round trips of the page's first request, which is for the headline. */
    async repeatFirstRequest(/** @type {number} */ runs) {
      const DONE = 2;
      const times = [];
      for (let run = 0; run < runs; run++) {
        const started = performance.now();
        await new Promise((resolve) => {
          first.worker.onmessage = ({ data }) => data[0] === DONE && resolve(null);
          first.worker.postMessage(first.request);
        });
        times.push(performance.now() - started);
      }
      return times;
    },

    takeLongestTask() {
      const longest = longestTask;
      longestTask = 0;
      return longest;
    },
  };
  Object.assign(globalThis, { probes });
  return probes;
}
