/** The limits on one parse with grammar text. */

import { exceeded } from "../_core/limit.ts";

export interface Limits {
  /** `undefined` is a limit that grows with the input. */
  readonly maxWork: number | undefined;
  readonly maxLength: number;
  readonly maxNodes: number;
}

const BASE_WORK = 50_000_000;
const WORK_PER_UNIT = 200;
/** A node takes about as much memory as this many records of an engine. */
const RECORDS_PER_NODE = 8;

export class Budget {
  readonly maxNodes: number;
  readonly #maxWork: number | undefined;
  readonly #start: number;
  #work = 0;
  /** The default limit is earned by progress, so a long input cannot delay a refusal. */
  #reached = 0;

  constructor(limits: Limits, start: number) {
    this.maxNodes = limits.maxNodes;
    this.#maxWork = limits.maxWork;
    this.#start = start;
  }

  /** How far past its start the input has been looked at. */
  get reached(): number {
    return this.#reached;
  }

  /** Forgets the work so far, for another engine to try. */
  restart(): void {
    this.#work = 0;
  }

  spend(steps: number, offset: number): void {
    this.#reached = Math.max(this.#reached, offset - this.#start);
    const limit = this.#maxWork ?? BASE_WORK + WORK_PER_UNIT * this.#reached;
    if ((this.#work += steps) > limit) {
      throw exceeded(offset, "the search exceeds the work", "maxWork", limit);
    }
  }

  checkNodes(count: number, offset: number): void {
    if (count > this.maxNodes) {
      throw exceeded(offset, "the tree exceeds the node", "maxNodes", this.maxNodes);
    }
  }

  /** Bounds what an engine stores in order to build a tree. Small amounts are always allowed. */
  checkRecords(count: number, offset: number): void {
    if (count > 1_000_000) this.checkNodes(count / RECORDS_PER_NODE, offset);
  }
}
