/** Reading the arguments of the command. */

import { Decoder } from "../../string/mod.ts";
import { quote } from "../_core/display.ts";
import { didYouMean } from "../_core/near_names.ts";
import type { GrammarParserOptions } from "../grammar.ts";
import { Failure } from "./exit_status.ts";

export const HELP = `Usage: xtl-parse GRAMMAR [FILE...] [OPTION...]

Parses each FILE with an ABNF or BNF grammar, and prints its tree or its error.
With no FILE, or for "-", it reads standard input.

Grammar
  --rule NAME        start from this rule, instead of the first
  --import GRAMMAR   take missing rules from this grammar too (repeatable)
  --skip-whitespace  allow whitespace between the elements of a BNF grammar
  --token RULE,...   with --skip-whitespace, allow none inside these rules
  --check            report the problems of the grammar, and parse nothing

Input
  --text STRING      parse this string (repeatable)
  --lines            parse each line as one input, without its line break
  --encoding NAME    the encoding of files that have no byte-order mark (UTF-8)

Output
  --keep RULE,...    make nodes for these rules only (repeatable)
  --json             print one line of JSON for each input
  -q, --quiet        print no tree and no mismatch; the exit status answers
  -h, --help         print this help

Limits
  --max-length N     UTF-16 units in one input (100 million)
  --max-nodes N      nodes in one tree (10 million)
  --max-size N       states in the grammar (1 million)
  --max-work N       steps for one input (50 million, plus 200 a character)

Exit status: 0 if all input matches, 1 if some does not, and 2 for a wrong call,
a bad grammar, a file that cannot be read or a limit.`;

export const STANDARD_INPUT = "-";

const LIMITS = {
  "--max-length": "maxLength",
  "--max-nodes": "maxNodes",
  "--max-size": "maxSize",
  "--max-work": "maxWork",
} as const;

const SWITCHES = ["--skip-whitespace", "--check", "--lines", "--json", "--quiet", "--help"];
const REPEATABLE = ["--import", "--token", "--text", "--keep"];
const FLAGS = [...SWITCHES, ...REPEATABLE, "--rule", "--encoding", ...Object.keys(LIMITS)];
const SHORT = new Map([["-q", "--quiet"], ["-h", "--help"]]);

export interface Options {
  readonly grammar: string;
  readonly imports: readonly string[];
  readonly rule: string | undefined;
  readonly skipWhitespace: boolean;
  readonly tokens: readonly string[] | undefined;
  readonly check: boolean;
  readonly files: readonly string[];
  readonly texts: readonly string[];
  readonly lines: boolean;
  readonly encoding: string | undefined;
  readonly json: boolean;
  readonly quiet: boolean;
  readonly parser: GrammarParserOptions & { readonly maxLength: number };
}

export function wrongCall(state: string): Failure {
  return new Failure(`Cannot run xtl-parse: ${state}\nSee xtl-parse --help`);
}

/** Rewrites the library's "(option maxWork)" for the command line. */
export function withFlagNames(message: string): string {
  return Object.entries(LIMITS).reduce(
    (text, [flag, option]) => text.replace(`(option ${option})`, `(raise it with ${flag})`),
    message,
  );
}

export function readOptions(args: readonly string[]): Options | "help" {
  const { given, paths: [grammar, ...files] } = split(args);
  if (given.has("--help")) return "help";
  if (grammar === undefined) throw wrongCall("no grammar is given");
  const names = (flag: string): string[] | undefined =>
    given.get(flag)?.flatMap((list) => list.split(",")).map((name) => name.trim()).filter(Boolean);
  const limits = Object.entries(LIMITS).filter(([flag]) => given.has(flag))
    .map(([flag, option]) => [option, count(flag, given.get(flag)![0])]);
  const [check, texts] = [given.has("--check"), given.get("--text") ?? []];
  const noInput = files.length + texts.length === 0;
  const options: Options = {
    grammar,
    imports: given.get("--import") ?? [],
    rule: given.get("--rule")?.[0],
    skipWhitespace: given.has("--skip-whitespace"),
    tokens: names("--token"),
    check,
    files: noInput && !check ? [STANDARD_INPUT] : files,
    texts,
    lines: given.has("--lines"),
    encoding: given.get("--encoding")?.[0],
    json: given.has("--json"),
    quiet: given.has("--quiet"),
    parser: { keep: names("--keep"), maxLength: 100_000_000, ...Object.fromEntries(limits) },
  };
  if (check && !noInput) throw wrongCall("--check takes one grammar, and no input");
  if (options.tokens && !options.skipWhitespace) throw wrongCall("--token needs --skip-whitespace");
  const readers = [grammar, ...options.imports, ...options.files];
  if (readers.filter((path) => path === STANDARD_INPUT).length > 1) {
    throw wrongCall("standard input can be read only once");
  }
  checkEncoding(options.encoding);
  return options;
}

/** The word after a flag is its value even if it begins with a dash, as in --text -1. */
function split(args: readonly string[]): { given: Map<string, string[]>; paths: string[] } {
  const given = new Map<string, string[]>();
  const paths: string[] = [];
  for (let i = 0; i < args.length; i++) {
    if (args[i] === "--") return { given, paths: paths.concat(args.slice(i + 1)) };
    if (args[i] === STANDARD_INPUT || !args[i].startsWith("-")) {
      paths.push(args[i]);
      continue;
    }
    const [word, attached]: (string | undefined)[] = args[i].split(/=(.*)/s);
    const flag = SHORT.get(word!) ?? word!;
    if (!FLAGS.includes(flag)) {
      throw wrongCall(`option ${quote(flag)} is unknown${didYouMean(flag, FLAGS)}`);
    }
    if (SWITCHES.includes(flag)) {
      if (attached !== undefined) throw wrongCall(`${flag} takes no value`);
      given.set(flag, []);
      continue;
    }
    const value = attached ?? args[++i];
    if (value === undefined) throw wrongCall(`${flag} needs a value`);
    if (given.has(flag) && !REPEATABLE.includes(flag)) throw wrongCall(`${flag} is given twice`);
    given.set(flag, [...given.get(flag) ?? [], value]);
  }
  return { given, paths };
}

function count(flag: string, text: string): number {
  const value = /^\d[\d_]*(?:e\d+)?$/.test(text) ? Number(text.replaceAll("_", "")) : NaN;
  if (Number.isSafeInteger(value)) return value;
  throw wrongCall(`${flag} needs a whole number, such as 5000000 or 5e6, and not ${quote(text)}`);
}

function checkEncoding(name: string | undefined): void {
  try {
    new Decoder(name);
  } catch {
    throw wrongCall(
      `encoding ${quote(name!)} is unknown; names are like utf-16le, windows-1252 and shift_jis`,
    );
  }
}
