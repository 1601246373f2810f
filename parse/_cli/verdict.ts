/** Parsing one input of the command, and printing the outcome. */

import { escapeControls, quote } from "../_core/display.ts";
import { ParseError } from "../errors.ts";
import type { GrammarParser } from "../grammar.ts";
import { treeLines } from "../tree.ts";
import { Status } from "./exit_status.ts";
import { FoldedNode } from "./folded_tree.ts";
import { bytesOf, encodingHint, trim } from "./input.ts";
import { jsonPieces } from "./json_tree.ts";
import { type Options, withFlagNames } from "./options.ts";
import { type Output, paint } from "./output.ts";

export interface Input {
  /** With `--bytes`, a character for each byte. */
  readonly text: string;
  /** What `--trim` took from its start. */
  readonly lead?: string;
  /** The name of its file. */
  readonly source: string;
  /** Its line in the file, with `--lines`. */
  readonly line?: number;
}

/** What all the inputs of a run share. */
export interface Run {
  readonly parser: GrammarParser;
  /** The start rule, if it was one of several and none was named. */
  readonly assumed: string | undefined;
  readonly options: Options;
  readonly output: Output;
}

/** Returns the exit status that this input calls for. */
export async function judge(run: Run, whole: Input): Promise<number> {
  const { parser, options, output } = run;
  const [lead, text] = options.trim || options.skipBlank
    ? trim(whole.text, options)
    : ["", whole.text];
  if (options.skipBlank && text === "") return Status.match;
  const input = options.trim ? { ...whole, lead, text } : whole;
  const outcome = options.quiet
    ? matches(run, input.text)
    : parser.parse(subjectOf(run, input.text));
  if (typeof outcome === "boolean") return outcome ? Status.match : Status.mismatch;
  if (outcome instanceof ParseError) return await printError(run, input, outcome);
  if (!outcome.ok) return await printError(run, input, outcome.error);
  const { stdout } = output;
  if (options.json) {
    await output.print(stdout, [`{${jsonPlace(input)},"ok":true,"tree":`], "");
    await output.print(stdout, jsonPieces(outcome.value), "");
    await output.print(stdout, ["}"]);
    return Status.match;
  }
  if (options.lines || options.files.length + options.texts.length > 1) {
    await output.print(stdout, [
      `${escapeControls(input.source)}:${input.line ? `${input.line}:` : ""}`,
    ]);
  }
  const tree = options.fold ?? stdout.terminal ? new FoldedNode([outcome.value]) : outcome.value;
  await output.print(stdout, treeLines(tree, (rule) => paint(stdout, "cyan", rule)));
  return Status.match;
}

function subjectOf({ options }: Run, text: string): string | Uint8Array {
  return options.bytes ? bytesOf(text) : text;
}

/** The answer, or the limit that kept it unknown. */
function matches(run: Run, text: string): boolean | ParseError {
  try {
    return run.parser.matches(subjectOf(run, text));
  } catch (error) {
    if (error instanceof ParseError) return error;
    throw error;
  }
}

function jsonPlace({ source, line }: Input): string {
  return `"source":${quote(source)}${line ? `,"line":${line}` : ""}`;
}

async function printError(run: Run, input: Input, error: ParseError): Promise<number> {
  const { options, output } = run;
  const { offset, expected, found = null, limit } = error;
  const { line, column } = placeOf(input, error);
  const reason = limit ? withFlagNames(error.reason) : error.reason;
  const hint = limit ? limitHint(limit) : mismatchHint(run, input, error) ?? formHint(error);
  const rule = limit ? undefined : run.assumed;
  if (options.json && !options.quiet) {
    const details = JSON.stringify({
      reason,
      offset,
      line,
      column,
      expected,
      found,
      limit,
      hint,
      rule,
    });
    const record = `{${jsonPlace(input)},"ok":false,"error":${escapeControls(details)}}`;
    await output.print(output.stdout, [record]);
  } else {
    const start = rule === undefined ? "" : ` (from rule ${quote(rule)}; --rule names another)`;
    const red = (text: string): string => paint(output.stderr, "red", text);
    await output.print(output.stderr, [
      `${
        red(`${escapeControls(input.source)}:${line}:${column}:`)
      } Cannot parse input: ${reason}${start}`,
      error.excerpt.replace(/\^$/, red),
      ...hint ? [`Hint: ${hint}`] : [],
    ]);
  }
  return limit ? Status.trouble : Status.mismatch;
}

/** The line and the column of an error in its file. */
function placeOf({ lead = "", line }: Input, error: ParseError): { line: number; column: number } {
  const before = lead.split(/\r\n?|\n/);
  return {
    line: line ?? error.line + before.length - 1,
    column: error.column + (error.line === 1 ? before.at(-1)!.length : 0),
  };
}

/** The parser tells when text would match as bytes, or bytes as text. */
export function formHint({ hint }: ParseError): string | undefined {
  return hint?.replace(
    /; .*/,
    hint.includes("Uint8Array") ? "; give --bytes" : "; leave out --bytes",
  );
}

function limitHint(limit: string): string | undefined {
  return limit === "maxNodes" ? "--keep makes a smaller tree, and --quiet makes none" : undefined;
}

/** Advice on what editors and shells do to text unseen. It is given only if it would help. */
function mismatchHint(
  run: Run,
  { text, line }: Input,
  { found, expected, offset }: ParseError,
): string | undefined {
  const accepts = (changed: string): boolean => changed !== text && matches(run, changed) === true;
  const trimmed = text.slice(
    0,
    text.endsWith("\r\n") ? -2 : /[\r\n]/.test(text.slice(-1)) ? -1 : undefined,
  );
  if (offset >= trimmed.length && accepts(trimmed)) {
    return `the input matches without its final line break; ${
      /[\r\n]/.test(trimmed) ? "use --trim, or remove that" : "use --lines, --text or --trim"
    }`;
  }
  if (text.trim() === "") {
    return line
      ? "the line is blank, and --lines parses blank lines too; --skip-blank passes over them"
      : `the input is ${text === "" ? "empty" : "blank"}`;
  }
  if (/\s/.test(found ?? "") && accepts(trim(text, run.options)[1])) {
    return "the input matches without the whitespace at its ends; --trim drops that";
  }
  if (found === "\r" && accepts(text.replace(/\r\n?/g, "\n"))) {
    return "the input matches if its lines end in LF";
  }
  if (
    (found === "\n" || expected.includes('"\\n"')) && accepts(text.replace(/\r\n?|\n/g, "\r\n"))
  ) {
    return "the input matches if its lines end in CRLF";
  }
  const [first] = trimmed.split(/[\r\n]/, 1);
  if (offset >= first.length && offset <= first.length + 1 && first !== "" && accepts(first)) {
    return "the first line matches by itself; --lines parses each line as one input";
  }
  return encodingHint(text);
}
