// What the page's scripts find in their global scope.

/** The part of plotly.js that is used. */
declare const Plotly: {
  react(element: HTMLElement, data: object[], layout: object, config: object): Promise<PlotlyGraph>;
  redraw(graph: PlotlyGraph): Promise<PlotlyGraph>;
  purge(element: HTMLElement): void;
  toImage(figure: PlotlyFigure, options: object): Promise<string>;
};

type PlotlyTrace = Record<string, unknown> & { x: unknown[]; y: unknown[] };

interface PlotlyFigure {
  data: PlotlyTrace[];
  layout: { width: number; height: number };
}

/** An element that has been drawn in. It holds its figure as given, and with every default. */
interface PlotlyGraph extends HTMLElement, PlotlyFigure {
  _fullData: PlotlyTrace[];
  _fullLayout: { _skipDefaults?: boolean };
  on(
    event: "plotly_click",
    listener: (click: { points: { x: number; y: number; customdata?: number }[] }) => void,
  ): void;
}

/** Written into the service worker by the build. */
declare const RELEASE: { folder: string; files: string[] };
