import assert from "node:assert/strict";
import { parser, type ParseResult, type ParserOptions, type Pattern } from "@xtl/xtl/parse";

/** A result with its errors as plain data, for comparing. */
export function plain(result: ParseResult<unknown>) {
  return result.ok ? result : result.errors.map((error) => ({ ...error, message: error.message }));
}

export function valueOf<T>(result: ParseResult<T>) {
  if (!result.ok) throw result.error;
  return result.value;
}

export function failureOf<T>(result: ParseResult<T>) {
  assert(!result.ok, "the input was accepted");
  return result;
}

/** A parser that runs both engines on every input, and checks that they agree. */
export function both<const P extends Pattern>(start: P, options: ParserOptions = {}) {
  const fast = parser(start, options);
  const slow = parser(start, { ...options, compile: false });
  assert(fast.compiled && !slow.compiled);
  const parse = (text: string) => {
    const result = fast.parse(text);
    assert.deepEqual(plain(slow.parse(text)), plain(result));
    if (result.ok || result.error.limit === undefined) {
      assert.deepEqual([fast.matches(text), slow.matches(text)], [result.ok, result.ok]);
    }
    return result;
  };
  return {
    parse,
    value: (text: string) => valueOf(parse(text)),
    error: (text: string) => failureOf(parse(text)).error,
    accepts: (...texts: string[]) => texts.filter((text) => parse(text).ok),
  };
}
