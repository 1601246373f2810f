/** The diagrams of a grammar text. */

import type { Scope } from "../_notation/scope.ts";
import { type Sheet, sheetOf } from "./sheet.ts";
import { TextParts } from "./text_parts.ts";

/** Those of all its rules, or of what the rule `name` reaches, and that of the skipped text. */
export function grammarSheet(scope: Scope, name: string | undefined): Sheet {
  const parts = new TextParts(scope);
  const rules = name === undefined ? [...scope.rules, ...scope.unreadable] : [scope.require(name)];
  const skip = scope.lexis?.skip;
  return sheetOf(rules.map((rule) => parts.of(rule)), skip ? [parts.skipped(skip)] : []);
}
