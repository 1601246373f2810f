/** Trees as JSON, in pieces, at any depth. */

import { quote } from "../_core/display.ts";
import type { SyntaxNode } from "../syntax_node.ts";

/** Inner nodes with longer text omit it, so that the output grows linearly with a deep tree. */
const MAX_INNER_TEXT = 200;
/** Long text is escaped in slices, since all of it escaped may not fit in a string. */
const SLICE = /.{1,65536}/gsu;

export function* jsonPieces(root: SyntaxNode): Generator<string> {
  const names = new Map<string, string>();
  const stack = [{ nodes: [root] as readonly SyntaxNode[], next: 0 }];
  while (stack.length > 0) {
    const top = stack[stack.length - 1];
    if (top.next === top.nodes.length) {
      stack.pop();
      if (stack.length > 0) yield "]}";
      continue;
    }
    const comma = top.next > 0 ? "," : "";
    const { rule, start, end, text, children } = top.nodes[top.next++];
    if (!names.has(rule)) names.set(rule, quote(rule));
    yield `${comma}{"rule":${names.get(rule)},"start":${start},"end":${end},`;
    if (text.length <= MAX_INNER_TEXT) {
      yield `"text":${quote(text)},`;
    } else if (children.length === 0) {
      yield '"text":"';
      for (const [slice] of text.matchAll(SLICE)) yield quote(slice).slice(1, -1);
      yield '",';
    }
    yield '"children":[';
    stack.push({ nodes: children, next: 0 });
  }
}
