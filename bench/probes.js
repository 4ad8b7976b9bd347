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

  /** @type {(isDone: () => unknown) => Promise<void>} */
  const until = (isDone) =>
    new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        // Later in the same task, the page may still mark more as outdated.
        if (isDone()) setTimeout(() => isDone() && resolve(observer.disconnect()));
      });
      observer.observe(document, { subtree: true, attributes: true, childList: true });
      if (isDone()) resolve(observer.disconnect());
    });
  const outdated = () => [...document.querySelectorAll("#splash, .stale, [aria-busy]")];
  const isInView = (/** @type {Element} */ it) => it.getBoundingClientRect().top < innerHeight;

  const probes = {
    settled: () => until(() => outdated().length === 0),

    /** @type {(input: Element, value: number) => Promise<number>} */
    async enter(input, value) {
      const started = performance.now();
      const hasBegun = new Promise((resolve) => setTimeout(resolve));
      Object.assign(input, { value }).dispatchEvent(new Event("input", { bubbles: true }));
      await hasBegun;
      await until(() => !outdated().some(isInView));
      return performance.now() - started;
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
