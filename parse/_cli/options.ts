/** Reading the arguments of the command. */

import { Decoder } from "../../string/mod.ts";
import { escapeControls, listOf, quote } from "../_core/display.ts";
import { didYouMean } from "../_core/near_names.ts";
import { type NotationName, NOTATIONS, notationsOf } from "../_readers/notations.ts";
import type { GrammarParserOptions } from "../grammar.ts";
import { Failure } from "./exit_status.ts";

export const HELP = `Usage: xtl-parse GRAMMAR [FILE...] [OPTION...]

Parses each FILE with an ABNF, BNF or EBNF grammar, and prints its tree or its
error. With no FILE, or for "-", it reads standard input.

Grammar
  --rule NAME        start from this rule, instead of the first
  --notation NAME    abnf, bnf, ebnf, w3c, iso, wirth or gbnf (detected)
  --legacy           read the ABNF of older RFCs, with "|", "::=" or ":="
  --extract          find the rules in whole documents, such as RFCs
  --import GRAMMAR   take missing rules from this grammar too (repeatable)
  --extend GRAMMAR   make one language with this base (repeatable)
  --supply RULE=RE   give a rule, or <prose>, as a RegExp (repeatable)
  --check            report the problems of the grammar, and parse nothing
  --print            print the rules that were taken, and parse nothing
  --diagram          print a page of railroad diagrams, and parse nothing

Samples
  --samples N        print N strings that the rule derives, and parse nothing
  --seed N           draw other samples; the same seed gives the same ones (0)
  --near-misses      make one small change to each, so that the rule rejects it

Tokens
  --skip-whitespace  allow whitespace between the elements of BNF or EBNF
  --skip RE          allow this RegExp between the elements of EBNF (repeatable)
  --token RULE,...   skip nothing inside these rules (repeatable)
  --lexer            let no token or literal of EBNF match where another is longer
  --ignore-case      match the literals of EBNF in any case, outside tokens
  --caseless WORD,...  match only these literals in any case (repeatable)

Input
  --text STRING      parse this string (repeatable)
  --lines            parse each line as one input, without its line break
  --skip-blank       with --lines, pass over blank lines
  --trim             drop the whitespace at the ends of each input
  --bytes            parse bytes, for a grammar whose terminals are octets
  --encoding NAME    the encoding of files that have no byte-order mark (UTF-8)

Output
  --keep RULE,...    make nodes for these rules only (repeatable)
  --fold, --no-fold  print a run of one-character nodes as one line, or do not
                     (folded on a terminal)
  --json             print one line of JSON for each input or sample
  -q, --quiet        print no tree and no mismatch; the exit status answers
  -h, --help         print this help

Limits
  --max-length N     UTF-16 units or bytes in one input (100 million), or sample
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

const SWITCHES = [
  ...["--legacy", "--extract", "--check", "--print", "--skip-whitespace", "--ignore-case"],
  ...["--lexer", "--lines", "--skip-blank", "--trim", "--bytes", "--json", "--quiet", "--help"],
  ...["--diagram", "--near-misses", "--fold", "--no-fold"],
];
const REPEATABLE = [
  ...["--import", "--extend", "--supply", "--skip", "--token", "--caseless", "--text", "--keep"],
];
const SINGLE = [
  "--rule",
  "--notation",
  "--encoding",
  "--samples",
  "--seed",
  ...Object.keys(LIMITS),
];
const FLAGS = [...SWITCHES, ...REPEATABLE, ...SINGLE];
/** The flags that do something with the grammar other than parsing. */
const TASKS = ["--check", "--print", "--diagram", "--samples"] as const;
/** Flags that would undo each other. */
const CLASHES = [
  TASKS,
  ["--bytes", "--encoding"],
  ["--ignore-case", "--caseless"],
  ["--diagram", "--json"],
  ["--diagram", "--bytes"],
  ["--fold", "--no-fold"],
  ["--fold", "--json"],
  ...["--lines", "--trim", "--keep", "--quiet"].map((flag) => ["--diagram", "--samples", flag]),
  ...["--fold", "--no-fold"].map((flag) => [...TASKS, flag]),
];
/** Flags that mean something only with another. */
const NEEDS = { "--skip-blank": "--lines", "--seed": "--samples", "--near-misses": "--samples" };
/** The flags that only one family of notations has. */
const FAMILY_FLAGS = {
  "--legacy": "abnf",
  "--skip": "ebnf",
  "--ignore-case": "ebnf",
  "--lexer": "ebnf",
  "--caseless": "ebnf",
};
const SHORT = new Map([["-q", "--quiet"], ["-h", "--help"]]);

export interface Options {
  readonly task: typeof TASKS[number] | undefined;
  readonly grammar: string;
  readonly imports: readonly string[];
  readonly bases: readonly string[];
  /** The notations that the grammar and its bases may have. */
  readonly notations: readonly NotationName[];
  /** The family of each given flag that only one has. */
  readonly familyFlags: ReadonlyMap<string, string>;
  readonly legacy: boolean;
  readonly extract: boolean;
  readonly supplied: Readonly<Record<string, RegExp>>;
  readonly rule: string | undefined;
  readonly skipWhitespace: boolean;
  /** The sources of regular expressions. */
  readonly skips: readonly string[];
  readonly tokens: readonly string[] | undefined;
  readonly lexer: true | undefined;
  readonly ignoreCase: true | readonly string[] | undefined;
  readonly files: readonly string[];
  readonly texts: readonly string[];
  readonly lines: boolean;
  readonly skipBlank: boolean;
  readonly trim: boolean;
  readonly bytes: boolean;
  readonly encoding: string | undefined;
  /** By default, a tree is folded on a terminal. */
  readonly fold: boolean | undefined;
  readonly json: boolean;
  readonly quiet: boolean;
  readonly samples: {
    readonly count: number;
    readonly seed: number;
    readonly nearMisses: boolean;
    readonly maxLength: number | undefined;
  };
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
  const number = (flag: string): number | undefined =>
    given.has(flag) ? count(flag, given.get(flag)![0]) : undefined;
  const limits = Object.entries(LIMITS).filter(([flag]) => given.has(flag))
    .map(([flag, option]) => [option, number(flag)]);
  const [task, texts] = [TASKS.find((flag) => given.has(flag)), given.get("--text") ?? []];
  const noInput = files.length + texts.length === 0;
  const options: Options = {
    task,
    grammar,
    imports: given.get("--import") ?? [],
    bases: given.get("--extend") ?? [],
    notations: notationsFor(given),
    familyFlags: new Map(Object.entries(FAMILY_FLAGS).filter(([flag]) => given.has(flag))),
    legacy: given.has("--legacy"),
    extract: given.has("--extract"),
    supplied: Object.fromEntries(given.get("--supply")?.map(suppliedRule) ?? []),
    rule: given.get("--rule")?.[0],
    skipWhitespace: given.has("--skip-whitespace"),
    skips: given.get("--skip")?.map((source) => regExp("--skip", source).source) ?? [],
    tokens: names("--token"),
    lexer: given.has("--lexer") || undefined,
    ignoreCase: given.has("--ignore-case") || names("--caseless"),
    files: noInput && !task ? [STANDARD_INPUT] : files,
    texts,
    lines: given.has("--lines"),
    skipBlank: given.has("--skip-blank"),
    trim: given.has("--trim"),
    bytes: given.has("--bytes"),
    encoding: given.get("--encoding")?.[0],
    fold: given.has("--no-fold") ? false : given.has("--fold") || undefined,
    json: given.has("--json"),
    quiet: given.has("--quiet"),
    samples: {
      count: number("--samples") ?? 0,
      seed: number("--seed") ?? 0,
      nearMisses: given.has("--near-misses"),
      maxLength: number("--max-length"),
    },
    parser: { keep: names("--keep"), maxLength: 100_000_000, ...Object.fromEntries(limits) },
  };
  if (task && !noInput) throw wrongCall(`${task} takes one grammar, and no input`);
  for (const flags of CLASHES) {
    const [first, second] = flags.filter((flag) => given.has(flag));
    if (second) throw wrongCall(`${first} and ${second} do not go together`);
  }
  for (const [flag, needed] of Object.entries(NEEDS)) {
    if (given.has(flag) && !given.has(needed)) throw wrongCall(`${flag} needs ${needed}`);
  }
  const readers = [grammar, ...options.imports, ...options.bases, ...options.files];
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

function notationsFor(given: ReadonlyMap<string, string[]>): NotationName[] {
  const told = given.get("--notation")?.[0].toLowerCase();
  const known = [...notationsOf().filter((name) => name !== "legacy"), "ebnf"];
  if (told !== undefined && !known.includes(told)) {
    throw wrongCall(`notation ${quote(told)} is unknown; it may be ${listOf(known)}`);
  }
  return notationsOf().filter((name) => !told || told === name || told === NOTATIONS[name].family);
}

/** Prose may hold a "=", so its angle brackets are kept. */
function suppliedRule(text: string): [name: string, rule: RegExp] {
  const [, name, source] = /^(<.*?>|[^=]+?)\s*=(.*)$/s.exec(text) ?? [];
  if (name !== undefined) return [name, regExp("--supply", source)];
  throw wrongCall(
    `--supply needs a rule and a RegExp, as in 'name=[a-z]+', and not ${quote(text)}`,
  );
}

function regExp(flag: string, source: string): RegExp {
  try {
    return new RegExp(source, "u");
  } catch (error) {
    throw wrongCall(escapeControls(`${flag} needs a RegExp: ${(error as Error).message}`));
  }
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
