/**
 * Unbounded lookahead. A backward pass over the input finds, for each position, the states from
 * which the rest of the input can be accepted, supposing that a call may return to any caller.
 *
 * A state that it rules out is truly dead. In a regular grammar the converse holds too, so the pass
 * alone decides a match. The pass is a DFA whose states, here called views, are made on first use.
 */

import { move } from "../_network/dfa.ts";
import { hasBit, type Predecessors } from "../_network/predecessors.ts";

/** The view in which nothing is live. It also stands between the halves of a surrogate pair. */
export const NO_VIEW = 0;
const END_VIEW = 1;
const UNKNOWN = 0xffff;

/** The bytes that the views of one grammar may take. */
const MAX_BYTES = 64_000_000;

/** The states that one pass may visit in making views, beyond which pruning does not pay. */
const BASE_EFFORT = 20_000_000;
const EFFORT_PER_UNIT = 200;

export const REJECTED = 0;
export const POSSIBLE = 1;
/** The input needs more new views than there is room or time for. */
const UNAVAILABLE = 2;

export class BackwardDfa {
  /** Counts the times that the views were dropped, after which their numbers mean something else. */
  generation = 0;
  readonly #predecessors: Predecessors;
  /** For each view, a bit for each live state, then one for each rival that can match further. */
  #bits: Int32Array = new Int32Array(0);
  /** The length of one view in `#bits`. */
  readonly #words: number;
  /** A row of `#moves` has room for 2 to this power of classes. */
  readonly #shift: number;
  #moves: Uint16Array = new Uint16Array(0);
  /** For each class and rival: the index of the next rival, -1 for none, or -2 for a match. */
  readonly #rivalMoves: Int32Array[] = [];
  readonly #byHash = new Map<number, number[]>();
  readonly #maxViews: number;
  #count = 0;

  constructor(predecessors: Predecessors) {
    const { words, rivals, alphabet } = this.#predecessors = predecessors;
    this.#words = words + ((rivals.length + 31) >> 5);
    this.#shift = 32 - Math.clz32(alphabet.samples.length - 1);
    const bytesPerView = 4 * this.#words + (2 << this.#shift);
    this.#maxViews = Math.max(4, Math.min(UNKNOWN, Math.floor(MAX_BYTES / bytesPerView)));
    this.#reset();
  }

  isLive(view: number, state: number): boolean {
    return hasBit(this.#bits, state, view * this.#words);
  }

  /** Reads `text` from `end` back to `start`, and puts the view at `start + i` in `views[i]`. */
  scan(text: string, start: number, end: number, views: Uint16Array): number {
    if (this.#count >= this.#maxViews) this.#reset();
    const predecessors = this.#predecessors;
    const { alphabet } = predecessors;
    views[end - start] = END_VIEW;
    predecessors.effort = 0;
    for (let at = end; (at = this.#glide(text, start, at, views)) > start;) {
      const view = views[at - start];
      let code = text.charCodeAt(--at);
      if (code >> 10 === 0x37 && at > start && text.charCodeAt(at - 1) >> 10 === 0x36) {
        views[at - start] = NO_VIEW;
        code = text.codePointAt(--at)!;
      }
      const id = alphabet.classOf(code);
      const move = (view << this.#shift) + id;
      if (this.#moves[move] === UNKNOWN) {
        const tired = predecessors.effort > BASE_EFFORT + EFFORT_PER_UNIT * (end - start);
        if (tired || this.#count >= this.#maxViews) return UNAVAILABLE;
        const earlier = this.#step(view, id);
        this.#moves[move] = earlier;
      }
      if ((views[at - start] = this.#moves[move]) === NO_VIEW) return REJECTED;
    }
    return this.isLive(views[0], predecessors.network.entry) ? POSSIBLE : REJECTED;
  }

  /** Goes back from `at` over characters below 256 whose moves are known, and tells how far. */
  #glide(text: string, start: number, at: number, views: Uint16Array): number {
    const { table } = this.#predecessors.alphabet;
    const moves = this.#moves, shift = this.#shift;
    for (let view = views[at - start]; at > start;) {
      const code = text.charCodeAt(at - 1);
      if (code >= table.length) break;
      view = moves[view << shift | table[code]];
      if (view === NO_VIEW || view === UNKNOWN) break;
      views[--at - start] = view;
    }
    return at;
  }

  #reset(): void {
    this.generation++;
    this.#count = 0;
    this.#byHash.clear();
    this.#bits = new Int32Array(0);
    this.#moves = new Uint16Array(0);
    for (const seeds of [[], [this.#predecessors.network.accept]]) {
      this.#viewOf(this.#predecessors.reach(seeds, new Int32Array(this.#words)));
    }
  }

  #step(view: number, id: number): number {
    const predecessors = this.#predecessors;
    const { words } = predecessors;
    const later = this.#bits.subarray(view * this.#words, (view + 1) * this.#words);
    const seeds = predecessors.consumers(id, later);
    if (seeds.length === 0) return NO_VIEW;
    const bits = new Int32Array(this.#words);
    (this.#rivalMoves[id] ??= this.#moveRivals(id)).forEach((to, rival) => {
      if (to === -2 || to >= 0 && hasBit(later, to, words)) {
        bits[words + (rival >> 5)] |= 1 << rival;
      }
    });
    return this.#viewOf(predecessors.reach(seeds, bits));
  }

  #moveRivals(id: number): Int32Array {
    const { rivals, alphabet } = this.#predecessors;
    return Int32Array.from(rivals, (rival) => {
      const to = move(rival, alphabet.samples[id]);
      return !to ? -1 : to.accepting ? -2 : rivals.indexOf(to);
    });
  }

  #viewOf(bits: Int32Array): number {
    const words = this.#words;
    let hash = 0;
    for (let i = 0; i < words; i++) hash = Math.imul(hash ^ hash >>> 15 ^ bits[i], 0x9e3779b1);
    const alike = this.#byHash.get(hash >> 2) ?? [];
    for (const view of alike) {
      let i = 0;
      while (i < words && this.#bits[view * words + i] === bits[i]) i++;
      if (i === words) return view;
    }
    const view = this.#count++;
    this.#byHash.set(hash >> 2, [...alike, view]);
    if (view * words === this.#bits.length) {
      const [old, moves] = [this.#bits, this.#moves];
      const room = Math.min(Math.max(16, 2 * view), this.#maxViews);
      (this.#bits = new Int32Array(room * words)).set(old);
      (this.#moves = new Uint16Array(room << this.#shift).fill(UNKNOWN)).set(moves);
    }
    this.#bits.set(bits, view * words);
    return view;
  }
}
