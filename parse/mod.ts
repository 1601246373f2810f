/**
 * Parsers from grammars written in TypeScript, with no build step. The result is the typed tree.
 *
 * @example
 * ```ts
 * import { and, or, parser, rule } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const color = rule("color", and("--color=", or("red", "green", "blue")));
 * const result = parser(color).parse("--color=red");
 * assert(result.ok);
 * assert.equal(result.value.value[1], "red");
 * ```
 *
 * @module
 */

export * from "./combinators.ts";
export * from "./comments.ts";
export * from "./context.ts";
export * from "./diagram.ts";
export * from "./errors.ts";
export * from "./expected_at.ts";
export * from "./grammar.ts";
export * from "./indentation.ts";
export * from "./locator.ts";
export * from "./modifiers.ts";
export * from "./operators.ts";
export * from "./parser.ts";
export * from "./samples.ts";
export type { Folder, SyntaxNode } from "./syntax_node.ts";
export * from "./terminals.ts";
export * from "./trace.ts";
export { formatTree, type TreeNode, walk } from "./tree.ts";
export type {
  Dropped,
  Infer,
  Parser,
  ParseResult,
  Pattern,
  PrefixParser,
  PrefixResult,
  Rule,
  RuleNode,
  Span,
} from "./types.ts";
