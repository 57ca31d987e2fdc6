import { printable } from "../words";

export interface Font {
  size: number;
  weight: number;
}

export const FAMILY = getComputedStyle(document.body).fontFamily;
export const TITLE: Font = { size: 13, weight: 600 };
export const NORMAL: Font = { size: 12, weight: 400 };
export const SMALL: Font = { size: 10.5, weight: 400 };
export const STRONG: Font = { ...SMALL, weight: 700 };
export const LINE_HEIGHT = 15;
export const MAX_TEXT_WIDTH = 210;

/** No label has room for more characters than this, so longer ones are cut before measuring. */
const MAX_CHARACTERS = 120;

const ruler = document.createElement("canvas").getContext("2d");

export function widthOf(text: string, { size, weight }: Font): number {
  if (!ruler) return text.length * size * 0.6;
  ruler.font = `${weight} ${size}px ${FAMILY}`;
  return ruler.measureText(text).width;
}

/** The text, cut with an ellipsis if it is wider than `room`. */
export function fitted(text: string, font: Font, room: number): string {
  const whole = printable(text.slice(0, MAX_CHARACTERS));
  if (widthOf(whole, font) <= room) return whole;
  const characters = Array.from(new Intl.Segmenter().segment(whole), ({ segment }) => segment);
  while (characters.length > 0 && widthOf(`${characters.join("")}…`, font) > room) characters.pop();
  return `${characters.join("")}…`;
}
