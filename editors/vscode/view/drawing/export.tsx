import { render } from "preact";

import { printable } from "../words";
import { type Drawing, Graph } from "./Graph";
import { PAPER } from "./palette";
import { FAMILY, TITLE, widthOf } from "./text";

const MARGIN = 24;
const CAPTION_HEIGHT = 32;

export interface CaptionedDrawing extends Drawing {
  caption: string;
}

/** One SVG file with the drawings side by side, on white. */
export function exportSvg(drawings: CaptionedDrawing[]): string {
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
  const height = Math.ceil(tallest) + CAPTION_HEIGHT + 2 * MARGIN;

  const holder = document.createElement("div");
  render(
    <svg width={width} height={height} viewBox={`0 0 ${width} ${height}`}>
      <rect width={width} height={height} fill="#ffffff" />
      {groups}
    </svg>,
    holder,
  );
  const svg = new XMLSerializer().serializeToString(holder.firstElementChild ?? holder);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${svg}\n`;
}
