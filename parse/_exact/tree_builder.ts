/** Makes nodes from the marks along a match. */

import { SKIPPED } from "../_notation/link.ts";
import type { ExactNode } from "../syntax_node.ts";
import type { Budget } from "./budget.ts";
import { CLOSE } from "./network.ts";

const NO_CHILDREN: readonly ExactNode[] = Object.freeze([]);

export class TreeBuilder {
  readonly #text: string;
  readonly #names: readonly string[];
  readonly #class: typeof ExactNode;
  readonly #budget: Budget;
  /** The finished nodes that have no parent yet. */
  readonly #nodes: ExactNode[] = [];
  #finished = 0;
  /** For each open node: its name, its start, and where its children begin in `#nodes`. */
  readonly #open: number[] = [];
  #depth = 0;
  #count = 0;

  constructor(text: string, names: readonly string[], nodeClass: typeof ExactNode, budget: Budget) {
    this.#text = text;
    this.#names = names;
    this.#class = nodeClass;
    this.#budget = budget;
  }

  get root(): ExactNode {
    return this.#nodes[0];
  }

  mark(mark: number, at: number): void {
    const open = this.#open;
    if (mark !== CLOSE) {
      open[this.#depth++] = mark;
      open[this.#depth++] = at;
      open[this.#depth++] = this.#finished;
      return;
    }
    const top = this.#depth -= 3;
    const name = this.#names[open[top]];
    const start = open[top + 1];
    const base = open[top + 2];
    if (name === SKIPPED) return this.#trim(start, at);
    const nodes = this.#nodes;
    const count = this.#finished - base;
    this.#budget.checkNodes(++this.#count, at);
    const children = count === 0
      ? NO_CHILDREN
      : count === 1
      ? [nodes[base]]
      : nodes.slice(base, this.#finished);
    nodes[base] = new this.#class(name, start, at, this.#text.slice(start, at), children);
    this.#finished = base + 1;
  }

  /** Moves the nodes that begin with skipped whitespace to its end, with any empty ones inside. */
  #trim(from: number, to: number): void {
    if (from === to) return;
    let base = this.#finished;
    for (let top = this.#depth - 3; top >= 0 && this.#open[top + 1] === from; top -= 3) {
      this.#open[top + 1] = to;
      base = this.#open[top + 2];
    }
    const empties = this.#nodes.slice(base, this.#finished);
    for (const node of empties) {
      node.start = node.end = to;
      for (const child of node.children) empties.push(child);
    }
  }
}
