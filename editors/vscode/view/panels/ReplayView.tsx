import type { JSX } from "preact";
import { useMemo } from "preact/hooks";

import type { Scene } from "../../src/diagram/messages";
import type { Counterexample } from "../../src/protocol";
import { signalsOfRun } from "../chart/signals";
import { TimingChart } from "../chart/TimingChart";
import { send } from "../host";
import { printable } from "../words";
import { NoticeBar, omissions, ResultHeader } from "./bars";
import { Button, Icon } from "./Button";
import { Changes } from "./Changes";
import { Picture } from "./Picture";
import { PlaybackControls, usePlayback } from "./playback";

export function ReplayView({ scene, run }: { scene: Scene; run: Counterexample }): JSX.Element {
  const { title, conclusion, diagram, moments, firstMoment } = run;
  const last = moments.length - 1;
  const loop = run.loop === null || run.loop < firstMoment ? null : run.loop - firstMoment;
  const playback = usePlayback(moments.length, loop, true);
  const { at, previous, looped } = playback;
  const before = moments[previous]?.states;
  const moment = useMemo(() => ({ states: moments[at]?.states ?? [], before }), [run, at, before]);
  const signals = useMemo(() => signalsOfRun(run), [run]);
  const number = firstMoment + at;
  const label = number === 0 && !looped ? "Start" : `Step ${number} of ${firstMoment + last}`;

  return (
    <>
      <ResultHeader>
        <h1 class="wrapping fails">
          <Icon name="close" /> {printable(title)}
        </h1>
        <p class="summary">{printable(conclusion)}</p>
      </ResultHeader>
      <main>
        <NoticeBar notice={scene.notice} />
        <Picture
          {...{ diagram, moment }}
          subject={scene.subject}
          variant="replay"
          caption={`${printable(title)}. ${label}`}
        />
      </main>
      <OmittedPart run={run} />
      <section class="steps charted" aria-label="The failing run">
        <PlaybackControls
          {...{ playback, label }}
          buttons={
            firstMoment === 0 &&
            !diagram.cut && (
              <Button
                icon="branch"
                title="Step on from here, with inputs of your own"
                disabled={scene.notice !== null}
                onClick={() => send({ type: "stepFrom", moment: at })}
              />
            )
          }
        >
          <Changes {...{ diagram, moment }} inputs={moments[at]?.inputs ?? []} />
          {at === last && run.stuck && "The arena is stuck."}
          {at === last && !run.stuck && run.loop !== null && `Step ${run.loop} follows again.`}
        </PlaybackControls>
        <TimingChart
          {...{ signals, firstMoment, loop }}
          columns={moments.length}
          current={at}
          fault={run.fault - firstMoment}
          onSelect={playback.go}
        />
      </section>
    </>
  );
}

function OmittedPart({ run }: { run: Counterexample }): JSX.Element | null {
  const early = run.firstMoment > 0 ? `The run is shown from step ${run.firstMoment}.` : "";
  const text = `${omissions(run.diagram)} ${early}`.trim();
  return text ? <p class="omission">{text}</p> : null;
}
