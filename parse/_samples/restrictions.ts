/** Exact answers about the parts of a linked grammar that restrict others. */

import { Analysis } from "../_core/analysis.ts";
import { type Expr, reachable } from "../_core/ir.ts";
import { Budget } from "../_exact/budget.ts";
import { Language } from "../_exact/language.ts";
import { TreeBuilder } from "../_exact/tree_builder.ts";
import { buildNetwork } from "../_network/builder.ts";
import type { Network } from "../_network/network.ts";
import { rivalsIn } from "../_notation/link.ts";

const LIMITS = { maxWork: undefined, maxLength: Infinity, maxNodes: Infinity };
/** The size up to which rules are written out in place. A larger network is not refused. */
const MAX_SIZE = 1_000_000;

export class Restrictions {
  readonly #root: Expr;
  readonly #languages = new Map<Expr, Language>();
  #analysis: Analysis | undefined;

  constructor(root: Expr) {
    this.#root = root;
  }

  /** The states of a part. Where an exception is regular, they have no path that it excludes. */
  network(expr: Expr): Network {
    const analysis = this.#analyzed();
    const options = { analysis, nodes: undefined, maxSize: MAX_SIZE, tooLarge: undefined };
    return buildNetwork(expr, options);
  }

  /** The length of the longest match of a part at the start of `text`, or -1. */
  longest(expr: Expr, text: string): number {
    if (!this.#languages.has(expr)) this.#languages.set(expr, this.#languageOf(expr));
    const input = { text, start: 0, end: text.length, budget: new Budget(LIMITS, 0) };
    return this.#languages.get(expr)!.recognizePrefix(input).longest;
  }

  matches(expr: Expr, text: string): boolean {
    return this.longest(expr, text) === text.length;
  }

  #analyzed(): Analysis {
    return this.#analysis ??= new Analysis([this.#root, ...rivalsIn(reachable([this.#root]))]);
  }

  #languageOf(expr: Expr): Language {
    const network = this.network(expr);
    const looped = {
      network: () => network,
      rival: (rival: Expr) => this.network(rival),
      leftRecursive: !network.regular && this.#analyzed().leftCycles().length > 0,
    };
    return new Language({ looped, written: undefined, trees: new TreeBuilder([], false) });
  }
}
