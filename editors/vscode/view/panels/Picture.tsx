import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";

import type { Diagram } from "../../src/protocol";
import { Canvas } from "../drawing/Canvas";
import { canFold, defaultOptions, figureOf, type Moment, type Options } from "../drawing/figure";
import { Switch } from "./Button";

interface PictureProps {
  diagram: Diagram;
  moment: Moment | undefined;
  /** Each subject keeps its own options, and each of its variants its own zoom. */
  subject: string;
  variant: string;
  caption: string;
}

/** A diagram, with the options that change only how it is drawn. */
export function Picture({ diagram, moment, subject, variant, caption }: PictureProps): JSX.Element {
  const [chosen, setChosen] = useState<Record<string, Partial<Options>>>({});
  const { folded, symbols } = { ...defaultOptions(diagram), ...chosen[subject] };
  const choose = (change: Partial<Options>): void =>
    setChosen({ ...chosen, [subject]: { ...chosen[subject], ...change } });
  const figure = useMemo(
    () => figureOf(diagram, { folded, symbols }, moment),
    [diagram, moment, folded, symbols],
  );
  return (
    <Canvas figure={figure} subject={JSON.stringify([subject, variant, folded])} caption={caption}>
      {diagram.kind === "arena" && diagram.edges.length > 0 && (
        <Switch
          label="Symbols"
          title="Show what each link can carry"
          on={symbols}
          onChange={(on) => choose({ symbols: on })}
        />
      )}
      {canFold(diagram) && (
        <Switch
          label="Fold"
          title="Draw each class, or group in step, as one box, without merging anything"
          on={folded}
          onChange={(on) => choose({ folded: on })}
        />
      )}
      {figure.arrows.some(({ carries, carriesBack }) => carries || carriesBack) && (
        <span class="legend key carrying">heard in the next step</span>
      )}
      {figure.boxes.some(({ changed }) => changed) && (
        <span class="legend key changed">changed in this step</span>
      )}
    </Canvas>
  );
}
