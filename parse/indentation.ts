/** Rules for languages in which indentation makes the blocks. */

import { checkPattern } from "./_core/arguments.ts";
import { NO_CHARS } from "./_core/char_set.ts";
import { type Binding, type Expr, repetition, sequence, type Slot, spaced } from "./_core/ir.ts";
import { kept, type Lowerer } from "./_rules/rule_data.ts";
import type { Infer, Pattern, Rule } from "./types.ts";

/** The blanks before the items of the innermost block. */
const INDENTATION: Slot = {};

const TOO_DEEP = "unexpected indentation";

/**
 * Matches a block of one or more items, and yields them. Each is first on its line, and all have
 * the same indentation, which is deeper than that of the enclosing block. It takes the line breaks
 * and blank lines before each item.
 *
 * Indentation is compared as text, so a tab equals no number of spaces: a deeper line begins with
 * the very blanks of the enclosing block.
 *
 * @example
 * ```ts
 * import { and, drop, indented, lazy, or, parser, type Rule } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * type Entry = string | [string, Entry[]];
 * const entry: Rule<Entry> = lazy(() => or(and(/\w+/, drop(":"), indented(entry)), /\w+/));
 * const result = parser(indented(entry), { skip: / +/ }).parse("a:\n  b\nc\n");
 * assert.deepEqual(result, { ok: true, value: [["a", ["b"]], "c"] });
 * ```
 */
export function indented<const P extends Pattern>(item: P): Rule<Infer<P>[]> {
  const lower = (from: Lowerer): Expr => {
    const first = from.lower(item);
    const lines = { ...repetition(first, 1, Infinity, from.owner), next: onNextLine(first, from) };
    return spaced(from.lineGap(), {
      kind: "bind",
      items: [lineStart(true), lines],
      keep: 1,
      slot: INDENTATION,
      read: (text, start) => indentationAt(text, start)!,
    });
  };
  const items = [checkPattern("build indented()", item)];
  return kept({ kind: "custom", form: "indented", items, lower });
}

/**
 * Matches `item` first on its line, with the indentation of the enclosing block, or with none
 * outside every block. It continues an item of that block, as `else` continues `if`.
 *
 * @example
 * ```ts
 * import { aligned, and, indented, parser } from "@xtl/xtl/parse";
 * import assert from "node:assert/strict";
 *
 * const branch = parser(and("if", indented("a"), aligned("else"), indented("b")));
 * assert(branch.matches("if\n  a\nelse\n  b") && !branch.matches("if\n  a\n else\n  b"));
 * ```
 */
export function aligned<const P extends Pattern>(item: P): Rule<Infer<P>> {
  const lower = (from: Lowerer): Expr => onNextLine(from.lower(item), from);
  const items = [checkPattern("build aligned()", item)];
  return kept({ kind: "custom", form: "aligned", items, lower });
}

function onNextLine(item: Expr, from: Lowerer): Expr {
  return spaced(from.lineGap(), sequence([lineStart(false), item], 1));
}

/** Holds at the first item of a line that is `deeper` than the block, or else level with it. */
function lineStart(deeper: boolean): Expr {
  const fits = (found: string | undefined, block: Binding | undefined): boolean => {
    if (!deeper || found === undefined) return found === (block?.text ?? "");
    return !block || (found !== block.text && found.startsWith(block.text));
  };
  return {
    kind: "scanner",
    scanner: {
      slot: INDENTATION,
      nullable: true,
      first: NO_CHARS,
      scan: (text, at, block) => fits(indentationAt(text, at), block) ? at : -1,
      explain(text, offset, block) {
        const found = indentationAt(text, offset);
        if (fits(found, block)) return { offset, expected: [], line: "level" };
        const opens = deeper && block !== undefined;
        const expected = opens ? ["an indented block"] : found === undefined ? ["a new line"] : [];
        if (found === undefined || offset === text.length) return { offset, expected };
        const reason = faultOf(found, block, deeper);
        // Only the rules around the outermost block could have taken a line at the margin.
        if (!deeper && block && found === "" && !isOpen("", block)) {
          expected.push("an indented line");
        }
        return { offset, expected, reason, line: reason === TOO_DEEP ? "deeper" : undefined };
      },
    },
  };
}

/** The blanks between the start of the line and `at`, unless something else stands there. */
function indentationAt(text: string, at: number): string | undefined {
  let start = at;
  while (start > 0 && (text[start - 1] === " " || text[start - 1] === "\t")) start--;
  const before = start === 0 || (start === 1 && text[0] === "\ufeff") ? "\n" : text[start - 1];
  return before === "\n" || before === "\r" ? text.slice(start, at) : undefined;
}

/** What is wrong with the indentation of a line, unless it belongs to a block that is open. */
function faultOf(found: string, block: Binding | undefined, deeper: boolean): string | undefined {
  const own = block?.text ?? "";
  if (found === own) return undefined;
  if (found.startsWith(own)) return deeper ? undefined : TOO_DEEP;
  if (!own.startsWith(found)) return "the indentation differs from its block's in tabs and spaces";
  // The rules around the outermost block begin at the margin.
  if (found === "" || isOpen(found, block)) return undefined;
  return "bad dedent: the indentation matches no enclosing block";
}

function isOpen(indentation: string, block: Binding | undefined): boolean {
  for (; block; block = block.outer) if (block.text === indentation) return true;
  return false;
}
