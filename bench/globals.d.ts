/** In the measured page. */
declare const probes: ReturnType<typeof import("./probes.js").installProbes>;
