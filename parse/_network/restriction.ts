/**
 * `A - B`, and tokens that take their longest match. Both run an automaton of a rival beside the
 * states of an item: the first refuses the ends at which the rival accepts, and the second guards
 * each end with the state that the rival has reached. Choices and marks keep their order.
 */

import { type CharSet, difference, union } from "../_core/char_set.ts";
import { describeSet } from "../_core/display.ts";
import type { Expr } from "../_core/ir.ts";
import { rivalOf } from "../_notation/link.ts";
import type { Draft } from "./draft.ts";
import {
  CHAR,
  type Check,
  DEAD,
  type DfaState,
  GUARD,
  type Network,
  RETURN,
  SPLIT,
} from "./network.ts";

const MAX_PAIRS = 50_000;
const LOST: DfaState = { accepting: false, moves: [] };

/** What restricts the item of an expression, if anything does. */
export function checkOf(expr: Expr): Check | undefined {
  if (expr.kind === "except") return { rival: expr.without, longer: false };
  const rival = rivalOf(expr);
  return rival && { rival, longer: true };
}

/** A state of the item with a state of the rival. */
interface Pair {
  readonly state: number;
  readonly rival: DfaState;
  /** For a `CHAR` state, each with the characters that lead to it. */
  onward: { readonly to: Pair; readonly set?: CharSet }[];
  readonly sources: Pair[];
  /** Whether an allowed end can be reached from it. */
  useful: boolean;
  expected: readonly string[] | undefined;
}

/** The states of a restricted item, to be copied wherever it is used. */
export class Restricted {
  readonly #item: Network;
  readonly #longer: boolean;
  readonly #pairs: Pair[] = [];

  /**
   * `item` has no `CALL`. It ends at its `accept`, or at another `RETURN` where it has consumed
   * nothing. Gives nothing if the result would be large.
   */
  static of(item: Network, rival: DfaState, longer: boolean): Restricted | undefined {
    const restricted = new Restricted(item, longer);
    return restricted.#explore(rival) ? restricted : undefined;
  }

  private constructor(item: Network, longer: boolean) {
    this.#item = item;
    this.#longer = longer;
  }

  get size(): number {
    return this.#pairs.length;
  }

  copyInto(draft: Draft, ifEmpty: number, onward: number): number {
    const { ops, args, guards, accept } = this.#item;
    const states = new Map<Pair, number>();
    const forks: Pair[] = [];
    // Every circle has a `SPLIT`, and only the marks and characters in between are followed at once.
    const stateOf = (first: Pair): number => {
      const path = [first];
      for (let pair = first; !states.has(pair) && pair.onward.length === 1; path.push(pair)) {
        if (ops[pair.state] === SPLIT) break;
        pair = pair.onward[0].to;
      }
      for (const pair of path.reverse()) if (!states.has(pair)) states.set(pair, make(pair));
      return states.get(first)!;
    };
    const make = (pair: Pair): number => {
      const op = ops[pair.state];
      if (op === RETURN) {
        const exit = pair.state === accept ? onward : ifEmpty;
        return this.#longer ? draft.guard(pair.rival, exit) : exit;
      }
      if (op === SPLIT || pair.onward.length > 1) return forks.push(pair), draft.fork();
      const [{ to, set }] = pair.onward;
      if (op === CHAR) return draft.char(set!, pair.expected, states.get(to)!);
      if (op === GUARD) return draft.guard(guards[args[pair.state]], states.get(to)!);
      return draft.mark(args[pair.state], states.get(to)!);
    };
    if (!this.#pairs[0].useful) return DEAD;
    const entry = stateOf(this.#pairs[0]);
    for (const pair of forks) {
      const targets = pair.onward.map(({ to, set }) =>
        set ? draft.char(set, pair.expected, stateOf(to)) : stateOf(to)
      );
      draft.fill(states.get(pair)!, targets);
    }
    return entry;
  }

  #explore(start: DfaState): boolean {
    const { ops, args, next, targets, sets, expected, entry } = this.#item;
    const pairs = this.#pairs;
    const known = new Map<DfaState, Pair[]>();
    const pairOf = (state: number, rival: DfaState): Pair => {
      const row = known.get(rival) ?? [];
      known.set(rival, row);
      return row[state] ??= pairs[pairs.length] = {
        state,
        rival,
        onward: [],
        sources: [],
        useful: false,
        expected: expected[state],
      };
    };
    pairOf(entry, start);
    const ends: Pair[] = [];
    for (const pair of pairs) {
      if (pairs.length > MAX_PAIRS) return false;
      const { state, rival, onward } = pair;
      if (ops[state] === RETURN) {
        if (this.#longer || !rival.accepting) ends.push(pair);
      } else if (ops[state] === SPLIT) {
        for (let i = next[state]; i < args[state]; i++) {
          onward.push({ to: pairOf(targets[i], rival) });
        }
      } else if (ops[state] === CHAR) {
        let rest = sets[args[state]];
        for (const { set, to } of rival.moves) {
          const others = difference(rest, set);
          const shared = difference(rest, others);
          if (shared.length > 0) onward.push({ set: shared, to: pairOf(next[state], to) });
          if ((rest = others).length === 0) break;
        }
        if (rest.length > 0) onward.push({ set: rest, to: pairOf(next[state], LOST) });
      } else onward.push({ to: pairOf(next[state], rival) });
      for (const { to } of onward) to.sources.push(pair);
    }
    trim(pairs, ends);
    return true;
  }
}

/** Removes the ways that lead to no allowed end, so that an error stands where the input goes wrong. */
function trim(pairs: readonly Pair[], ends: readonly Pair[]): void {
  const useful = new Set(ends);
  for (const pair of useful) {
    pair.useful = true;
    for (const source of pair.sources) useful.add(source);
  }
  for (const pair of pairs) {
    const kept = pair.onward.filter(({ to }) => to.useful);
    if (kept.length < pair.onward.length && pair.expected?.length) {
      pair.expected = describeSet(union(kept.map(({ set }) => set!)));
    }
    pair.onward = kept;
  }
}
