// What the page's scripts find in their global scope.

/** The part of plotly.js that is used. */
declare const Plotly: {
  react(element: HTMLElement, data: object[], layout: object, config: object): Promise<PlotlyGraph>;
  purge(element: HTMLElement): void;
  toImage(figure: PlotlyFigure, options: object): Promise<string>;
};

interface PlotlyFigure {
  data: object[];
  layout: { width: number; height: number };
}

/** The page's way from a frame to the figure that fills it. It lasts until the plot's next one. */
type Figure = (frame: object) => PlotlyFigure;

/** An element that has been drawn in. */
interface PlotlyGraph extends HTMLElement {
  on(
    event: "plotly_click",
    listener: (click: { points: { x: number; y: number; customdata?: number }[] }) => void,
  ): void;
}

/** Written into the service worker by the build. */
declare const RELEASE: { folder: string; files: string[] };
