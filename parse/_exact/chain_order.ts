/**
 * Puts the marks of chains, as left_recursion.ts makes them, into the order of the tree that the
 * rule prefers.
 *
 * Read from the top down, a tree promises before each operand the operators that will take what
 * begins there as their left operand, outermost first. Each operator then keeps the latest promise
 * that is still open. The preferred tree makes, at every turn, the promise of the best rank that
 * the rest of the chain can keep, or goes on to the operand if that ranks better.
 *
 * The operators between two operands are a group, and their promises are kept one straight after
 * the other. So the open promises can be kept if they spell ends of groups, from the last group back.
 */

import {
  CHAIN_END,
  CHAIN_START,
  CLOSE,
  FIRST_PIECE,
  LEFT_OPERAND,
  RIGHT_OPERAND,
  takesLeft,
} from "../_network/marks.ts";
import { IntList } from "./int_list.ts";

/** The groups that end in the same operators. A piece is the index of its mark. */
class Ending {
  /** A piece with the first of these operators. */
  readonly piece: number;
  /** In ascending order. */
  readonly groups: number[] = [];
  /** By the mark of one more operator in front. */
  readonly longer: Map<number, Ending> = new Map();

  constructor(piece: number) {
    this.piece = piece;
  }

  /** The last of the groups that comes before `bound`, or -1. */
  before(bound: number): number {
    let low = 0, high = this.groups.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.groups[middle] < bound) low = middle + 1;
      else high = middle;
    }
    return low > 0 ? this.groups[low - 1] : -1;
  }
}

/** The latest open promises spell `ending`. Of the groups before `bound`, `group` can keep them. */
interface Promised {
  readonly ending: Ending;
  readonly bound: number;
  readonly group: number;
}

/** Stands among the open promises for the start of a chain, and for a promise. */
const [BOTTOM, PROMISE] = [-1, -2];

export class ChainOrder {
  /** The pieces of the chains that have not ended, and where those of each chain begin. */
  readonly #pieces = new IntList();
  readonly #bases = new IntList();
  /** For each operand, pieces like those that it promises, and then -1. */
  readonly #promises = new IntList();
  /** `BOTTOM`, `PROMISE`, or how many nodes end with a right operand. */
  readonly #owed = new IntList();

  /** Reads pairs of a mark and an offset, which it overwrites, and adds to `ordered`. */
  order(marks: IntList, ordered: IntList): void {
    try {
      this.#plan(marks);
      this.#write(marks, ordered);
    } finally {
      for (const list of [this.#pieces, this.#bases, this.#promises, this.#owed]) list.clear();
    }
  }

  /** Replaces the mark of each operand with `FIRST_PIECE`, less twice the index of its promises. */
  #plan({ data, length }: IntList): void {
    const pieces = this.#pieces, bases = this.#bases, promises = this.#promises;
    for (let i = 0; i < length; i += 2) {
      const mark = data[i];
      if (mark <= FIRST_PIECE) pieces.push(i);
      else if (mark === CHAIN_START) bases.push(pieces.length);
      else if (mark === CHAIN_END) {
        const base = bases.data[--bases.length];
        let operands = 0;
        for (let j = base; j < pieces.length; j++) if (!takesLeft(data[pieces.data[j]])) operands++;
        if (operands > 1) this.#choose(data, pieces.data.subarray(base, pieces.length));
        else {
          data[pieces.data[base]] = FIRST_PIECE - 2 * promises.length;
          for (let j = pieces.length - 1; j > base; j--) promises.push(pieces.data[j]);
          promises.push(-1);
        }
        pieces.length = base;
      }
    }
  }

  #choose(data: Int32Array, pieces: Int32Array): void {
    const root = new Ending(-1);
    const operands: { piece: number; size: number; whole: Ending }[] = [];
    for (let first = 0, end = 1; first < pieces.length; first = end++) {
      while (end < pieces.length && takesLeft(data[pieces[end]])) end++;
      let whole = root;
      for (let i = end - 1; i > first; i--) {
        const mark = data[pieces[i]];
        if (!whole.longer.has(mark)) whole.longer.set(mark, new Ending(pieces[i]));
        (whole = whole.longer.get(mark)!).groups.push(operands.length);
      }
      operands.push({ piece: pieces[first], size: end - first - 1, whole });
    }

    const open: Promised[] = [{ ending: root, bound: operands.length, group: operands.length }];
    operands.forEach(({ piece, size, whole }, current) => {
      const start = this.#promises.length;
      while (true) {
        const top = open[open.length - 1];
        // A greater mark is a better rank.
        let bestMark = size === 0 || top.ending === whole ? data[piece] : -Infinity;
        let best: Promised | undefined;
        for (const [{ longer }, bound] of [[top.ending, top.bound], [root, top.group]] as const) {
          for (const [mark, ending] of longer) {
            const group = mark > bestMark ? ending.before(bound) : -1;
            if (group < current) continue;
            bestMark = mark;
            best = { ending, bound, group };
          }
        }
        if (!best) break;
        open.push(best);
        this.#promises.push(best.ending.piece);
      }
      open.length -= size;
      this.#promises.push(-1);
      data[piece] = FIRST_PIECE - 2 * start;
    });
  }

  #write({ data, length }: IntList, ordered: IntList): void {
    const promises = this.#promises.data, owed = this.#owed;
    let size = ordered.add(length);
    const out = ordered.data;
    for (let i = 0; i < length; i += 2) {
      const mark = data[i], at = data[i + 1];
      if (mark > CHAIN_START) {
        out[size++] = mark;
        out[size++] = at;
      } else if (mark === CHAIN_START) owed.push(BOTTOM);
      else if (mark === RIGHT_OPERAND) {
        const first = i;
        while (data[i + 2] === CLOSE) i += 2;
        owed.push((i - first) / 2);
      } else if (mark === CHAIN_END || takesLeft(mark)) {
        for (let nodes; (nodes = owed.data[--owed.length]) >= 0;) {
          for (; nodes > 0; nodes--, size += 2) {
            out[size] = CLOSE;
            out[size + 1] = at;
          }
        }
        if (mark !== CHAIN_END) { while (data[i] !== LEFT_OPERAND) i += 2; }
      } else {
        for (let next = (FIRST_PIECE - mark) / 2; promises[next] >= 0; next++) {
          owed.push(PROMISE);
          for (let j = promises[next] + 2; data[j] !== LEFT_OPERAND; j += 2, size += 2) {
            out[size] = data[j];
            out[size + 1] = at;
          }
        }
      }
    }
    ordered.length = size;
  }
}
