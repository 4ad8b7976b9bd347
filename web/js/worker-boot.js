// Starts the worker. A failure must reach the page as an error event, which a rejection is not.

import(new URL("worker.js", import.meta.url).href)
  .then((worker) => worker.default())
  .catch(reportError);
