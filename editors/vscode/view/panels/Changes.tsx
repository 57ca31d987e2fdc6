import type { JSX } from "preact";

import type { Diagram } from "../../src/protocol";
import type { Moment } from "../drawing/figure";
import { list, set } from "../words";

const MAX_NAMED = 3;

interface ChangesProps {
  diagram: Diagram;
  moment: Moment;
  inputs: string[];
}

/** The step that led to a moment, in words. */
export function Changes({
  diagram,
  moment: { states, before },
  inputs,
}: ChangesProps): JSX.Element {
  const changes = diagram.nodes.flatMap(({ name }, node) => {
    const [from, to] = [before?.[node]?.state, states[node]?.state];
    return from === undefined || from === to ? [] : `${name} goes to ${to ?? ""}`;
  });
  return (
    <>
      {inputs.length > 0 && (
        <>
          On <code class="outside">{set(inputs)}</code>.{" "}
        </>
      )}
      {changes.length > 0 && `${list(changes, changes.length, MAX_NAMED)}. `}
      {before && changes.length === 0 && !diagram.cut && "No node changes. "}
    </>
  );
}
