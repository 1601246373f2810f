/** Loading the grammar files of the command. */

import { escapeControls, quote } from "../_core/display.ts";
import { GrammarError } from "../errors.ts";
import { abnf, bnf, type Grammar } from "../grammar.ts";
import { Failure } from "./exit_status.ts";
import type { Host } from "./host.ts";
import { decodePieces, encodingHint, nameOf, readAll, readBytes } from "./input.ts";
import { type Options, withFlagNames, wrongCall } from "./options.ts";

/** The head of a rule at the start of a line. Only BNF has angle brackets or a colon in it. */
const HEAD = /^[^\S\r\n]*(?:<[^<>\r\n]+>\s*:*|[\p{L}_][\p{L}\p{N}_-]*\s*:{0,2})=/mu;

/** Far above any real grammar. It stops a data file or a device that is given in its place. */
const MAX_GRAMMAR_BYTES = 100_000_000;

export interface GrammarFile {
  readonly name: string;
  readonly grammar: Grammar;
  readonly imports: readonly GrammarFile[];
}

/** Each import can use the rules of the imports before it. */
export async function loadGrammar(host: Host, options: Options): Promise<GrammarFile> {
  const { skipWhitespace } = options;
  const files: GrammarFile[] = [];
  for (const path of [...options.imports, options.grammar]) {
    const { name, text } = await readGrammar(host, path, options);
    const isMain = files.length === options.imports.length;
    const isBnf = /[>:]/.test(HEAD.exec(text)?.[0] ?? "");
    const imports = byStem(files);
    try {
      const grammar = isBnf
        ? bnf(text, { imports, skipWhitespace, tokens: isMain ? options.tokens : [] })
        : abnf(text, { imports });
      files.push({ name, grammar, imports: [...files] });
    } catch (error) {
      if (!(error instanceof GrammarError)) throw error;
      const hint = encodingHint(text);
      throw new Failure(describeProblem(name, error) + (hint ? `\nHint: ${hint}` : ""));
    }
    if (isMain && skipWhitespace && !isBnf) {
      throw wrongCall(`--skip-whitespace is for BNF, and ${quote(name)} is ABNF`);
    }
  }
  return files.at(-1)!;
}

/** `--encoding` is mostly meant for the input, so a grammar that reads as UTF-8 is taken as that. */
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

/** The file that a problem is in, which may be an import that the start rule reaches. */
export function fileOf(main: GrammarFile, { message, line }: GrammarError): string {
  if (line === undefined) return main.name;
  // An import also reports the problems of those before it, so the first to report one owns it.
  const owns = (file: GrammarFile): boolean =>
    file.grammar.check().some((problem) => problem.message === message);
  return (main.imports.find(owns) ?? main).name;
}

/** The message of a problem, with flags in place of the library's options. */
export function messageOf(problem: GrammarError): string {
  return withFlagNames(problem.message)
    .replace(
      /import a grammar that defines (".*?"), or supply the rule/,
      "--import a grammar that defines $1",
    )
    .replace(/give imports as an object, keyed as/, "name each imported file as")
    .replace("supply the rule", "define the rule in the grammar");
}

export function describeProblem(file: string, problem: GrammarError): string {
  return `${escapeControls(file)}: ${messageOf(problem)}`;
}
