/** The text of any value. */

import { type Box, CONTENTS } from "../_internal/contents.ts";
import { kindOf } from "../_internal/kind_of.ts";

const MAX_DEPTH = 32;

/** As `String`, but it shows the contents of collections and of objects with no text of their own. */
export function textOf(value: unknown): string {
  if (typeof value === "string") return value;
  if (typeof value === "number") return "" + value;
  return quotedTextOf(value);
}

/** As `textOf`, with a string in quotes. */
export function quotedTextOf(value: unknown, parents?: readonly object[]): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return String(value);
  const isList = Array.isArray(value) || ArrayBuffer.isView(value) && Symbol.iterator in value;
  if (!isList && hasText(value)) return String(value);
  const path = [...parents ?? [], value];
  if (parents?.includes(value) || path.length > MAX_DEPTH) return "...";
  const show = (item: unknown) => quotedTextOf(item, path);
  if (isList) return `[${Array.from(value as unknown[], show).join(", ")}]`;
  const braced = (items: string[]): string => `{${items.join(", ")}}`;
  // The tag also fits a collection from another realm, a `TupleSet` and a `TupleMap`.
  const kind = Symbol.iterator in value && kindOf(value);
  if (value instanceof Set || kind === "Set") {
    return braced(Array.from(value as Set<unknown>, show));
  }
  if (value instanceof Map || kind === "Map") {
    const entries = Array.from(value as Map<unknown, unknown>);
    return braced(entries.map(([key, item]) => `${show(key)}: ${show(item)}`));
  }
  const box = (value as { [CONTENTS]?: Box })[CONTENTS];
  if (typeof box?.full === "boolean") return `Var(${box.full ? show(box.value) : "<empty>"})`;
  return braced(Object.entries(value).map(([key, item]) => `${key}: ${show(item)}`));
}

/** Whether an object has a conversion to text other than that of `Object`, in any realm. */
function hasText(value: object): boolean {
  const { toString } = value;
  if (Symbol.toPrimitive in value) return true;
  if (typeof toString !== "function" || toString === Object.prototype.toString) return false;
  return toString instanceof Function || String(value) !== `[object ${kindOf(value)}]`;
}
