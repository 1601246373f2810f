/** Every derivation of an input, as the recognizer records them, and the choice of the first one. */

import { CALL, MARK, type Network, RETURN, SPLIT } from "../_network/network.ts";
import type { Budget } from "./budget.ts";
import { IntList } from "./int_list.ts";

const NONE = -1;

/** A call that is being turned into nodes. */
interface Visit {
  /** For each item that leads to an allowed end, pairs of a next item and the return it needs. */
  readonly ways: Map<number, number[]>;
  /** The allowed return with the greatest end. */
  readonly longest: number;
  /** Whether only the derivation that was found first is followed. */
  readonly oldest: boolean;
  item: number;
}

export class Chart {
  /** Records of (state, offset, newest link). */
  readonly #items = new IntList();
  /** Records of (earlier item, returning item or none, older link). */
  readonly #links = new IntList();

  get size(): number {
    return (this.#items.length + this.#links.length) / 3;
  }

  addItem(state: number, at: number): number {
    return this.#items.add3(state, at, NONE);
  }

  addLink(item: number, from: number, through: number): void {
    this.#items.data[item + 2] = this.#links.add3(from, through, this.#items.data[item + 2]);
  }

  /**
   * Adds to `marks` the preferred derivation that ends in `accepted`. Within a call it marks,
   * backward, the items that lead to an end which the caller can go on from. A forward walk then
   * takes the first marked way at each choice, and never has to go back.
   */
  extract(
    { ops, args, next, targets }: Network,
    accepted: number,
    marks: IntList,
    budget: Budget,
  ): void {
    const items = this.#items.data;
    const only = this.#onlyMarks(ops, accepted, budget);
    const addMark = (item: number): void => {
      marks.push(args[items[item]]);
      marks.push(items[item + 1]);
      budget.checkRecords(marks.length, items[item + 1]);
    };
    if (only) return only.reverse().forEach(addMark);
    // A rule that derives itself has endless derivations. None may hold itself at the same span.
    const inside = new Set<number>();
    const stack: Visit[] = [];
    const enter = (returns: number[], oldest: boolean): void => {
      const longest = returns.reduce((a, b) => Math.max(a, b));
      if (!oldest) inside.add(longest);
      let visit = oldest ? undefined : this.#mark(returns, longest, inside, budget);
      if (!visit && !oldest) inside.delete(longest);
      stack.push(visit ??= this.#mark([longest], longest, undefined, budget)!);
    };
    enter([accepted], false);
    while (stack.length > 0) {
      const visit = stack[stack.length - 1];
      const state = items[visit.item];
      const ways = visit.ways.get(visit.item)!;
      if (ops[state] === CALL) {
        enter(ways.filter((_, i) => i % 2 === 1), visit.oldest);
      } else if (ops[state] === RETURN) {
        stack.pop();
        if (!visit.oldest) inside.delete(visit.longest);
        const caller = stack.at(-1);
        const onward = caller?.ways.get(caller.item);
        if (onward) {
          caller!.item = onward[
            onward.findIndex((way, i) => i % 2 === 1 && way === visit.item) - 1
          ];
        }
      } else if (ops[state] === SPLIT && ways.length > 2) {
        const rank = (item: number): number => targets.indexOf(items[item], next[state]);
        visit.item = ways.reduce((best, way, i) =>
          i % 2 === 0 && rank(way) < rank(best) ? way : best
        );
      } else {
        if (ops[state] === MARK) addMark(visit.item);
        visit.item = ways[0];
      }
    }
  }

  /** The `MARK` items of the derivation, last first, if there is just one derivation. */
  #onlyMarks(ops: Uint8Array, accepted: number, budget: Budget): Int32Array | undefined {
    const [items, links] = [this.#items.data, this.#links.data];
    const marks = new IntList();
    for (const stack = [accepted]; stack.length > 0;) {
      const item = stack.pop()!;
      const link = items[item + 2];
      budget.spend(1, items[item + 1]);
      if (ops[items[item]] === MARK) marks.push(item);
      if (link === NONE) continue;
      if (links[link + 2] !== NONE) return undefined;
      stack.push(links[link]);
      if (links[link + 1] !== NONE) stack.push(links[link + 1]);
    }
    return marks.data.subarray(0, marks.length);
  }

  /**
   * Finds the ways from the start of a call to `returns` that pass through no return in `barred`.
   * Without `barred` it follows the oldest links alone, which always lead to older items.
   */
  #mark(
    returns: number[],
    longest: number,
    barred: Set<number> | undefined,
    budget: Budget,
  ): Visit | undefined {
    const [items, links] = [this.#items.data, this.#links.data];
    const ways = new Map<number, number[]>(returns.map((item) => [item, []]));
    let entry = NONE;
    let steps = 0;
    for (const item of ways.keys()) {
      if (items[item + 2] === NONE) entry = item;
      for (let link = items[item + 2]; link !== NONE; link = links[link + 2], steps++) {
        const [from, through] = [links[link], links[link + 1]];
        if (barred ? barred.has(through) : links[link + 2] !== NONE) continue;
        if (!ways.get(from)?.push(item, through)) ways.set(from, [item, through]);
      }
    }
    budget.spend(steps, items[longest + 1]);
    return entry === NONE ? undefined : { ways, longest, oldest: !barred, item: entry };
  }
}
