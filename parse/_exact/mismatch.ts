/** The errors of parsers for grammar text, whose input is a string or bytes. */

import type { Failure } from "../_core/ir.ts";
import { LimitExceeded } from "../_core/limit.ts";
import { limitError, Reporter } from "../_core/report.ts";
import { ParseError } from "../errors.ts";
import type { ByteText } from "./bytes.ts";

/** One character from U+0080 to U+00FF, as `quote` shows it. */
const HIGH_BYTE = /"(?:\\u00[89a-f][\da-f]|[\x80-\xff])"/g;

function hex(byte: number): string {
  return `0x${byte.toString(16).toUpperCase()}`;
}

/** `bytes` is the input, if that was no string. */
export function mismatchError(
  text: string,
  bytes: ByteText | undefined,
  failure: Failure,
  hint: string | undefined,
): ParseError {
  if (!bytes) {
    const error = new Reporter(text).mismatch(failure);
    return hint ? new ParseError({ ...error, hint }) : error;
  }
  const { offset } = failure;
  const expected = failure.expected.map((each) =>
    each.replace(HIGH_BYTE, (char) => hex(JSON.parse(char).charCodeAt(0)))
  );
  const error = new Reporter(bytes.decoded).mismatch({
    offset: bytes.decodedOffset(offset),
    expected,
  });
  const byte = text.charCodeAt(offset);
  const reason = byte >= 0x80
    ? error.reason.replace(/(?<=, found |^unexpected )(?!.*, found ).*/s, `the byte ${hex(byte)}`)
    : error.reason;
  return new ParseError({ ...error, offset, reason, hint });
}

/** The error for a limit that an engine threw. Anything else is thrown on unchanged. */
export function limitErrorIn(
  text: string,
  bytes: ByteText | undefined,
  thrown: unknown,
): ParseError {
  if (!bytes || !(thrown instanceof LimitExceeded)) return limitError(text, thrown);
  const { offset, limit, reason } = thrown;
  const error = new Reporter(bytes.decoded).at(bytes.decodedOffset(offset), reason, [], limit);
  return new ParseError({ ...error, offset });
}
