/** Parsers for grammar text, and the nodes of their trees. */

import { quote } from "./_core/display.ts";
import type { Parser, ParseResult, PrefixResult } from "./types.ts";

/**
 * A parser for grammar text. Given a `Uint8Array`, it takes each terminal for an octet: offsets
 * count bytes, and the text of a node is read as UTF-8.
 */
export interface GrammarParser extends Parser<SyntaxNode> {
  /** Parses all of the input. Bad input is a result, and never an exception. */
  readonly parse: (input: string | Uint8Array) => ParseResult<SyntaxNode>;
  /** Parses the longest match that begins at `offset`. A success also has its `end`. */
  readonly parseAt: (input: string | Uint8Array, offset: number) => PrefixResult<SyntaxNode>;
  /**
   * Tells whether all of the input matches, and builds no tree.
   *
   * @throws {ParseError} At a limit, since the answer is then unknown.
   */
  readonly matches: (input: string | Uint8Array) => boolean;
}

/** For each rule of interest, how to make a value from its node and the values inside it. */
export type Folder<T> = Readonly<Record<string, (node: SyntaxNode, values: T[]) => T>>;

/** A match of one rule. Rule names ignore case in ABNF. The methods work at any depth. */
export interface SyntaxNode {
  /** The name of the rule, as its definition spells it. */
  readonly rule: string;
  /** The offset of the first UTF-16 unit, or of the first byte. */
  readonly start: number;
  /** The offset after the last one. */
  readonly end: number;
  /** The matched text. */
  readonly text: string;
  /** The nodes directly inside, in order. */
  readonly children: readonly SyntaxNode[];
  /** The first node of a rule below this one. */
  find(rule: string): SyntaxNode | undefined;
  /** Every node of a rule below this one, in order, with each before the nodes inside it. */
  findAll(rule: string): SyntaxNode[];
  /**
   * Turns the tree into a value, from the leaves up. A node whose rule has no function passes on
   * the values inside it.
   *
   * @throws {TypeError} If that leaves this node with no value, or with several.
   */
  fold<T>(folder: Folder<T>): T;
}

/** A node of a grammar whose names are case-sensitive. */
export class ExactNode implements SyntaxNode {
  declare readonly rule: string;
  declare start: number;
  declare end: number;
  declare readonly text: string;
  declare readonly children: readonly ExactNode[];

  constructor(
    rule: string,
    start: number,
    end: number,
    text: string,
    children: readonly ExactNode[],
  ) {
    this.rule = rule;
    this.start = start;
    this.end = end;
    this.text = text;
    this.children = children;
  }

  find(rule: string): SyntaxNode | undefined {
    return collect(this, rule, 1)[0];
  }

  findAll(rule: string): SyntaxNode[] {
    return collect(this, rule, Infinity);
  }

  fold<T>(folder: Folder<T>): T {
    const functions = new Map(Object.entries(folder).map(([rule, fn]) => [this.key(rule), fn]));
    const values: T[] = [];
    const stack = [{ node: this as ExactNode, next: 0, base: 0 }];
    while (stack.length > 0) {
      const top = stack[stack.length - 1];
      if (top.next < top.node.children.length) {
        stack.push({ node: top.node.children[top.next++], next: 0, base: values.length });
        continue;
      }
      stack.pop();
      const fn = functions.get(this.key(top.node.rule));
      if (fn) values.push(fn(top.node, values.splice(top.base)));
    }
    if (values.length === 1) return values[0];
    throw new TypeError(
      `Cannot fold tree: rule ${
        quote(this.rule)
      } has no function, and ${values.length} values inside`,
    );
  }

  /** The form in which names are compared. */
  key(rule: string): string {
    return rule;
  }
}

export class CaselessNode extends ExactNode {
  override key(rule: string): string {
    return rule.toLowerCase();
  }
}

function collect(root: ExactNode, rule: string, limit: number): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  const stack: [nodes: readonly ExactNode[], next: number][] = [];
  let nodes = root.children, next = 0;
  while (found.length < limit && (next < nodes.length || stack.length > 0)) {
    if (next === nodes.length) [nodes, next] = stack.pop()!;
    const node = nodes[next++];
    const named = node.rule === rule ||
      node.rule.length === rule.length && root.key(node.rule) === root.key(rule);
    if (named) found.push(node);
    if (node.children.length === 0) continue;
    if (next < nodes.length) stack.push([nodes, next]);
    nodes = node.children;
    next = 0;
  }
  return found;
}
