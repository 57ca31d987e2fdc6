import { isDeepStrictEqual } from "node:util";

import type { Broken, RunNames, Simulation } from "../protocol";
import type { Picture, RunChange } from "./messages";
import { renamed } from "./renaming";
import { changeRun, type HandRun, unwound } from "./run";

export type Simulate = (run: HandRun) => Promise<Simulation | Broken | null>;

interface Played {
  /** In the names of the text that it was played on. */
  run: HandRun;
  simulation: Simulation;
}

/** Keeps a run made by hand. Only the user shortens it: an edit at most renames things in it. */
export class Stepping {
  /** Those that `run` is written in. */
  private names: RunNames | null | undefined;
  private shown: Played | undefined;
  /** Each waits until the run before it has been played. */
  private changes: RunChange[] = [];

  constructor(private run: HandRun) {}

  get arena(): string {
    return (this.shown?.run ?? this.run).arena;
  }

  change(change: RunChange): void {
    this.changes.push(change);
  }

  /** Null while the text lacks the arena. */
  async picture(simulate: Simulate): Promise<Picture | Broken | null> {
    for (;;) {
      this.applyOneChange();
      const played = await this.play(simulate);
      if (!played || "error" in played) {
        this.changes = [];
        return played;
      }
      const { run, simulation } = (this.shown = played);
      // Only a text that is known to follow all of the run replaces the one that it was made on.
      if (!this.names || (await this.isFollowed(played, simulate))) {
        [this.run, this.names] = [run, simulation.names];
      }
      if (this.changes.length === 0) return { mode: "step", simulation, steps: run.taken.length };
    }
  }

  /** Steps that were taken back need a request of their own, which only new names are worth. */
  private async isFollowed({ run, simulation }: Played, simulate: Simulate): Promise<boolean> {
    if (simulation.departure) return false;
    if (run.ahead.length === 1) return true;
    if (isDeepStrictEqual(simulation.names, this.names)) return false;
    const whole = await simulate(unwound(run));
    if (!whole || "error" in whole) return false;
    return !whole.departure && isDeepStrictEqual(whole.names, simulation.names);
  }

  private applyOneChange(): void {
    const { shown } = this;
    const change = shown && this.changes.shift();
    if (!change) return;
    this.run = changeRun(shown.run, change, shown.simulation);
    this.names = shown.simulation.names;
    this.shown = undefined;
  }

  /** The first answer tells the present names. If the run has others, it is played again. */
  private async play(simulate: Simulate): Promise<Played | Broken | null> {
    for (let { run } = this; ;) {
      const simulation = await simulate(run);
      if (!simulation || "error" in simulation) return simulation;
      const { names, diagram } = simulation;
      if (!this.names || !names) return { run: { ...run, arena: diagram.name }, simulation };
      const carried = renamed(this.run, this.names, names);
      if (isDeepStrictEqual(carried, run)) {
        return diagram.name === run.arena ? { run, simulation } : null;
      }
      run = carried;
    }
  }
}
