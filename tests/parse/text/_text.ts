import assert from "node:assert/strict";
import type { Grammar, GrammarParserOptions, SyntaxNode } from "@xtl/xtl/parse";
import { valueOf } from "../rules/_engines.ts";

/** The inputs that the first rule accepts. `parse` and `matches` must agree. */
export function accepted(grammar: Grammar, ...texts: string[]) {
  const { parse, matches } = grammar.parser();
  return texts.filter((text) => {
    assert.equal(parse(text).ok, matches(text), text);
    return matches(text);
  });
}

/** The tree of an input in one line: `sum(number:1 number:2)`. */
export function shape(grammar: Grammar, text: string, options?: GrammarParserOptions) {
  const show = ({ rule, children, text }: SyntaxNode): string =>
    children.length > 0 ? `${rule}(${children.map(show).join(" ")})` : `${rule}:${text}`;
  return show(valueOf(grammar.parser(undefined, options).parse(text)));
}
