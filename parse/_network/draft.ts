/** A network while its states are being added. */

import type { CharSet } from "../_core/char_set.ts";
import { CHAIN_START } from "./marks.ts";
import {
  CALL,
  CHAR,
  type Check,
  DEAD,
  type DfaState,
  GUARD,
  MARK,
  type Network,
  SPLIT,
} from "./network.ts";

export class Draft {
  readonly checks: Map<number, Check> = new Map();
  readonly #ops: number[] = [];
  readonly #args: number[] = [];
  readonly #next: number[] = [];
  readonly #nextIfEmpty: number[] = [];
  readonly #targets: number[] = [];
  readonly #expected: (readonly string[] | undefined)[] = [];
  readonly #sets: CharSet[] = [];
  readonly #setIndexes = new Map<CharSet | string, number>();
  readonly #guards = new Map<DfaState, number>();
  readonly #checkSize: (size: number) => void;

  /** `checkSize` is called with the number of states, as it grows. */
  constructor(checkSize: (size: number) => void = () => {}) {
    this.#checkSize = checkSize;
    this.fork();
  }

  add(
    op: number,
    arg: number,
    next: number,
    nextIfEmpty = next,
    expected?: readonly string[],
  ): number {
    this.#checkSize(this.#ops.length);
    this.#args.push(arg);
    this.#next.push(next);
    this.#nextIfEmpty.push(nextIfEmpty);
    this.#expected.push(expected);
    return this.#ops.push(op) - 1;
  }

  /** Adds states of which errors say nothing. */
  silently(build: () => number): number {
    const first = this.#expected.length;
    const entry = build();
    this.#expected.fill(undefined, first);
    return entry;
  }

  /** A `SPLIT` whose targets come later, so that they can lead back to it. */
  fork(): number {
    return this.add(SPLIT, 0, 0);
  }

  fill(fork: number, targets: readonly number[]): number {
    this.#next[fork] = this.#targets.length;
    for (const target of new Set(targets)) if (target !== DEAD) this.#targets.push(target);
    this.#args[fork] = this.#targets.length;
    return fork;
  }

  split(targets: readonly number[]): number {
    const live = targets.filter((target) => target !== DEAD);
    return live.length > 1 ? this.fill(this.fork(), live) : live[0] ?? DEAD;
  }

  char(set: CharSet, expected: readonly string[] | undefined, next: number): number {
    if (set.length === 0 || next === DEAD) return DEAD;
    let index = this.#setIndexes.get(set);
    if (index === undefined) {
      const key = set.join();
      index = this.#setIndexes.get(key) ?? this.#sets.push(set) - 1;
      this.#setIndexes.set(key, index).set(set, index);
    }
    return this.add(CHAR, index, next, next, expected);
  }

  mark(mark: number, next: number): number {
    return next === DEAD ? DEAD : this.add(MARK, mark, next);
  }

  guard(guard: DfaState, next: number): number {
    if (next === DEAD || guard.moves.length === 0) return next;
    if (!this.#guards.has(guard)) this.#guards.set(guard, this.#guards.size);
    return this.add(GUARD, this.#guards.get(guard)!, next);
  }

  finish(entry: number, accept: number): Network {
    return {
      ops: Uint8Array.from(this.#ops),
      args: Int32Array.from(this.#args),
      next: Int32Array.from(this.#next),
      nextIfEmpty: Int32Array.from(this.#nextIfEmpty),
      targets: Int32Array.from(this.#targets),
      sets: this.#sets,
      guards: [...this.#guards.keys()],
      checks: this.checks,
      expected: this.#expected,
      entry,
      accept,
      regular: !this.#ops.includes(CALL),
      chains: this.#ops.some((op, state) => op === MARK && this.#args[state] === CHAIN_START),
    };
  }
}
