/** Loading the grammar files of the command. */

import { escapeControls, quote } from "../_core/display.ts";
import { scopeOf } from "../_notation/registry.ts";
import { type NotationName, NOTATIONS, notationsOf } from "../_readers/notations.ts";
import { detect } from "../_readers/read.ts";
import { type Source, sourceOf } from "../_readers/source.ts";
import { GrammarError } from "../errors.ts";
import {
  abnf,
  bnf,
  ebnf,
  type EbnfOptions,
  type Grammar,
  type GrammarOptions,
} from "../grammar.ts";
import { Failure } from "./exit_status.ts";
import type { Host } from "./host.ts";
import { decodePieces, encodingHint, nameOf, readAll, readBytes } from "./input.ts";
import { type Options, withFlagNames, wrongCall } from "./options.ts";

/** Far above any real grammar. It stops a data file or a device that is given in its place. */
const MAX_GRAMMAR_BYTES = 100_000_000;

export interface GrammarFile {
  readonly name: string;
  readonly grammar: Grammar;
  readonly notation: NotationName;
}

/** The name of the file of each text that was loaded. */
const fileNames = /* @__PURE__ */ new WeakMap<Source, string>();

/** Each import can use the rules of the imports before it. The first base tells the notation. */
export async function loadGrammar(host: Host, options: Options): Promise<GrammarFile> {
  const imports: GrammarFile[] = [];
  for (const path of options.imports) {
    imports.push(
      await loadFile(host, path, options, "import", notationsOf(), { imports: byStem(imports) }),
    );
  }
  const bases: GrammarFile[] = [];
  const among = (): readonly NotationName[] => bases[0] ? [bases[0].notation] : options.notations;
  for (const path of options.bases) {
    bases.push(await loadFile(host, path, options, "base", among(), {}));
  }
  return await loadFile(host, options.grammar, options, "main", among(), {
    imports: byStem(imports),
    extends: bases.map(({ grammar }) => grammar),
    rules: options.supplied,
  });
}

async function loadFile(
  host: Host,
  path: string,
  options: Options,
  role: "main" | "base" | "import",
  among: readonly NotationName[],
  links: GrammarOptions,
): Promise<GrammarFile> {
  const isMain = role === "main";
  const { name, text } = await readGrammar(host, path, options);
  // Much GBNF is BNF too, with another start rule. A flag of one family also settles such a tie.
  const [family] = role === "import" ? [] : options.familyFlags.values();
  const notation = /\.gbnf$/i.test(name) && among.includes("gbnf")
    ? "gbnf"
    : detect(text, among, options.extract, family);
  if (isMain) checkFlags(name, notation, options);
  try {
    const grammar = loadText(
      text,
      notation,
      { ...links, extract: options.extract },
      options,
      isMain,
    );
    fileNames.set(scopeOf("load grammar", grammar).source, name);
    return { name, grammar, notation };
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    const hint = encodingHint(text);
    throw new Failure(describeProblem(name, error) + (hint ? `\nHint: ${hint}` : ""));
  }
}

function loadText(
  text: string,
  notation: NotationName,
  common: GrammarOptions,
  { legacy, skipWhitespace, skips, tokens, ignoreCase, lexer }: Options,
  isMain: boolean,
): Grammar {
  const { family } = NOTATIONS[notation];
  if (family === "abnf") return abnf(text, { ...common, legacy });
  if (family === "bnf") {
    return bnf(text, { ...common, skipWhitespace, tokens: isMain && skipWhitespace ? tokens : [] });
  }
  const dialect = notation as EbnfOptions["dialect"];
  if (!isMain) return ebnf(text, { ...common, dialect });
  const sources = skipWhitespace ? ["[ \\t\\r\\n]", ...skips] : skips;
  const skip = sources.length > 0 ? new RegExp(sources.join("|"), "u") : undefined;
  return ebnf(text, { ...common, dialect, skip, tokens, ignoreCase, lexer });
}

function checkFlags(name: string, notation: NotationName, options: Options): void {
  const { family } = NOTATIONS[notation];
  const [flag, owner] = [...options.familyFlags].find(([, each]) => each !== family) ?? [];
  if (owner) {
    const { title } = NOTATIONS[notation];
    throw wrongCall(`${flag} is for ${owner.toUpperCase()}, and ${quote(name)} is ${title}`);
  }
  if (options.tokens && !options.skipWhitespace && family !== "ebnf") {
    throw wrongCall("--token needs --skip-whitespace");
  }
  if (options.skipWhitespace && family === "abnf") {
    throw wrongCall(`--skip-whitespace is for BNF and EBNF, and ${quote(name)} is ABNF`);
  }
}

/**
 * `--encoding` is mostly meant for the input, so a grammar that reads as UTF-8 is taken as that.
 */
async function readGrammar(
  host: Host,
  path: string,
  { encoding }: Options,
): Promise<{ name: string; text: string }> {
  // The bytes are kept, since a pipe cannot be read twice.
  const chunks: Uint8Array[] = [];
  const name = nameOf(path);
  let size = 0;
  for await (const chunk of readBytes(host, path)) {
    chunks.push(chunk);
    if ((size += chunk.length) <= MAX_GRAMMAR_BYTES) continue;
    throw new Failure(
      `${escapeControls(name)}: Cannot read grammar: it exceeds ${MAX_GRAMMAR_BYTES} bytes`,
    );
  }
  const read = (as?: string): Promise<string> =>
    readAll({ name, pieces: decodePieces(chunks, as) }, Infinity);
  const plain = await read().catch(() => undefined);
  return { name, text: plain === undefined || encodingHint(plain) ? await read(encoding) : plain };
}

/** "specs/rfc3986.abnf" is the grammar that prose cites as "RFC 3986". */
function byStem(files: readonly GrammarFile[]): Record<string, Grammar> {
  const grammars = new Map<string, Grammar>();
  for (const { name, grammar } of files) {
    const stem = name.replace(/^.*[\\/]/s, "").replace(/(?<=.)\.[^.]*$/, "");
    grammars.set(grammars.has(stem) ? name : stem, grammar);
  }
  return Object.fromEntries(grammars);
}

export function nameOfText(source: Source): string | undefined {
  return fileNames.get(source);
}

/** The file that a problem is in, which may be an import or a base. */
export function fileOf(fallback: string, problem: GrammarError): string {
  return nameOfText(sourceOf(problem)!) ?? fallback;
}

/** The message of a problem, with flags in place of the library's options. */
export function messageOf(problem: GrammarError): string {
  const flagFor = (title: string): string => {
    const name = notationsOf().find((each) => NOTATIONS[each].title === title);
    return `--notation ${name}`;
  };
  // The lines after the first quote the grammar.
  return withFlagNames(problem.message).replace(/.*/, (line) =>
    line
      .replace(/import a grammar that defines/, "--$&")
      .replace(/give imports as an object, keyed as/, "name each imported file as")
      .replace("supply the rule", "give the rule with --supply RULE=REGEXP")
      .replace(/(?:abnf\(\) and )?the option (legacy|extract|extend|skip)s?\b/g, "--$1")
      .replace(
        /(reads as (.+), so load it with )(?:\w+\(\)|the dialect "\w+")/,
        (_, front, title) => front + flagFor(title),
      )
      .replace("load the text with ebnf()", "give --notation ebnf"));
}

/** `fallback` is the file for a problem that points into none. */
export function describeProblem(fallback: string, problem: GrammarError, label = ""): string {
  return `${escapeControls(fileOf(fallback, problem))}: ${label}${messageOf(problem)}`;
}
