/** Where a rule ends in a document, which has only its layout to tell. */

import { Cursor, Misread, type Notation } from "./cursor.ts";
import { type Source, widthOf } from "./source.ts";
import type { Doubt } from "./written.ts";

/** How often one rule is read to see where it ends. After that, layout alone decides. */
const MAX_READINGS = 200;
const REST_OF_LINE = /[^\r\n]*/y;
const EMPTY_LINE = /\n[^\S\r\n]*[\r\n]|\r[^\S\r\n]*\r/;
/** What a line may hold besides its names and operators. */
const QUOTED = /"[^"]*"|<[^>]*>?|(?:;|\/\*|\(\*).*/g;
const COMMON_WORD =
  /(?<![\w-])(?:the|of|is|are|be|that|this|which|and|or|to|an|in|for|with|as|not|by|if|may|must)(?= +[a-z]| *$)/gi;
/** A note, an example such as "C: A001 NOOP", or the top of a table. */
const ASIDE = /^(?:\|\s+)?\*?[\w-]+:(?![:=])|^\+[-=]/;

export interface Extent {
  readonly end: number;
  /** Where the next thing that is no comment begins. */
  readonly next: number;
  readonly doubts: readonly Doubt[];
}

/** The extent of the rule whose head runs from `start` to `body`. */
export function extentOf(source: Source, notation: Notation, start: number, body: number): Extent {
  const { text } = source;
  const lineEnd = (offset: number): number => {
    REST_OF_LINE.lastIndex = offset;
    return offset + REST_OF_LINE.exec(text)![0].length;
  };
  let readings = 0;
  const stateAt = (end: number): State =>
    ++readings > MAX_READINGS ? "whole" : stateOf(new Cursor(source, notation, start, end));
  const indent = source.indentAt(start)!;
  const first = new Cursor(source, notation, body).offset;
  const column = source.indentAt(first) ?? indent + widthOf(text.slice(start, first));

  for (let end = lineEnd(body);;) {
    const ahead = new Cursor(source, notation, end);
    const { offset: next, gap } = ahead;
    const depth = source.indentAt(next) ?? Infinity;
    const head = ahead.peek(notation.head)?.[0];
    // A class such as [01] on the last line of a rule is not the number of the next.
    const isClass = head !== undefined && depth > indent && /^\[\w+\]\s*[\r\n]/.test(head);
    if (ahead.done || (head && !isClass)) return { end, next, doubts: [] };
    const line: Line = {
      text: text.slice(next, lineEnd(next)),
      deeper: depth > indent,
      aligned: depth >= column,
      after: gap.includes("\f") ? "page" : EMPTY_LINE.test(gap) ? "blank" : "line",
    };
    if (belongs(line, () => stateAt(end), () => stateAt(lineEnd(next)))) {
      end = lineEnd(next);
      continue;
    }
    const unclear = line.after === "line" && (line.deeper || !isProse(line.text));
    const reason = "this line is taken for prose, and not for a part of the rule above";
    return { end, next, doubts: unclear ? [{ reason, offset: next }] : [] };
  }
}

type State = "whole" | "unfinished" | "faulty";

interface Line {
  readonly text: string;
  /** Whether it is indented beyond the head. */
  readonly deeper: boolean;
  /** Whether it is indented as far as the body. */
  readonly aligned: boolean;
  /** What parts it from the rule. */
  readonly after: "line" | "blank" | "page";
}

/** `before` and `after` read the rule without the line and with it. */
function belongs(line: Line, before: () => State, after: () => State): boolean {
  const adjacent = line.after === "line";
  if (isProse(line.text)) return adjacent && line.deeper && before() !== "whole";
  if ((adjacent && line.deeper) || /^[/|]/.test(line.text)) return true;
  if (before() === "unfinished") return line.deeper || after() !== "faulty";
  if (adjacent) return !/^\p{L}/u.test(line.text) && after() !== "faulty";
  if (!line.deeper) return false;
  if (line.after === "page") return line.aligned || after() !== "faulty";
  return line.aligned && after() !== "faulty";
}

function isProse(line: string): boolean {
  return ASIDE.test(line) || (line.replace(QUOTED, "").match(COMMON_WORD)?.length ?? 0) > 1;
}

function stateOf(cursor: Cursor): State {
  try {
    cursor.readRule();
    return cursor.done ? "whole" : "faulty";
  } catch (error) {
    if (!(error instanceof Misread)) throw error;
    return error.offset === cursor.text.length ? "unfinished" : "faulty";
  }
}
