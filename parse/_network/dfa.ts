/** The smallest deterministic automaton of a regular network. */

import { has } from "../_core/char_set.ts";
import { Alphabet } from "./alphabet.ts";
import { CHAR, type DfaState, type Network, RETURN, SPLIT } from "./network.ts";

const MAX_STATES = 3000;

export function move(state: DfaState, code: number): DfaState | undefined {
  for (const { set, to } of state.moves) if (has(set, code)) return to;
}

/** Gives nothing if the automaton would be large. The network has no `CALL` and no `GUARD`. */
export function determinize(network: Network): DfaState | undefined {
  const { ops, args, next, targets, sets } = network;
  const alphabet = new Alphabet(sets);
  const takes = sets.map((set) => alphabet.samples.map((code) => has(set, code)));
  const subsets: number[][] = [];
  const ids = new Map<string, number>();
  const subsetOf = (seeds: number[]): number => {
    const seen = new Set(seeds);
    for (const state of seen) {
      if (ops[state] === SPLIT) {
        for (let i = next[state]; i < args[state]; i++) seen.add(targets[i]);
      } else if (ops[state] !== CHAR && ops[state] !== RETURN) seen.add(next[state]);
    }
    const states = [...seen].filter((state) => ops[state] === CHAR || ops[state] === RETURN);
    const key = states.sort((a, b) => a - b).join();
    if (!ids.has(key)) ids.set(key, subsets.push(states) - 1);
    return ids.get(key)!;
  };
  subsetOf([]);
  const start = subsetOf([network.entry]);
  const rows: number[][] = [];
  for (const states of subsets) {
    if (subsets.length > MAX_STATES) return undefined;
    const chars = states.filter((state) => ops[state] === CHAR);
    rows.push(alphabet.samples.map((_, id) => {
      const seeds = chars.filter((state) => takes[args[state]][id]).map((state) => next[state]);
      return seeds.length > 0 ? subsetOf(seeds) : 0;
    }));
  }

  const accepts = subsets.map((states) => states.some((state) => ops[state] === RETURN));
  const blocks = minimize(rows, accepts);
  const made = new Map<number, { accepting: boolean; moves: DfaState["moves"]; row: number[] }>();
  blocks.forEach((block, i) => made.set(block, { accepting: accepts[i], moves: [], row: rows[i] }));
  for (const state of made.values()) {
    const row = state.row.map((to) => blocks[to]);
    state.moves = [...new Set(row)].filter((block) => block !== blocks[0]).map((block) => ({
      set: alphabet.setOf((id) => row[id] === block),
      to: made.get(block)!,
    }));
  }
  return made.get(blocks[start]);
}

/** Moore's algorithm: numbers the states so that those that accept the same texts share a number. */
function minimize(rows: readonly number[][], accepts: readonly boolean[]): number[] {
  let blocks = accepts.map(Number);
  for (let count = 0;;) {
    const ids = new Map<string, number>();
    const before = blocks;
    blocks = rows.map((row, state) => {
      const key = `${before[state]},${row.map((to) => before[to])}`;
      if (!ids.has(key)) ids.set(key, ids.size);
      return ids.get(key)!;
    });
    if (ids.size === count) return blocks;
    count = ids.size;
  }
}
