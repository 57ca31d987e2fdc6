import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";

import type { Scene } from "../../src/diagram/messages";
import type { Attractors } from "../../src/protocol";
import { AttractorTable } from "../chart/AttractorTable";
import { printable } from "../words";
import { NoticeBar, omissions, ResultHeader } from "./bars";
import { Switch } from "./Button";
import { Changes } from "./Changes";
import { Choice } from "./Choice";
import { Picture } from "./Picture";
import { allowsMotion, PlaybackControls, usePlayback } from "./playback";

/** With more rows than this, those that tell no two states apart can be hidden. */
const MANY_ROWS = 12;

export function AttractorView(props: { scene: Scene; result: Attractors }): JSX.Element {
  const { scene, result } = props;
  const { title, note, diagram, attractors, symbols, allSymbols = symbols } = result;
  const [wanted, setWanted] = useState(0);
  const [onlyVarying, setOnlyVarying] = useState(false);
  const chosen = Math.min(wanted, attractors.length - 1);
  const { moments = [], cycle = false, size = "" } = attractors[chosen] ?? {};
  const loops = cycle && moments.length > 1 && size === String(moments.length);
  const playback = usePlayback(Math.max(moments.length, 1), loops ? 0 : null, false);
  const { at, previous } = playback;
  // Only in a cycle does one listed state lead to the next.
  const before = cycle ? moments[previous]?.states : undefined;
  const moment = useMemo(() => {
    const states = moments[at]?.states;
    return states && { states, before };
  }, [moments, at, before]);
  const select = (attractor: number, moment?: number): void => {
    setWanted(attractor);
    if (moment === undefined && attractors[attractor]?.cycle && allowsMotion()) playback.play(0);
    else playback.go(moment ?? 0, false);
  };
  const label = `State ${at + 1} of ${size}`;

  return (
    <>
      <ResultHeader>
        <h1 class="wrapping">{printable(title)}</h1>
        {note && <p class="summary">{printable(note)}</p>}
      </ResultHeader>
      <main>
        <NoticeBar notice={scene.notice} />
        <Picture
          {...{ diagram, moment }}
          subject={scene.subject}
          variant="attractors"
          caption={`${printable(title)}${moment ? `. Attractor ${chosen + 1}. ${label}` : ""}`}
        />
      </main>
      {diagram.cut && <p class="omission">{omissions(diagram)}</p>}
      {moment && (
        <section class="steps charted" aria-label="Attractors">
          <PlaybackControls {...{ playback, label }}>
            <Changes {...{ diagram, moment }} inputs={moments[at]?.inputs ?? []} />
            {!cycle && moments.length > 1 && "The states are in no order."}
          </PlaybackControls>
          <div class="questions">
            <div class="question">
              <Choice
                label="Attractor"
                options={attractors.map(({ summary }, index) => `${index + 1}: ${summary}`)}
                picked={chosen}
                onPick={select}
              />
            </div>
            {allSymbols.length > MANY_ROWS && (
              <Switch
                label="Differences"
                title="Hide what is emitted in every listed state, or in none"
                on={onlyVarying}
                onChange={setOnlyVarying}
              />
            )}
          </div>
          <AttractorTable {...{ result, onlyVarying, chosen, at }} onSelect={select} />
        </section>
      )}
    </>
  );
}
