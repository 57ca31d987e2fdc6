import { hcl } from "d3-color";

export interface Palette {
  dark: boolean;
  background: string;
  text: string;
  edge: string;
  /** What the cursor touches. */
  accent: string;
  /** What happens in a step. */
  active: string;
}

/** For an exported picture, which must look right without the editor's theme. */
export const PAPER: Palette = {
  dark: false,
  background: "#ffffff",
  text: "#1f2328",
  edge: "#6e7781",
  accent: "#0969da",
  active: "#b35900",
};

export function themePalette(): Palette {
  const dark = !document.body.dataset["vscodeThemeKind"]?.endsWith("light");
  return {
    dark,
    background: "var(--vscode-editor-background)",
    text: dark ? "#e6e8eb" : PAPER.text,
    edge: dark ? "#7d848d" : PAPER.edge,
    accent: dark ? "#6cb6ff" : PAPER.accent,
    active: dark ? "#f2b03d" : PAPER.active,
  };
}

/** Ten classes in a row get hues at least 33° apart, and neighbors differ most. */
const HUE_STEP = 109;

/** All classes share one lightness, so that text contrasts equally with each. */
export function classColors(number: number, { dark }: Palette): { fill: string; line: string } {
  const hue = (250 + (number - 1) * HUE_STEP) % 360;
  const [fill, line] = dark
    ? [hcl(hue, 13, 21), hcl(hue, 40, 70)]
    : [hcl(hue, 10, 95), hcl(hue, 46, 44)];
  return { fill: fill.formatHex(), line: line.formatHex() };
}
