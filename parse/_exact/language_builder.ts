/** Turns a start rule of a grammar text into a runnable language, and finds a grammar's problems. */

import { Analysis } from "../_core/analysis.ts";
import { quote } from "../_core/display.ts";
import { type Expr, sequence, type Start, withAction } from "../_core/ir.ts";
import { didYouMean } from "../_core/near_names.ts";
import { type LinkedRule, Linker } from "../_notation/link.ts";
import type { NamedRule } from "../_notation/scope.ts";
import { GrammarError } from "../errors.ts";
import { CaselessNode, ExactNode } from "../syntax_node.ts";
import type { Limits } from "./budget.ts";
import { planInlining } from "./inlining.ts";
import { Language } from "./language.ts";
import { buildNetwork } from "./network_builder.ts";

export interface LanguageRequest {
  readonly keep: readonly string[] | undefined;
  readonly maxSize: number;
  readonly limits: Limits;
  /** Whether the rule stands in a typed grammar, where whitespace after it is not its to skip. */
  readonly embedded: boolean;
}

export function buildLanguage(
  start: NamedRule,
  request: LanguageRequest,
): { language: Language; first: Start } {
  const linker = new Linker();
  const call = linker.link(start);
  if (linker.problems.length > 0) throw linker.problems[0];
  const kept = keptNodes(linker, start, request.keep);

  // The root is a node even where its rule makes none.
  const top = kept.has(linker.linked[0].body) || kept.has(namesake(linker.linked[0])?.body ?? call)
    ? call
    : withAction(call, { kind: "node", name: start.name });
  kept.add(top);
  const root = start.scope.lexis && !request.embedded
    ? sequence([top, linker.skipped(start.scope.lexis)])
    : top;

  const { maxSize } = request;
  const inlining = planInlining(root, maxSize);
  const checkSize = (size: number): void => {
    if (size <= maxSize) return;
    const rule = (inlining.largest as LinkedRule | undefined)?.rule ?? start;
    const reason = `with its repetitions written out, rule ${
      quote(rule.name)
    } exceeds the size limit of ${maxSize} (option maxSize)`;
    throw rule.scope.errorAt(rule, reason);
  };
  checkSize(inlining.size);
  const analysis = new Analysis([root]);
  const language = new Language({
    network: (marked) =>
      buildNetwork(root, {
        analysis,
        inlining,
        checkSize,
        keeps: (node) => marked && kept.has(node),
      }),
    leftRecursive: analysis.leftCycles().length > 0,
    nodeClass: start.scope.caseless ? CaselessNode : ExactNode,
    limits: request.limits,
  });
  return { language, first: analysis.start(root) };
}

/** The node actions that make nodes. */
function keptNodes(
  linker: Linker,
  start: NamedRule,
  keep: readonly string[] | undefined,
): Set<Expr> {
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
  const kept = linker.linked.filter((linked) =>
    !namesake(linked) &&
    (keep ? keep.some((name) => matches(linked.rule, name)) : !linked.rule.core)
  );
  return new Set([...linker.skips.values(), ...kept.map(({ body }) => body)]);
}

/** With `port = <port, see [URI]>`, the imported rule, which makes the one node. */
function namesake({ rule, body }: LinkedRule): LinkedRule | undefined {
  const { item } = body as Expr<"action">;
  const inner = item.kind === "call" ? item.definition as Partial<LinkedRule> : {};
  const same = inner.rule && inner.rule !== rule && !inner.rule.core &&
    inner.rule.scope.own(rule.name) === inner.rule;
  return same ? inner as LinkedRule : undefined;
}
