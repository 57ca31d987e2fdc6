import { type JSX, render } from "preact";

import { printable } from "../words";
import { type Drawing, Graph } from "./Graph";
import { PAPER } from "./palette";
import { FAMILY, TITLE, widthOf } from "./text";

const MARGIN = 24;
const CAPTION_HEIGHT = 32;

export interface CaptionedDrawing extends Drawing {
  caption: string;
}

interface Chart {
  width: number;
  height: number;
  content: JSX.Element;
}

/** One SVG file with the drawings side by side and the chart below them, on white. */
export function exportSvg(drawings: CaptionedDrawing[], chart?: Chart): string {
  let width = MARGIN;
  const groups = drawings.map(({ figure, layout, caption }, index) => {
    const left = width;
    width += Math.ceil(Math.max(layout.width, widthOf(caption, TITLE))) + MARGIN;
    return (
      <g key={index} transform={`translate(${left} ${MARGIN + CAPTION_HEIGHT})`}>
        <text
          y={TITLE.size - CAPTION_HEIGHT}
          font-family={FAMILY}
          font-size={TITLE.size}
          font-weight={TITLE.weight}
          fill={PAPER.text}
        >
          {printable(caption)}
        </text>
        <Graph figure={figure} layout={layout} palette={PAPER} />
      </g>
    );
  });
  const tallest = Math.max(...drawings.map(({ layout }) => layout.height));
  const chartTop = Math.ceil(tallest) + CAPTION_HEIGHT + 2 * MARGIN;
  const height = chartTop + (chart ? chart.height + MARGIN : 0);
  width = Math.max(width, (chart?.width ?? 0) + 2 * MARGIN);

  const holder = document.createElement("div");
  render(
    <svg width={width} height={height} viewBox={`0 0 ${width} ${height}`}>
      <rect width={width} height={height} fill="#ffffff" />
      {groups}
      {chart && <g transform={`translate(${MARGIN} ${chartTop})`}>{chart.content}</g>}
    </svg>,
    holder,
  );
  const svg = new XMLSerializer().serializeToString(holder.firstElementChild ?? holder);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${svg}\n`;
}
