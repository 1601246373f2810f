/** Recursive descent that trusts its input, and makes its values as the newcomer's grammar does. */
import { unquote } from "./_terminals.ts";

let text = "";
let at = 0;

export function parse(input: string): unknown {
  text = input;
  at = 0;
  return value();
}

/** Skips blank space and returns the code unit after it. */
function peek(): number {
  while (text.charCodeAt(at) <= 0x20) at++;
  return text.charCodeAt(at);
}

function value(): unknown {
  const code = peek();
  if (code === 0x22) return string(); // "
  if (code === 0x5b) return list(value, 0x5d); // [ ]
  if (code === 0x7b) { // { }
    const result: Record<string, unknown> = {};
    for (const { key, item } of list(member, 0x7d)) result[key] = item;
    return result;
  }
  if (code <= 0x39) return number();
  at += code === 0x66 ? 5 : 4; // f
  return code === 0x6e ? null : code === 0x74; // n t
}

function list<T>(item: () => T, close: number): T[] {
  const items: T[] = [];
  for (at++; peek() !== close;) {
    items.push(item());
    if (peek() === 0x2c) at++; // ,
  }
  at++;
  return items;
}

function member(): { key: string; item: unknown } {
  const key = string();
  peek();
  at++;
  return { key, item: value() };
}

function string(): string {
  let end = at + 1;
  for (let code; (code = text.charCodeAt(end)) !== 0x22;) end += code === 0x5c ? 2 : 1; // " \
  return unquote(text.slice(at, at = end + 1));
}

function number(): number {
  let end = at + 1;
  // Blank space, a comma or a closing bracket ends it.
  for (let c; (c = text.charCodeAt(end)) > 0x20 && c !== 0x2c && (c | 0x20) !== 0x7d;) end++;
  return Number(text.slice(at, at = end));
}
