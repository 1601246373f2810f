/** Exact answers about the parts of a linked grammar that restrict others. */

import type { Analysis } from "../_core/analysis.ts";
import type { Expr } from "../_core/ir.ts";
import { inputFrom } from "../_exact/conditions.ts";
import { Language } from "../_exact/language.ts";
import { TreeBuilder } from "../_exact/tree_builder.ts";
import { analyze, buildNetwork } from "../_network/builder.ts";
import type { Network } from "../_network/network.ts";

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
    return this.#languages.get(expr)!.recognizePrefix(inputFrom(text, 0, LIMITS)).longest;
  }

  matches(expr: Expr, text: string): boolean {
    return this.longest(expr, text) === text.length;
  }

  #analyzed(): Analysis {
    return this.#analysis ??= analyze(this.#root);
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
