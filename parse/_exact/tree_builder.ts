/** Makes nodes from the marks along a match. */

import { CLOSE, SKIP_START } from "../_network/marks.ts";
import { CaselessNode, ExactNode } from "../syntax_node.ts";
import type { Budget } from "./budget.ts";
import { IntList } from "./int_list.ts";

const NO_CHILDREN: readonly ExactNode[] = Object.freeze([]);

/** An open node is its name, its start, and where its children begin among the finished nodes. */
const [NAME, START, BASE, OPEN_SIZE] = [0, 1, 2, 3];

/** Where the text of nodes comes from. */
export interface Source {
  slice(start: number, end: number): string;
}

export class TreeBuilder {
  readonly #names: readonly string[];
  readonly #caseless: boolean;
  readonly #open = new IntList();
  /** V8 drops the shape of a class that has no live instance, and with it the optimized parser. */
  readonly specimens: [ExactNode, Budget?];

  constructor(names: readonly string[], caseless: boolean) {
    this.#names = names;
    this.#caseless = caseless;
    this.specimens = [this.#node("", 0, 0, "", NO_CHILDREN)];
  }

  /** `marks` has pairs of a mark and an offset. */
  build({ data, length }: IntList, source: Source, budget: Budget): ExactNode {
    const names = this.#names, open = this.#open;
    // The nodes that have no parent yet.
    const nodes: ExactNode[] = [];
    let finished = 0, count = 0;
    // The latest skipped text, which may be several runs with only empty tokens between them.
    let skipStart = -1, skipEnd = -1;
    open.clear();
    this.specimens[1] = budget;
    for (let i = 0; i < length; i += 2) {
      const mark = data[i], at = data[i + 1];
      if (mark >= 0) open.add3(mark, at, finished);
      else if (mark === CLOSE) {
        budget.checkNodes(++count, at);
        const top = open.length -= OPEN_SIZE;
        const start = open.data[top + START], base = open.data[top + BASE];
        let end = at;
        if (at === skipEnd && start < skipStart) {
          // Only empty tokens follow the skipped text, so the node ends before it.
          moveEmpties(startingAt(at, nodes.slice(base, finished)), end = skipStart);
        }
        const children = finished === base
          ? NO_CHILDREN
          : finished === base + 1
          ? [nodes[base]]
          : finished === base + 2
          ? [nodes[base], nodes[base + 1]]
          : nodes.slice(base, finished);
        const name = names[open.data[top + NAME]];
        nodes[base] = this.#node(name, start, end, source.slice(start, end), children);
        finished = base + 1;
      } else if (mark === SKIP_START) {
        // A skip rule makes no nodes, so the next mark ends it.
        const to = data[(i += 2) + 1];
        if (to === at) continue;
        if (at !== skipEnd) skipStart = at;
        skipEnd = to;
        // The nodes that begin with the skipped text begin after it, with any empty ones inside.
        let base = finished;
        for (let top = open.length - OPEN_SIZE; top >= 0; top -= OPEN_SIZE) {
          if (open.data[top + START] !== at) break;
          open.data[top + START] = to;
          base = open.data[top + BASE];
        }
        if (base < finished) moveEmpties(nodes.slice(base, finished), to);
      }
    }
    return nodes[0];
  }

  /** V8 allocates in line only where the class is a constant. */
  #node(
    rule: string,
    start: number,
    end: number,
    text: string,
    inside: readonly ExactNode[],
  ): ExactNode {
    return this.#caseless
      ? new CaselessNode(rule, start, end, text, inside)
      : new ExactNode(rule, start, end, text, inside);
  }
}

function moveEmpties(empties: ExactNode[], offset: number): void {
  for (const node of empties) {
    node.start = node.end = offset;
    for (const child of node.children) empties.push(child);
  }
}

function startingAt(offset: number, nodes: readonly ExactNode[]): ExactNode[] {
  return nodes.filter((node) => node.start === offset);
}
