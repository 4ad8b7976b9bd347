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
  const outdated = () => [...document.querySelectorAll("#splash, [data-stale], [aria-busy]")];
  /** @type {(part: Element) => boolean} */
  const isInView = (part) => {
    const { top, height } = part.getBoundingClientRect();
    return top + height / 2 < innerHeight;
  };

  const probes = {
    async settled() {
      const isDone = () => outdated().length === 0;
      return isDone() ? performance.now() : whenDrawn(isDone);
    },

    /** @type {(input: Element, value: number) => Promise<number>} */
    async enter(input, value) {
      const started = performance.now();
      Object.assign(input, { value }).dispatchEvent(new Event("input", { bubbles: true }));
      return (await whenDrawn(() => !outdated().some(isInView))) - started;
    },

    /** The fastest round trip of the page's first request, which is for the headline. */
    async repeatFirstRequest(/** @type {number} */ runs) {
      const DONE = 2;
      let fastest = Infinity;
      for (let run = 0; run < runs; run++) {
        const started = performance.now();
        await new Promise((resolve) => {
          first.worker.onmessage = ({ data }) => data[0] === DONE && resolve(null);
          first.worker.postMessage(first.request);
        });
        fastest = Math.min(fastest, performance.now() - started);
      }
      return fastest;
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
