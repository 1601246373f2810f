/** Runs one start rule of a grammar text, with the cheapest engine that can answer. */

import type { Failure } from "../_core/ir.ts";
import type { ExactNode } from "../syntax_node.ts";
import { Lookahead, POSSIBLE, REJECTED } from "./backward_dfa.ts";
import { Budget, type Limits } from "./budget.ts";
import { type Recognition, Recognizer } from "./earley.ts";
import { Chart } from "./earley_chart.ts";
import type { Network } from "./network.ts";
import { ABANDONED, MATCHED, Search } from "./search.ts";
import { TreeBuilder } from "./tree_builder.ts";

/** Inputs shorter than this share one buffer for their views. */
const SHORT = 4096;

/** A network with its engines, each made on first use. */
class Engines {
  readonly network: Network;
  #lookahead: Lookahead | undefined;
  #search: Search | undefined;
  #recognizer: Recognizer | undefined;

  constructor(network: Network) {
    this.network = network;
  }

  get lookahead(): Lookahead {
    return this.#lookahead ??= new Lookahead(this.network);
  }

  get search(): Search {
    return this.#search ??= new Search(this.network, this.lookahead);
  }

  get recognizer(): Recognizer {
    return this.#recognizer ??= new Recognizer(this.network);
  }
}

export interface LanguageOptions {
  /** Builds the network, with the marks of nodes or without. */
  readonly network: (marked: boolean) => Network;
  readonly leftRecursive: boolean;
  readonly nodeClass: typeof ExactNode;
  readonly limits: Limits;
}

/** No user code runs during a parse, so the engines can keep their buffers between calls. */
export class Language {
  readonly #options: LanguageOptions;
  readonly #bare: Engines;
  readonly #marked: Engines;
  readonly #shortViews = new Uint16Array(SHORT);

  constructor(options: LanguageOptions) {
    this.#options = options;
    this.#bare = new Engines(options.network(false));
    this.#marked = new Engines(options.network(true));
  }

  /** Reads as far as any match could go from `start`. */
  recognize(text: string, start: number): Recognition {
    return this.#bare.recognizer.run(text, start, text.length, this.#budget(start));
  }

  matches(text: string): boolean {
    const { network, lookahead } = this.#bare;
    const { length } = text;
    const budget = this.#budget(0);
    const views = network.regular ? undefined : this.#views(length);
    const verdict = lookahead.scan(text, 0, length, views);
    if (verdict === REJECTED) return false;
    if (verdict === POSSIBLE && !views) return true;
    const pruning = verdict === POSSIBLE ? { lookahead, views: views! } : undefined;
    let valid: boolean | undefined;
    const isValid = (): boolean =>
      valid ??= this.#bare.recognizer.run(text, 0, length, budget, { pruning }).longest === length;
    if (!pruning || this.#options.leftRecursive) return isValid();
    // Once the recognizer has answered, the search has nothing to add.
    const outcome = this.#bare.search.run(
      pruning.views,
      0,
      length,
      budget,
      () => (isValid(), false),
    );
    return outcome === ABANDONED ? isValid() : valid ?? outcome === MATCHED;
  }

  /** The tree of the text from `start` to `end`, or why there is none. */
  parse(text: string, start: number, end: number): ExactNode | Failure {
    const { network, lookahead } = this.#marked;
    const budget = this.#budget(start);
    const views = this.#views(end - start);
    const verdict = lookahead.scan(text, start, end, views);
    const tree = new TreeBuilder(text, network.names, this.#options.nodeClass, budget);
    let known: Recognition | undefined;
    const recognition = (): Recognition =>
      known ??= this.#bare.recognizer.run(text, start, end, budget, {
        follows: this.#bare.lookahead,
      });
    const isValid = (): boolean => recognition().longest === end;

    if (verdict === POSSIBLE && !this.#options.leftRecursive) {
      if (this.#marked.search.run(views, start, end - start, budget, isValid, tree) === MATCHED) {
        return tree.root;
      }
    }
    // The chart is large, so it is built only for input that is known to match.
    if (!isValid()) return recognition().failure;
    const chart = new Chart();
    const pruning = verdict === POSSIBLE ? { lookahead, views } : undefined;
    const { item } = this.#marked.recognizer.run(text, start, end, budget, { pruning, chart });
    chart.extract(network, item, tree, budget);
    return tree.root;
  }

  #budget(start: number): Budget {
    return new Budget(this.#options.limits, start);
  }

  #views(length: number): Uint16Array {
    return length < SHORT ? this.#shortViews : new Uint16Array(length + 1);
  }
}
