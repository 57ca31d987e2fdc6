import type { JSX } from "preact";

import type { Scene } from "../../src/diagram/messages";
import { send } from "../host";
import { printable } from "../words";
import { Button, Icon } from "./Button";

const ICONS = { holds: "check", fails: "close", unverified: "question" } as const;

export function Assertions({ scene }: { scene: Scene }): JSX.Element | null {
  const { list, isChecking } = scene.assertions;
  const isOutdated = scene.notice !== null;
  if (list.length === 0) {
    return isChecking ? <p class="omission legend">Checking the assertions…</p> : null;
  }
  return (
    <ul class="assertions" aria-label="Assertions" aria-busy={isChecking || isOutdated}>
      {list.map(({ text, verdict, caveat = null }, index) => (
        <li key={index} class={caveat === null ? verdict : "doubtful"}>
          <Icon name={caveat === null ? ICONS[verdict] : "warning"} />
          <Button
            title="Go to the assertion"
            onClick={() => send({ type: "revealAssertion", index })}
          >
            {printable(text)}
          </Button>
          <span class="outcome">{caveat === null ? verdict : `${verdict}. ${caveat}`}</span>
          {verdict === "fails" && (
            <Button
              kind="link"
              disabled={isOutdated}
              onClick={() => send({ type: "replay", index })}
            >
              Replay
            </Button>
          )}
        </li>
      ))}
    </ul>
  );
}
