// Starts the worker of this name. A failure must reach the page as an error event, which a rejection is not.

import(new URL(`${self.name}.js`, import.meta.url).href)
  .then((worker) => worker.default())
  .catch(reportError);
