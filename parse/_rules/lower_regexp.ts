/** Lowers a RegExp: to inline loops where that keeps its meaning, and to a scanner where not. */

import { Analysis } from "../_core/analysis.ts";
import { type CharSet, intersects, NO_CHARS, union } from "../_core/char_set.ts";
import { escapeControls } from "../_core/display.ts";
import { atom, type Expr, type Scanner, type Start, withAction } from "../_core/ir.ts";
import { LimitExceeded } from "../_core/limit.ts";
import { readRegExp } from "../_core/regexp_reader.ts";

/** The rest of a RegExp, from some point in it. */
interface Rest {
  readonly first: CharSet;
  /** Whether it matches whatever follows, so that it never causes backtracking. */
  readonly sure: boolean;
}

/** The flags that affect what a RegExp matches. */
export function matchingFlags(regexp: RegExp): string {
  return regexp.flags.replace(/[dgy]/g, "");
}

export function lowerRegExp(regexp: RegExp, ignoreCase: boolean): Expr {
  const flags = matchingFlags(regexp) + (ignoreCase && !regexp.ignoreCase ? "i" : "");
  const { expr, exact, source } = readRegExp(regexp.source, flags);
  const analysis = new Analysis([expr]);
  const expected = escapeControls(String(regexp));
  if (exact && neverBacktracks(expr, { first: NO_CHARS, sure: true }, analysis)) {
    return atom(withAction(expr, { kind: "text" }), expected, regexp);
  }
  const scanner = nativeScanner(new RegExp(source, flags + "y"), analysis.start(expr), expected);
  return atom({ kind: "scanner", scanner }, expected, regexp);
}

function nativeScanner(sticky: RegExp, start: Start, expected: string): Scanner {
  return {
    ...start,
    scan(text, offset) {
      sticky.lastIndex = offset;
      try {
        return sticky.test(text) ? sticky.lastIndex : -1;
      } catch {
        throw new LimitExceeded(offset, "RegExp", `${expected} backtracks too deeply`);
      }
    },
    explain: (_, offset) => ({ offset, expected: [expected] }),
  };
}

/**
 * Whether going back into `expr` after it has matched can never help, so that ordered choice and
 * greedy repetition give the match that the RegExp gives.
 */
function neverBacktracks(expr: Expr, rest: Rest, analysis: Analysis): boolean {
  const before = (item: Expr, after: Rest): Rest => {
    const { nullable, first } = analysis.start(item);
    return nullable
      ? { first: union([first, after.first]), sure: after.sure }
      : { first, sure: false };
  };
  switch (expr.kind) {
    case "sequence":
      for (const item of expr.items.toReversed()) {
        if (!neverBacktracks(item, rest, analysis)) return false;
        rest = before(item, rest);
      }
      return true;
    case "choice": {
      let taken = NO_CHARS;
      return expr.items.every((item, i) => {
        const { first } = before(item, rest);
        const early = analysis.nullable(item) && i < expr.items.length - 1;
        if (!rest.sure && (early || intersects(first, taken))) return false;
        taken = union([taken, first]);
        return neverBacktracks(item, rest, analysis);
      });
    }
    case "repeat": {
      const { nullable, first } = analysis.start(expr.item);
      if (nullable || (expr.min < expr.max && !rest.sure && intersects(first, rest.first))) {
        return false;
      }
      const again = { first: union([first, rest.first]), sure: rest.sure && expr.min <= 1 };
      return neverBacktracks(expr.item, expr.max > 1 ? again : rest, analysis);
    }
    default:
      return true;
  }
}
