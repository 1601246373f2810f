/** A start rule of a grammar text as a parser, or as a rule for a typed grammar. */

import { checkString } from "../_core/arguments.ts";
import { END_OF_INPUT } from "../_core/display.ts";
import type { Scanner } from "../_core/ir.ts";
import { exceeded } from "../_core/limit.ts";
import { limitError, Reporter } from "../_core/report.ts";
import type { NamedRule } from "../_notation/scope.ts";
import { kept } from "../_rules/rule_data.ts";
import type { ParseError } from "../errors.ts";
import type { SyntaxNode } from "../syntax_node.ts";
import type { Parser, Rule } from "../types.ts";
import { buildLanguage, type LanguageRequest } from "./language_builder.ts";

export function parserFor(start: NamedRule, request: LanguageRequest): Parser<SyntaxNode> {
  const { language } = buildLanguage(start, request);
  return {
    parse(text) {
      checkString("parse", text);
      let error: ParseError;
      try {
        checkLength(text, request);
        const result = language.parse(text, 0, text.length);
        if ("rule" in result) return { ok: true, value: result };
        error = new Reporter(text).mismatch(result);
      } catch (thrown) {
        error = limitError(text, thrown);
      }
      return { ok: false, error, errors: [error] };
    },
    matches(text) {
      checkString("match", text);
      try {
        checkLength(text, request);
        return language.matches(text);
      } catch (thrown) {
        throw limitError(text, thrown);
      }
    },
  };
}

export function ruleFor(start: NamedRule, request: LanguageRequest): Rule<SyntaxNode> {
  const { language, first } = buildLanguage(start, request);
  const scanner: Scanner = {
    ...first,
    scan(text, offset) {
      checkLength(text, request);
      return language.recognize(text, offset).longest;
    },
    build: (text, from, to) => language.parse(text, from, to),
    explain(text, from) {
      const { offset, expected } = language.recognize(text, from).failure;
      return { offset, expected: expected.filter((each) => each !== END_OF_INPUT) };
    },
  };
  return kept<SyntaxNode>({ kind: "lowered", expr: { kind: "scanner", scanner } });
}

function checkLength(text: string, { limits: { maxLength } }: LanguageRequest): void {
  if (text.length > maxLength) {
    throw exceeded(
      0,
      `the input of ${text.length} units exceeds the length`,
      "maxLength",
      maxLength,
    );
  }
}
