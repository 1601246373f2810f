/** The marks along the paths of a search. A path is its last event, and paths share their starts. */

import { CHAIN_END, CHAIN_START, FIRST_PIECE, isOperand } from "../_network/marks.ts";
import type { Budget } from "./budget.ts";
import { IntList } from "./int_list.ts";
import type { Strides } from "./strides.ts";

/** The path with no events. */
export const NO_PATH = -1;

const SMALL = 500_000;

export class Trail {
  /**
   * Records of (run, offset, earlier). A call whose result is used again is (-2 - the path at its
   * start, the path at its end, earlier).
   */
  readonly events: IntList = new IntList();
  readonly #strides: Strides;
  readonly #found = new IntList();
  readonly #resume = new IntList();

  constructor(strides: Strides) {
    this.#strides = strides;
  }

  clear(): void {
    this.events.clear();
    this.#found.clear();
    this.#resume.clear();
  }

  /** Adds to `path` the events after `from`, up to `to`. */
  reuse(from: number, to: number, path: number): number {
    return from === to ? path : this.events.add3(-2 - from, to, path);
  }

  /** Writes the marks of a path as pairs of a mark and an offset, unless they make too many nodes. */
  write(path: number, origin: number, marks: IntList, budget: Budget): void {
    const { data: found, length } = this.#collect(path, NO_PATH, budget, origin);
    const events = this.events.data;
    const { runs } = this.#strides;
    // A tree counts its own nodes too, but only as it takes the memory for them.
    if (length > SMALL) {
      for (let i = length - 1, nodes = 0; i >= 0; i--) {
        budget.checkNodes(nodes += runs[events[found[i]]].nodes, origin + events[found[i] + 1]);
      }
    }
    for (let i = length - 1; i >= 0; i--) {
      const run = runs[events[found[i]]].marks, at = origin + events[found[i] + 1];
      let index = marks.add(2 * run.length);
      const { data } = marks;
      for (let j = 0; j < run.length; j++) {
        data[index++] = run[j];
        data[index++] = at;
      }
    }
  }

  /**
   * Whether two paths that meet rank in the search as their trees do. The
   * choice at which they part decides both, if the chains that were open then get the same operators.
   */
  rankAlike(a: number, b: number, budget: Budget, at: number): boolean {
    const events = this.events.data;
    let fork = a;
    for (let other = b; fork !== other;) {
      if (fork > other) fork = events[fork + 2];
      else other = events[other + 2];
    }
    const [first, second] = [a, b].map((path) => this.#outline(path, fork, budget, at));
    return first.length === second.length && first.every((mark, i) => mark === second[i]);
  }

  /** The pieces and ends after `fork` of the chains that were open there, with all operands alike. */
  #outline(path: number, fork: number, budget: Budget, at: number): number[] {
    const found = this.#collect(path, fork, budget, at);
    budget.spend(found.length, at);
    const outline: number[] = [];
    let inner = 0;
    for (let i = found.length - 1; i >= 0; i--) {
      for (const mark of this.#strides.runs[this.events.data[found.data[i]]].marks) {
        if (mark === CHAIN_START) inner++;
        else if (inner > 0) inner -= Number(mark === CHAIN_END);
        else if (mark === CHAIN_END) outline.push(mark);
        else if (mark <= FIRST_PIECE) outline.push(isOperand(mark) ? FIRST_PIECE : mark);
      }
    }
    return outline;
  }

  /** The events with marks after `stop` on a path, last first. */
  #collect(path: number, stop: number, budget: Budget, at: number): IntList {
    const events = this.events.data, found = this.#found, resume = this.#resume;
    found.length = resume.length = 0;
    for (let event = path; event !== stop || resume.length > 0;) {
      if (event === stop) {
        stop = resume.data[--resume.length];
        event = resume.data[--resume.length];
      } else if (events[event] >= 0) {
        found.push(event);
        event = events[event + 2];
      } else {
        budget.spend(1, at);
        budget.checkRecords(found.length, at);
        resume.push(events[event + 2]);
        resume.push(stop);
        stop = -2 - events[event];
        event = events[event + 1];
      }
    }
    return found;
  }
}
