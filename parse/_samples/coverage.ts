/** The alternatives that no sample has taken yet, and the shortest way to each. */

import type { Random } from "./random.ts";
import { type Step, writtenItems } from "./steps.ts";

/** An alternative is given up after this many tries, since a restriction may rule it out. */
const MAX_TRIES = 24;

interface Place {
  /** The step before it on the shortest way from the root. */
  readonly parent: Step | undefined;
  /** The length of the least text around it on that way. */
  readonly around: number;
  /** The number of open alternatives whose ways lead through it. */
  open: number;
}

/** The steps from the root to an alternative, and the length of the least text that takes them. */
export interface Way {
  readonly steps: readonly Step[];
  readonly least: number;
}

export class Coverage {
  readonly #places = new Map<Step, Place>();
  /** The open alternatives, each with the tries that it has had. */
  readonly #open = new Map<Step, number>();
  /** The last is the next to be sought. */
  readonly #agenda: Step[];
  /** The alternatives that the text being drawn has closed, with their tries. */
  readonly #taken: [Step, number][] = [];

  constructor(root: Step, maxLength: number, random: Random) {
    const places = this.#places.set(root, { parent: undefined, around: 0, open: 0 });
    const pending = new Set([root]);
    for (const parent of pending) {
      pending.delete(parent);
      for (const item of writtenItems(parent)) {
        const beside = parent.kind === "sequence" || parent.kind === "loop";
        const around = places.get(parent)!.around + (beside ? parent.least - item.least : 0);
        const shorter = around < (places.get(item)?.around ?? Infinity);
        if (!shorter || around + item.least > maxLength) continue;
        places.set(item, { parent, around, open: 0 });
        pending.add(item);
      }
    }
    const alternatives = [...places].filter(([, { parent }]) => parent?.kind === "choice");
    this.#agenda = random.shuffled(alternatives.map(([step]) => step));
    for (const step of this.#agenda) this.#reopen(step, 0);
  }

  /** The way to an open alternative, if one is left. It counts as a try. */
  nextWay(): Way | undefined {
    for (let goal; (goal = this.#agenda.at(-1)); this.#agenda.pop()) {
      const tries = this.#open.get(goal);
      if (tries === undefined) continue;
      if (tries === MAX_TRIES) {
        this.#close(goal);
        continue;
      }
      this.#open.set(goal, tries + 1);
      const least = this.#places.get(goal)!.around + goal.least;
      return { steps: [...this.#upFrom(goal)].reverse(), least };
    }
    return undefined;
  }

  /** Whether a step is an open alternative, or on the way to one. */
  leadsOn(step: Step): boolean {
    return this.#open.size > 0 && (this.#places.get(step)?.open ?? 0) > 0;
  }

  /** The number of alternatives that the text being drawn has closed. */
  get progress(): number {
    return this.#taken.length;
  }

  take(alternative: Step): void {
    const tries = this.#open.get(alternative);
    if (tries === undefined) return;
    this.#taken.push([alternative, tries]);
    this.#close(alternative);
  }

  /** Opens again what was taken since an earlier `progress`, because its text is discarded. */
  retract(progress: number): void {
    for (const [step, tries] of this.#taken.splice(progress)) this.#reopen(step, tries);
  }

  /** Makes what was taken final, because its text is a sample. */
  confirm(): void {
    this.#taken.length = 0;
  }

  #reopen(alternative: Step, tries: number): void {
    this.#open.set(alternative, tries);
    for (const step of this.#upFrom(alternative)) this.#places.get(step)!.open++;
  }

  #close(alternative: Step): void {
    this.#open.delete(alternative);
    for (const step of this.#upFrom(alternative)) this.#places.get(step)!.open--;
  }

  *#upFrom(last: Step): Generator<Step> {
    for (let step: Step | undefined = last; step; step = this.#places.get(step)!.parent) yield step;
  }
}
