// Starts the worker of this name. A failure must reach the page as an error event, which a rejection is not.

import(new URL("worker.js", import.meta.url).href)
  .then((worker) => worker.default().then(() => worker.start(self.name)))
  .catch(reportError);

// After a crash, the answer to the next job could pass for that of the one that crashed.
addEventListener("error", () => (self.onmessage = null));
