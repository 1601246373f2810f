/**
 * One random walk through the steps. Every step is owed the length of its shortest text, and pays
 * for anything longer out of one store of spare length, so the result has a bound however the
 * grammar recurs.
 */

import { pickChar } from "./characters.ts";
import type { Coverage } from "./coverage.ts";
import type { Random } from "./random.ts";
import type { Restrictions } from "./restrictions.ts";
import { type Piece, textOf } from "./spacing.ts";
import type { Step } from "./steps.ts";

/** The steps that a walk may take for each unit of its length, before it heads for the exits. */
const STEPS_PER_UNIT = 60;
const TRIES_PER_EXCEPTION = 4;

export interface Tools {
  readonly random: Random;
  readonly coverage: Coverage;
  readonly restrictions: Restrictions;
}

export interface Plan {
  /** The steps that must be taken, from the first on. Their length is paid for already. */
  readonly way: readonly Step[];
  /** The length that may be added to the least. */
  readonly spare: number;
  /** Whether to prefer whatever leads to an alternative that no sample has taken. */
  readonly eager: boolean;
}

/** Yields each step that it needs, with the index of that in the way or -1, and gets its pieces. */
type Drawing = Generator<[step: Step, index: number], Piece[], Piece[]>;

export function derive(plan: Plan, tools: Tools): Piece[] {
  const derivation = new Derivation(plan, tools);
  // A chain of rules may be deeper than the call stack.
  const stack = [derivation.draw(plan.way[0], 0)];
  let pieces: Piece[] = [];
  while (stack.length > 0) {
    const { done, value } = stack[stack.length - 1].next(pieces);
    if (done) {
      pieces = value;
      stack.pop();
    } else stack.push(derivation.draw(...value));
  }
  return pieces;
}

class Derivation {
  readonly #plan: Plan;
  readonly #tools: Tools;
  /** How many times each choice is open, which is how deep its rule has recurred. */
  readonly #depths = new Map<Step, number>();
  #spare: number;
  #fuel: number;

  constructor(plan: Plan, tools: Tools) {
    this.#plan = plan;
    this.#tools = tools;
    this.#spare = plan.spare;
    this.#fuel = STEPS_PER_UNIT * (plan.way[0].least + plan.spare + plan.way.length + 20);
  }

  *draw(step: Step, index: number): Drawing {
    const { random } = this.#tools;
    // Even the empty text may have a huge derivation.
    if (--this.#fuel < 0 && index < 0 && step.least === 0 && step.kind !== "gap") return [];
    const next = index < 0 ? undefined : this.#plan.way[index + 1];
    const onward = next ? index + 1 : -1;
    const [item] = step.items;
    switch (step.kind) {
      case "text":
        return [{ text: step.text }];
      case "char": {
        const text = pickChar(step.set, this.#spare > 0, random);
        this.#spare -= text.length - step.least;
        return [{ text }];
      }
      case "sequence": {
        if (step.items.length === 1) return yield [item, onward];
        const parts: Piece[][] = [];
        const led = next ? step.items.indexOf(next) : -1;
        // In the order of the text, the first items would use up the spare length.
        for (const i of random.shuffled(step.items.keys())) {
          parts[i] = yield [step.items[i], i === led ? onward : -1];
        }
        return parts.flat();
      }
      case "choice": {
        const depth = this.#depths.get(step) ?? 0;
        const alternative = next ?? this.#choose(step, depth);
        this.#tools.coverage.take(alternative);
        this.#depths.set(step, depth + 1);
        const pieces = yield [alternative, onward];
        this.#depths.set(step, depth);
        return pieces;
      }
      case "loop":
        return yield* this.#loop(step, onward);
      case "gap": {
        const filled = next !== undefined || random.oneIn(24) && this.#pay(item.least);
        return filled ? [{ gap: step }, ...yield [item, onward], { gap: step }] : [{ gap: step }];
      }
      case "token":
        return [{ text: textOf(yield [item, onward]), rival: step.rival }];
      case "except":
        return yield* this.#except(step, onward);
    }
  }

  #pay(length: number): boolean {
    if (length > this.#spare || this.#fuel < 0) return false;
    this.#spare -= length;
    return true;
  }

  #choose({ items, least, exit }: Step, depth: number): Step {
    const { random, coverage } = this.#tools;
    const fitting = items.filter((item) => item.least - least <= this.#spare);
    const fresh = this.#plan.eager ? fitting.filter((item) => coverage.leadsOn(item)) : [];
    // The deeper a rule has recurred, the likelier it ends, so that its neighbors get room too.
    if (fresh.length === 0 && random.below(depth + 3) >= 3) return exit!;
    // Left to chance, most samples of a language like JSON would be one leaf.
    const nested = random.oneIn(2) ? fitting.filter((item) => !item.flat) : [];
    const chosen = random.pick([fresh, nested].find((items) => items.length > 0) ?? fitting);
    return this.#pay(chosen.least - least) ? chosen : exit!;
  }

  *#loop({ items: [item], min, max }: Step<"loop">, onward: number): Drawing {
    const { random, coverage } = this.#tools;
    let wanted = min;
    if (random.oneIn(item.flat && max === Infinity ? 40 : 10)) {
      const most = min + Math.floor(this.#spare / Math.max(item.least, 1));
      wanted = max <= most ? max : min + random.below(Math.ceil((most - min) / 2));
    } else while (!random.oneIn(3)) wanted++;
    const rounds: Piece[][] = [];
    for (let before = -1; rounds.length < max;) {
      const seeking = this.#plan.eager && coverage.progress > before && coverage.leadsOn(item);
      const more = rounds.length < wanted || seeking;
      if (rounds.length >= min && !(more && this.#pay(item.least))) break;
      before = coverage.progress;
      const round = yield [item, rounds.length === 0 ? onward : -1];
      // Empty rounds cost no length, so nothing else would end a long run of them.
      if (rounds.push(round) >= min && !round.some(({ text }) => text)) break;
    }
    return rounds.flat();
  }

  /** Tries the item as it is written, and then the states of the difference, which rarely fail. */
  *#except({ items: [item, states], least, without }: Step<"except">, onward: number): Drawing {
    const { coverage, restrictions } = this.#tools;
    const [spare, progress] = [this.#spare, coverage.progress];
    for (let tries = 0; tries < TRIES_PER_EXCEPTION && (tries === 0 || this.#fuel > 0); tries++) {
      if (onward < 0) this.#spare += least - item.least;
      const pieces = yield [item, onward];
      if (!restrictions.matches(without, textOf(pieces))) return pieces;
      this.#spare = spare;
      coverage.retract(progress);
    }
    return yield [states, -1];
  }
}
