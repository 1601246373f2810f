/** A network read backward, supposing that a call may return to any caller. */

import { has } from "../_core/char_set.ts";
import { Alphabet } from "./alphabet.ts";
import { CALL, CHAR, type DfaState, GUARD, type Network, RETURN, SPLIT } from "./network.ts";

/** Lists of states, one for each state: those from `starts[state]` up to `starts[state + 1]`. */
interface Lists {
  readonly starts: Int32Array;
  readonly states: Int32Array;
}

export function hasBit(bits: Int32Array, index: number, from = 0): boolean {
  return (bits[from + (index >> 5)] >>> index & 1) === 1;
}

export class Predecessors {
  readonly network: Network;
  readonly alphabet: Alphabet;
  /** The guards of the network, then every state that they lead to. */
  readonly rivals: readonly DfaState[];
  /** The length of a set of states, which has a bit for each. */
  readonly words: number;
  /** How many states the methods have visited. */
  effort = 0;
  /** For each state, those that lead to it by consuming, and without. */
  readonly #consuming: Lists;
  readonly #free: Lists;
  readonly #takes: Uint8Array[] = [];

  constructor(network: Network) {
    const { ops, args, next, nextIfEmpty, targets, sets, guards } = this.network = network;
    const rivals = new Set(guards);
    for (const { moves } of rivals) for (const { to } of moves) rivals.add(to);
    this.rivals = [...rivals];
    const moves = this.rivals.flatMap((rival) => rival.moves.map(({ set }) => set));
    this.alphabet = new Alphabet([...sets, ...moves]);
    this.words = (ops.length + 31) >> 5;

    const consuming: number[] = [], free: number[] = [];
    const exits = new Map<number, number>();
    ops.forEach((op, state) => op === RETURN && exits.set(args[state], state));
    ops.forEach((op, state) => {
      if (op === SPLIT) {
        for (let i = next[state]; i < args[state]; i++) free.push(targets[i], state);
      } else if (op === CALL) {
        const exit = exits.get(args[state])!;
        free.push(args[state], state, next[state], exit, nextIfEmpty[state], exit);
      } else if (op !== RETURN) (op === CHAR ? consuming : free).push(next[state], state);
    });
    this.#consuming = listsOf(consuming, ops.length);
    this.#free = listsOf(free, ops.length);
  }

  /** The states that take a character of a class and go to one in `bits`, or to any state. */
  consumers(id: number, bits?: Int32Array): number[] {
    const { args, sets } = this.network;
    const takes = this.#takes[id] ??= Uint8Array.from(
      sets,
      (set) => Number(has(set, this.alphabet.samples[id])),
    );
    const { starts, states } = this.#consuming;
    if (!bits) return Array.from(states.filter((state) => takes[args[state]]));
    const found: number[] = [];
    for (let word = 0; word < this.words; word++) {
      for (let rest = bits[word]; rest !== 0; rest &= rest - 1) {
        const state = word * 32 + 31 - Math.clz32(rest & -rest);
        for (let i = starts[state]; i < starts[state + 1]; i++) {
          if (takes[args[states[i]]]) found.push(states[i]);
        }
      }
    }
    return found;
  }

  /**
   * Sets the bits of `seeds` and of all that lead to them without consuming. A `GUARD` is passed
   * unless its own bit, which comes after the `words` of the states, is set.
   */
  reach(seeds: number[], bits: Int32Array): Int32Array {
    const { ops, args } = this.network;
    const { starts, states } = this.#free;
    const guarded = bits.length > this.words;
    this.effort += this.words >> 2;
    for (; seeds.length > 0; this.effort++) {
      const state = seeds.pop()!;
      if (hasBit(bits, state)) continue;
      if (guarded && ops[state] === GUARD && hasBit(bits, args[state], this.words)) continue;
      bits[state >> 5] |= 1 << state;
      for (let i = starts[state]; i < starts[state + 1]; i++) seeds.push(states[i]);
    }
    return bits;
  }
}

/** `edges` has pairs of a state and a member of its list. */
function listsOf(edges: readonly number[], count: number): Lists {
  const starts = new Int32Array(count + 1);
  for (let i = 0; i < edges.length; i += 2) starts[edges[i]]++;
  for (let state = 0; state < count; state++) starts[state + 1] += starts[state];
  const states = new Int32Array(edges.length / 2);
  for (let i = 0; i < edges.length; i += 2) states[--starts[edges[i]]] = edges[i + 1];
  return { starts, states };
}
