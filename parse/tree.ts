/** Walking and printing the values of parses. Neither uses the call stack, so any depth works. */

import { escapeControls, indentFor, quoteShort } from "./_core/display.ts";
import type { Span } from "./types.ts";

/** Any object with the name of a rule and a span counts as a node. */
export interface TreeNode extends Span {
  /** The name of the rule. */
  readonly rule: string;
}

/**
 * The objects directly inside an object: `Inside<[Node, "+", Node[]]>` is `Node | Node[]`.
 *
 * @internal
 */
export type Inside<T> = Extract<
  T extends readonly unknown[] ? T[number] : T extends Error ? never : T[keyof T],
  object
>;

/**
 * The nodes at any depth of a value: `NodesIn<RuleNode<"a", RuleNode<"b", string>[]>>` has two.
 *
 * @internal
 */
export type NodesIn<T, Seen = never> = unknown extends T ? TreeNode
  : [Exclude<T, Seen>] extends [never] ? Extract<Seen, TreeNode>
  : NodesIn<Inside<Exclude<T, Seen>>, Seen | T>;

function isNode(value: unknown): value is TreeNode {
  const node = value as Partial<TreeNode> | null | undefined;
  return typeof node?.rule === "string" && typeof node.start === "number" &&
    typeof node.end === "number";
}

/** What a node, an array or a plain object holds. Any other value is a leaf. */
function contentsOf(value: unknown): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value;
  if (isNode(value)) {
    if ("children" in value && Array.isArray(value.children)) return value.children;
    const { rule: _rule, start: _start, end: _end, ...rest } = value;
    return Object.values(rest);
  }
  if (typeof value !== "object" || value === null) return undefined;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null ? Object.values(value) : undefined;
}

/** Yields the nodes and leaves of a value in order, each with the number of nodes around it. */
function* descend(root: unknown): Generator<[value: unknown, depth: number]> {
  const stack = [{
    holder: undefined as unknown,
    items: [root] as readonly unknown[],
    next: 0,
    depth: 0,
  }];
  // A map function may have linked a node to its parent.
  const open = new Set<unknown>();
  while (stack.length > 0) {
    const top = stack[stack.length - 1];
    if (top.next === top.items.length) {
      open.delete(stack.pop()!.holder);
      continue;
    }
    const value = top.items[top.next++];
    if (open.has(value)) continue;
    const [items, node] = [contentsOf(value), isNode(value)];
    if (node || !items) yield [value, top.depth];
    if (!items?.length) continue;
    open.add(value);
    stack.push({ holder: value, items, next: 0, depth: top.depth + Number(node) });
  }
}

/**
 * Yields every node in a value, each before the nodes inside it. It looks through arrays and plain
 * objects.
 *
 * @example
 * ```ts
 * import { and, parser, rule, walk } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const pair = rule("pair", and(rule("key", /\w+/), "=", rule("value", /\w+/)));
 * const result = parser(pair).parse("a=b");
 * assert(result.ok);
 * assert.deepEqual([...walk(result.value)].map((node) => node.rule), ["pair", "key", "value"]);
 * ```
 */
export function* walk<T>(tree: T): Generator<NodesIn<T>, void, undefined> {
  for (const [value] of descend(tree)) if (isNode(value)) yield value as NodesIn<T>;
}

function showLeaf(value: unknown): string {
  if (typeof value === "string") return quoteShort(value);
  return escapeControls(String(value).split("\n", 1)[0]);
}

/** The lines of {@linkcode formatTree}, with `paint` applied to the name of each rule. */
export function* treeLines(
  tree: unknown,
  paint = (name: string): string => name,
): Generator<string> {
  let inlined = false;
  for (const [value, depth] of descend(tree)) {
    if (value === undefined || inlined) {
      inlined = false;
      continue;
    }
    const indent = indentFor(depth);
    if (!isNode(value)) {
      yield indent + showLeaf(value);
      continue;
    }
    const contents = contentsOf(value)!;
    inlined = contents.length === 1 && contents[0] !== undefined && !contentsOf(contents[0]);
    const leaf = inlined
      ? contents[0]
      : "text" in value && "children" in value
      ? value.text
      : undefined;
    const head = `${indent}${paint(escapeControls(value.rule))} ${value.start}..${value.end}`;
    yield leaf === undefined ? head : `${head} ${showLeaf(leaf)}`;
  }
}

/**
 * Prints a value as an indented tree, one node or leaf a line. Long text is cut short, and control
 * characters are escaped.
 *
 * @example
 * ```ts
 * import { and, formatTree, parser, rule } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const result = parser(rule("negative", and("-", rule("number", /\d+/)))).parse("-12");
 * assert(result.ok);
 * assert.equal(formatTree(result.value), 'negative 0..3\n  "-"\n  number 1..3 "12"');
 * ```
 */
export function formatTree(tree: unknown): string {
  return [...treeLines(tree)].join("\n");
}
