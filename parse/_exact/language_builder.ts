/** Turns a start rule of a grammar text into a runnable language. */

import type { Analysis } from "../_core/analysis.ts";
import { quote } from "../_core/display.ts";
import { type Action, type Expr, sequence, type Start, withAction } from "../_core/ir.ts";
import { didYouMean } from "../_core/near_names.ts";
import { analyze, buildNetwork } from "../_network/builder.ts";
import type { Inlining } from "../_network/inlining.ts";
import { loopLeftRecursion } from "../_network/left_recursion.ts";
import type { Network } from "../_network/network.ts";
import { type LinkedRule, Linker } from "../_notation/link.ts";
import type { NamedRule } from "../_notation/scope.ts";
import { GrammarError } from "../errors.ts";
import type { Limits } from "./budget.ts";
import { type Form, Language } from "./language.ts";
import { TreeBuilder } from "./tree_builder.ts";

export interface LanguageRequest {
  readonly keep: readonly string[] | undefined;
  readonly maxSize: number;
  readonly limits: Limits;
  /** Whether the rule stands in a typed grammar, where whitespace after it is not its to skip. */
  readonly embedded: boolean;
  /** Whether the start rule was taken by default, which a mismatch then says. */
  readonly unnamed?: boolean;
}

export function buildLanguage(
  start: NamedRule,
  request: LanguageRequest,
): { language: Language; first: Start } {
  const link = (): LinkedForm => new LinkedForm(start, request);
  const form = link();
  const { first, names } = form;
  const trees = new TreeBuilder(names, start.scope.caseless);
  const languageOf = (looped: LinkedForm, written?: () => Form): Language => {
    const language = new Language({ looped, written, trees });
    looped.lenient = true;
    return language;
  };
  if (!form.loop()) return { language: languageOf(form), first };
  try {
    return { language: languageOf(form, () => Object.assign(link(), { lenient: true })), first };
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    // A chain copies parts of its rules, so it can be too large where the rules are not.
    return { language: languageOf(link()), first };
  }
}

class LinkedForm implements Form {
  /** Set once a parser stands. The networks that come later are of like size, and are not refused. */
  lenient = false;
  /** The names of the nodes, by their marks. They are the same each time a rule is linked. */
  readonly names: string[] = [];
  leftRecursive: boolean;
  rewritten = false;
  readonly #linker = new Linker();
  readonly #nodes = new Map<Action, number>();
  readonly #root: Expr;
  #analysis: Analysis;
  readonly #maxSize: number;

  constructor(start: NamedRule, request: LanguageRequest) {
    const linker = this.#linker;
    const call = linker.link(start);
    if (linker.problems.length > 0) throw linker.problems[0];
    const kept = keptRules(linker, start, request.keep);
    // The root is a node even where its rule makes none.
    const [own] = linker.linked;
    const top = kept.includes(own) || kept.includes(namesake(own)!)
      ? []
      : [withAction(call, { kind: "node", name: start.name })];
    for (const node of [...kept.map(({ body }) => body), ...top]) {
      const { action } = node as Expr<"action"> & { action: { name: string } };
      this.#nodes.set(action, this.names.push(action.name) - 1);
    }
    const lexis = request.embedded ? undefined : start.scope.lexis;
    this.#root = sequence([top[0] ?? call, ...lexis ? [linker.skipped(lexis)] : []]);
    this.#maxSize = request.maxSize;
    this.#analysis = analyze(this.#root);
    this.leftRecursive = this.#analysis.leftCycles().length > 0;
  }

  get first(): Start {
    return this.#analysis.start(this.#root);
  }

  /** Rewrites what left recursion it can, and tells whether there was any. */
  loop(): boolean {
    if (!this.leftRecursive || !loopLeftRecursion(this.#linker.linked, this.#analysis)) {
      return false;
    }
    this.#analysis = analyze(this.#root);
    this.leftRecursive = this.#analysis.leftCycles().length > 0;
    return this.rewritten = true;
  }

  network(marked: boolean): Network {
    return this.#build(this.#root, marked);
  }

  rival(expr: Expr): Network {
    return this.#build(expr, false);
  }

  #build(root: Expr, marked: boolean): Network {
    const nodes = marked ? this.#nodes : undefined;
    return buildNetwork(root, {
      analysis: this.#analysis,
      nodes,
      loops: !this.leftRecursive,
      maxSize: this.#maxSize,
      tooLarge: this.lenient ? undefined : (inlining) => this.#tooLarge(inlining),
    });
  }

  #tooLarge({ called }: Inlining): GrammarError {
    const sizeOf = ({ body }: LinkedRule): number => called.get(body) ?? 0;
    const { rule } = this.#linker.linked.reduce((a, b) => sizeOf(b) > sizeOf(a) ? b : a);
    const reason = `with its repetitions written out, rule ${quote(rule.name)} exceeds the size ` +
      `limit of ${this.#maxSize} (option maxSize)`;
    return rule.scope.errorAt(rule, reason);
  }
}

/** The rules that make nodes. */
function keptRules(
  linker: Linker,
  start: NamedRule,
  keep: readonly string[] | undefined,
): LinkedRule[] {
  const matches = (rule: NamedRule, name: string): boolean => rule.scope.own(name) === rule;
  for (const name of keep ?? []) {
    if (start.scope.own(name) || linker.linked.some(({ rule }) => matches(rule, name))) continue;
    const hint = didYouMean(name, linker.linked.map(({ rule }) => rule.name));
    throw new GrammarError(
      `Cannot keep rule ${
        quote(name)
      }: it is not a rule of this grammar, or one that it reaches${hint}`,
      {
        rule: name,
      },
    );
  }
  return linker.linked.filter((linked) =>
    !namesake(linked) &&
    (keep ? keep.some((name) => matches(linked.rule, name)) : !linked.rule.core)
  );
}

/** With `port = <port, see [URI]>`, the imported rule, which makes the one node. */
function namesake({ rule, body }: LinkedRule): LinkedRule | undefined {
  const { item } = body as Expr<"action">;
  const inner = item.kind === "call" ? item.definition as Partial<LinkedRule> : {};
  const same = inner.rule && inner.rule !== rule && !inner.rule.core &&
    inner.rule.scope.own(rule.name) === inner.rule;
  return same ? inner as LinkedRule : undefined;
}
