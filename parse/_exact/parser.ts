/** A start rule of a grammar text as a parser, or as a rule for a typed grammar. */

import { isBytes } from "../../_internal/kind_of.ts";
import { utf8Of } from "../../_internal/text.ts";
import { checkOffset, wrongType } from "../_core/arguments.ts";
import { END_OF_INPUT, quote } from "../_core/display.ts";
import type { Failure, Scanner } from "../_core/ir.ts";
import { exceeded, LimitExceeded } from "../_core/limit.ts";
import type { NamedRule } from "../_notation/scope.ts";
import { kept } from "../_rules/rule_data.ts";
import type { ParseError } from "../errors.ts";
import { ExactNode, type GrammarParser, type SyntaxNode } from "../syntax_node.ts";
import type { ParseResult, Rule } from "../types.ts";
import type { Limits } from "./budget.ts";
import { ByteText } from "./bytes.ts";
import { type Input, inputFrom } from "./conditions.ts";
import type { Language } from "./language.ts";
import { buildLanguage, type LanguageRequest } from "./language_builder.ts";
import { limitErrorIn, mismatchError } from "./mismatch.ts";
import { parsePrefix } from "./prefix.ts";

type Failed = Extract<ParseResult<never>, { ok: false }>;

export function parserFor(start: NamedRule, request: LanguageRequest): GrammarParser {
  const { limits } = request;
  const { language } = buildLanguage(start, request);
  let prefixes: Language | undefined;
  const unnamed = request.unnamed && start.scope.rules.length > 1
    ? `the start rule is ${quote(start.name)}, since none was named`
    : undefined;

  /** Says so if the input would match as bytes where it failed as a string, or the reverse. */
  const hintFor = (text: string, bytes: ByteText | undefined, at: number): string | undefined => {
    if (bytes) {
      const fits = !language.narrow && bytes.decoded !== text &&
        !bytes.decoded.includes("\ufffd") &&
        surelyMatches(language, bytes.decoded, limits);
      return fits ? "the input matches as UTF-8 text; decode it, and pass the string" : unnamed;
    }
    const suspect = text.charCodeAt(at) >= 0x80 || language.narrow && /[^\0-\x7f]/.test(text);
    const fits = suspect &&
      surelyMatches(language, new ByteText(utf8Of(text)).octets, limits);
    return fits ? "the input matches as UTF-8 bytes; pass them as a Uint8Array" : unnamed;
  };

  return {
    parse(given) {
      const bytes = bytesOf("parse", given, limits);
      const text = bytes?.octets ?? given as string;
      try {
        const result = language.parse(inputOf(given, text, 0, limits), bytes ?? text);
        if (result instanceof ExactNode) return { ok: true, value: result };
        return failed(mismatchError(text, bytes, result, hintFor(text, bytes, result.offset)));
      } catch (thrown) {
        return failed(limitErrorIn(text, bytes, thrown));
      }
    },
    parseAt(given, offset) {
      checkInput("parse", given);
      checkOffset("parse", given, offset);
      prefixes ??= start.scope.lexis
        ? buildLanguage(start, { ...request, embedded: true }).language
        : language;
      // Only an error needs all of the bytes as text, for its line.
      const whole = (): [string, ByteText | undefined] => {
        const bytes = bytesOf("parse", given, limits);
        return [bytes?.octets ?? given as string, bytes];
      };
      try {
        checkLength(given, limits);
        const result = parsePrefix(prefixes, given, offset, limits);
        if ("value" in result) return { ok: true, ...result };
        return failed(mismatchError(...whole(), result, unnamed));
      } catch (thrown) {
        return failed(limitErrorIn(...whole(), thrown));
      }
    },
    matches(given) {
      const bytes = bytesOf("match", given, limits);
      const text = bytes?.octets ?? given as string;
      try {
        return language.matches(inputOf(given, text, 0, limits));
      } catch (thrown) {
        throw limitErrorIn(text, bytes, thrown);
      }
    },
  };
}

export function ruleFor(start: NamedRule, request: LanguageRequest): Rule<SyntaxNode> {
  const { language, first } = buildLanguage(start, request);
  const from = (text: string, at: number): Input => inputOf(text, text, at, request.limits);
  const scanner: Scanner = {
    ...first,
    scan: (text, at) => language.recognizePrefix(from(text, at)).longest,
    build: (text, at, end) => language.parse({ ...from(text, at), end }, text),
    explain(text, at): Failure {
      const { offset, expected } = language.recognizePrefix(from(text, at)).explain();
      return { offset, expected: expected.filter((each) => each !== END_OF_INPUT) };
    },
  };
  return kept<SyntaxNode>({ kind: "lowered", expr: { kind: "scanner", scanner } });
}

function failed(error: ParseError): Failed {
  return { ok: false, error, errors: [error] };
}

/** Of bytes past the limit, which `inputOf` refuses, only the front is read for the error. */
function bytesOf(
  action: string,
  given: string | Uint8Array,
  { maxLength }: Limits,
): ByteText | undefined {
  if (typeof given === "string") return undefined;
  checkInput(action, given);
  return new ByteText(given.length > maxLength ? given.subarray(0, 200) : given);
}

function checkInput(action: string, given: unknown): void {
  if (typeof given === "string" || isBytes(given)) return;
  throw wrongType(action, "a string or a Uint8Array", given);
}

function checkLength(given: string | Uint8Array, { maxLength }: Limits): void {
  if (given.length <= maxLength) return;
  const size = `${given.length} ${typeof given === "string" ? "units" : "bytes"}`;
  throw exceeded(0, `the input of ${size} exceeds the length`, "maxLength", maxLength);
}

function inputOf(given: string | Uint8Array, text: string, start: number, limits: Limits): Input {
  checkLength(given, limits);
  return inputFrom(text, start, limits);
}

function surelyMatches(language: Language, text: string, limits: Limits): boolean {
  try {
    return language.matches(inputOf(text, text, 0, limits));
  } catch (thrown) {
    if (thrown instanceof LimitExceeded) return false;
    throw thrown;
  }
}
