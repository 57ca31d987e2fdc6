import type { ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { Button } from "./Button";
import { StepControls } from "./controls";

/** A step takes this long, or less so that the whole run takes no longer than `PLAY_MS`. */
const STEP_MS = 900;
const PLAY_MS = 12_000;

export interface Playback {
  at: number;
  last: number;
  loop: number | null;
  /** Whether the run has come round its loop to this moment. */
  looped: boolean;
  /** The moment before, or -1. */
  previous: number;
  isPlaying: boolean;
  /** Pauses there. */
  go: (to: number, looped?: boolean) => void;
  play: (from: number) => void;
}

/** A place in a run of `length` moments, of which `loop` follows the last. */
export function usePlayback(length: number, loop: number | null, playsAtOnce: boolean): Playback {
  const [state, setState] = useState({
    at: 0,
    looped: false,
    plays: playsAtOnce && allowsMotion(),
  });
  const last = length - 1;
  const at = Math.min(state.at, last);
  const looped = state.looped && at === loop;
  const isPlaying = state.plays && at < last;
  useEffect(() => {
    if (!isPlaying) return undefined;
    const advance = (): void => setState({ at: at + 1, looped: false, plays: at + 1 < last });
    const timer = setTimeout(advance, Math.min(STEP_MS, PLAY_MS / length));
    return (): void => clearTimeout(timer);
  }, [state, length]);
  return {
    ...{ at, last, loop, looped, isPlaying },
    previous: looped ? last : at - 1,
    go: (to, looped = at === last && to === loop) => setState({ at: to, looped, plays: false }),
    play: (from) => setState({ at: from, looped: false, plays: true }),
  };
}

export function allowsMotion(): boolean {
  return !document.body.matches(".vscode-reduce-motion, .vscode-using-screen-reader");
}

interface PlaybackControlsProps {
  playback: Playback;
  label: string;
  buttons?: ComponentChildren;
  children?: ComponentChildren;
}

export function PlaybackControls(props: PlaybackControlsProps): JSX.Element {
  const { at, last, loop, previous, looped, isPlaying, go, play } = props.playback;
  return (
    <StepControls
      label={looped ? `${props.label}, again` : props.label}
      canGoBack={previous >= 0}
      canAdvance={at < last || loop !== null}
      onFirst={() => go(0, false)}
      onBack={() => go(previous, false)}
      onNext={() => go(at < last ? at + 1 : (loop ?? at))}
      buttons={
        <>
          <Button
            icon={isPlaying ? "pause" : "play"}
            title={isPlaying ? "Pause" : "Play"}
            disabled={last === 0}
            onClick={() => (isPlaying ? go(at) : play(at < last ? at : 0))}
          />
          {props.buttons}
        </>
      }
    >
      {props.children}
    </StepControls>
  );
}
