/** Runs one start rule of a grammar text, with the cheapest engine that can answer. */

import type { Expr, Failure } from "../_core/ir.ts";
import { LimitExceeded } from "../_core/limit.ts";
import type { Network } from "../_network/network.ts";
import { Predecessors } from "../_network/predecessors.ts";
import type { ExactNode } from "../syntax_node.ts";
import { BackwardDfa, POSSIBLE, REJECTED } from "./backward_dfa.ts";
import type { Budget } from "./budget.ts";
import { ChainOrder } from "./chain_order.ts";
import { ChartBuilder } from "./chart_builder.ts";
import type { Checker, Input } from "./conditions.ts";
import { IntList } from "./int_list.ts";
import { type Recognition, Recognizer } from "./recognizer.ts";
import { ABANDONED, FAILED, MATCHED, Search } from "./search.ts";
import type { Source, TreeBuilder } from "./tree_builder.ts";

/** Inputs shorter than this share one buffer for their views. */
const SHORT = 4096;

/** A grammar in a form from which networks can be built. */
export interface Form {
  /** The network of the start rule with the marks of nodes, or without. */
  network(marked: boolean): Network;
  /** The network of the rival in a check. */
  rival(expr: Expr): Network;
  readonly leftRecursive: boolean;
  /** Whether some left recursion was made a loop. */
  readonly rewritten?: boolean;
}

/** A network with its engines, each made on first use. */
class Engines {
  readonly network: Network;
  readonly #form: Form;
  readonly #isValid: (input: Input) => boolean;
  readonly #rivals = new Map<Expr, Engines>();
  readonly #recognizers: Recognizer[] = [];
  #predecessors: Predecessors | undefined;
  #dfa: BackwardDfa | undefined;
  #search: Search | undefined;
  /** A token is asked about each of its ends in turn, so its longest match is kept for the parse. */
  #longest: { budget: Budget; from: number; within: number; end: number } | undefined;

  constructor(network: Network, form: Form, isValid: (input: Input) => boolean) {
    this.network = network;
    this.#form = form;
    this.#isValid = isValid;
  }

  get dfa(): BackwardDfa {
    return this.#dfa ??= new BackwardDfa(this.#predecessors ??= new Predecessors(this.network));
  }

  recognizer(prefix: boolean): Recognizer {
    return this.#recognizers[Number(prefix)] ??= new Recognizer(
      this.#predecessors ??= new Predecessors(this.network),
      { prefix, leftRecursive: this.#form.leftRecursive, passes: this.passes },
    );
  }

  /** Adds the preferred match to `marks`, where the search can find it. */
  search(input: Input, views: Uint16Array, marks?: IntList): number {
    const verdict = this.dfa.scan(input.text, input.start, input.end, views);
    if (verdict === REJECTED) return FAILED;
    if (verdict !== POSSIBLE || this.#form.leftRecursive) return ABANDONED;
    // The scan decides a regular grammar, at no work. One that is written with recursion has a cost.
    if (!marks && this.network.regular && !this.#form.rewritten) return MATCHED;
    this.#search ??= new Search(this.network, this.dfa, this.passes, this.#isValid);
    return this.#search.run(input, views, marks);
  }

  readonly passes: Checker = ({ rival: expr, longer }, input, from, to) => {
    let rival = this.#rivals.get(expr);
    if (!rival) {
      this.#rivals.set(expr, rival = new Engines(this.#form.rival(expr), this.#form, () => true));
    }
    if (!longer) return rival.recognizer(false).run({ ...input, start: from, end: to }).longest < 0;
    const { budget, end: within } = input;
    let longest = rival.#longest;
    if (longest?.from !== from || longest.within !== within || longest.budget !== budget) {
      const end = rival.recognizer(true).run({ ...input, start: from }).longest;
      longest = rival.#longest = { budget, from, within, end };
    }
    return longest.end <= to;
  };
}

export interface LanguageOptions {
  /** With left recursion rewritten as chains, where that can be done. */
  readonly looped: Form;
  /** As it is written, if that is another form. */
  readonly written: (() => Form) | undefined;
  readonly trees: TreeBuilder;
}

/** No user code runs during a parse, so the engines can keep their buffers between calls. */
export class Language {
  readonly #options: LanguageOptions;
  readonly #marked: Engines;
  #bareEngines: Engines | undefined;
  #written: Engines | undefined;
  readonly #shortViews = new Uint16Array(SHORT);
  readonly #marks = new IntList();
  readonly #ordered = new IntList();
  readonly #chains = new ChainOrder();
  /** The recognition of the input that is being read, once there is one. */
  #recognition: Recognition | undefined;

  constructor(options: LanguageOptions) {
    this.#options = options;
    this.#marked = this.#enginesOf(options.looped, true);
  }

  /** Whether every terminal is below 256, so that the grammar may well be one of bytes. */
  get narrow(): boolean {
    return this.#marked.network.sets.every((set) => set.at(-1)! < 256);
  }

  /** Reads as far as any match of a prefix could go. */
  recognizePrefix(input: Input): Recognition {
    return this.#bare.recognizer(true).run(input);
  }

  matches(input: Input): boolean {
    const quick = this.#recognizeQuickly(input);
    if (quick) return quick.longest >= 0;
    try {
      // The search sees the whole of the input ahead, and so can be linear where the recognizer is not.
      const outcome = this.#bare.search(input, this.#views(input));
      return outcome === ABANDONED ? this.#isValid(input) : outcome === MATCHED;
    } finally {
      this.#recognition = undefined;
    }
  }

  /** The tree of the input, or why there is none. */
  parse(input: Input, source: Source): ExactNode | Failure {
    let marks = this.#marks;
    try {
      const views = this.#views(input);
      if (this.#marked.search(input, views, marks) !== MATCHED) {
        // A chart is large, so it is built only for input that is known to match.
        if (!this.#isValid(input)) return this.#recognition!.explain();
        this.#chart(input, views);
      } else if (this.#marked.network.chains) this.#chains.order(marks, marks = this.#ordered);
      return this.#options.trees.build(marks, source, input.budget);
    } finally {
      this.#recognition = undefined;
      this.#marks.clear();
      this.#ordered.clear();
    }
  }

  get #bare(): Engines {
    return this.#bareEngines ??= this.#enginesOf(this.#options.looped, false);
  }

  #enginesOf(form: Form, marked: boolean): Engines {
    return new Engines(form.network(marked), form, (input) => this.#isValid(input));
  }

  /** Gives nothing where the search would be cheaper. */
  #recognizeQuickly(input: Input): Recognition | undefined {
    // The recognizer cannot remember a step in which a check takes part.
    if (this.#bare.network.checks.size > 0) return undefined;
    try {
      return this.#bare.recognizer(false).run(input, true);
    } catch (thrown) {
      if (!(thrown instanceof LimitExceeded)) throw thrown;
      // Most of that work was learning, and a limit should not hold for the first inputs alone.
      input.budget.restart();
    }
  }

  #isValid(input: Input): boolean {
    return (this.#recognition ??= this.#bare.recognizer(false).run(input)).longest >= 0;
  }

  #chart(input: Input, views: Uint16Array): void {
    const { written } = this.#options;
    const { network, dfa, passes } = this.#written ??= written
      ? this.#enginesOf(written(), true)
      : this.#marked;
    const pruned = dfa.scan(input.text, input.start, input.end, views) === POSSIBLE;
    new ChartBuilder(network, input, passes, pruned ? { dfa, views } : undefined).run(this.#marks);
  }

  #views({ start, end }: Input): Uint16Array {
    return end - start < SHORT ? this.#shortViews : new Uint16Array(end - start + 1);
  }
}
