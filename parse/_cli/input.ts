/** Reading and decoding the files of the command, whole or line by line. */

import { Decoder, EncodingError } from "../../string/mod.ts";
import { escapeControls } from "../_core/display.ts";
import { Reporter } from "../_core/report.ts";
import { Failure } from "./exit_status.ts";
import { causeOf, type Host } from "./host.ts";
import { type Options, STANDARD_INPUT } from "./options.ts";

/** Text, in the pieces in which it arrives. */
export interface Source {
  /** What messages call it. */
  readonly name: string;
  readonly pieces: AsyncIterable<string> | Iterable<string>;
}

const LINE_BREAK = /\r\n?|\n/;

export function nameOf(path: string): string {
  return path === STANDARD_INPUT ? "<stdin>" : path;
}

export async function* readBytes(host: Host, path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* host.read(path === STANDARD_INPUT ? undefined : path);
  } catch (error) {
    throw new Failure(escapeControls(`${nameOf(path)}: Cannot read file: ${causeOf(error)}`));
  }
}

/** Yields all the text before a fault, and then throws. */
export async function* decodePieces(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  encoding: string | undefined,
): AsyncGenerator<string> {
  const decoder = new Decoder(encoding, { bom: "override" });
  try {
    for await (const bytes of chunks) yield decoder.write(bytes);
    yield decoder.end();
  } catch (error) {
    if (error instanceof EncodingError) yield error.partial;
    throw error;
  }
}

export function fileSource(host: Host, path: string, { bytes, encoding }: Options): Source {
  const chunks = readBytes(host, path);
  return {
    name: nameOf(path),
    pieces: bytes ? bytePieces(chunks) : decodePieces(chunks, encoding),
  };
}

export function textSource(text: string, { bytes }: Options): Source {
  return { name: "<text>", pieces: bytes ? bytePieces([new TextEncoder().encode(text)]) : [text] };
}

/** A character for each byte, so that bytes are joined, split and trimmed as text is. */
async function* bytePieces(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): AsyncGenerator<string> {
  // No unit below 256 is a surrogate or a byte-order mark, in either order of bytes.
  const decoder = new TextDecoder(
    new Uint8Array(Uint16Array.of(1).buffer)[0] ? "utf-16le" : "utf-16be",
  );
  for await (const bytes of chunks) yield decoder.decode(new Uint16Array(bytes));
}

/** The bytes that the text of a source stands for, with `--bytes`. */
export function bytesOf(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/**
 * The whitespace at the start of a text, and the text between that and the whitespace at its end.
 */
export function trim(text: string, { bytes }: Options): [lead: string, rest: string] {
  // A byte of 0xA0 is part of a character, and no space.
  const blank = bytes ? /[\t-\r ]/ : /\s/;
  let [start, end] = [0, text.length];
  while (start < end && blank.test(text[start])) start++;
  while (start < end && blank.test(text[end - 1])) end--;
  return [text.slice(0, start), text.slice(start, end)];
}

/** Reading stops past `maxLength`, so that endless input is refused too. */
export async function readAll(source: Source, maxLength: number): Promise<string> {
  let text = "";
  try {
    for await (const piece of source.pieces) {
      checkLength(source, text.length + piece.length, maxLength);
      text = join(source, text, piece);
    }
  } catch (error) {
    if (!(error instanceof EncodingError)) throw error;
    throw undecodable(source, new Reporter(text).at(text.length, "").line, error);
  }
  return text;
}

/** Yields the lines that each piece completes. LF, CRLF and a lone CR each end a line. */
export async function* readLines(source: Source, maxLength: number): AsyncGenerator<string[]> {
  let rest = "";
  let line = 1;
  let afterCr = false;
  try {
    for await (const piece of source.pieces) {
      if (piece === "") continue;
      const lines = piece.slice(afterCr && piece[0] === "\n" ? 1 : 0).split(LINE_BREAK);
      afterCr = piece.endsWith("\r");
      lines[0] = join(source, rest, lines[0]);
      rest = lines.pop()!;
      line += lines.length;
      yield lines;
      checkLength(source, rest.length, maxLength, line);
    }
  } catch (error) {
    throw error instanceof EncodingError ? undecodable(source, line, error) : error;
  }
  if (rest !== "") yield [rest];
}

/** Advice for text that looks like UTF-16 read as something else: every other unit is zero. */
export function encodingHint(text: string): string | undefined {
  const order = /^(?:[^\0]\0){2}/.test(text) ? "le" : /^(?:\0[^\0]){2}/.test(text) ? "be" : "";
  if (!order) return undefined;
  return `this looks like UTF-16 with no byte-order mark; try --encoding utf-16${order}`;
}

function checkLength(source: Source, length: number, maxLength: number, line?: number): void {
  if (length <= maxLength) return;
  throw new Failure(
    `${escapeControls(source.name)}: Cannot read ${line ? `line ${line}` : "input"}: it exceeds ` +
      `the length limit of ${maxLength} (raise it with --max-length)`,
  );
}

function join(source: Source, front: string, back: string): string {
  try {
    return front + back;
  } catch {
    throw new Failure(
      `${escapeControls(source.name)}: Cannot read input: it is longer than a string can be`,
    );
  }
}

function undecodable(source: Source, line: number, error: EncodingError): Failure {
  const hint = encodingHint(error.partial) ??
    `name the file's encoding with --encoding${
      error.encoding === "utf-8" ? ", such as --encoding windows-1252" : ""
    }`;
  return new Failure(`${escapeControls(source.name)}:${line}: ${error.message}\nHint: ${hint}`);
}
