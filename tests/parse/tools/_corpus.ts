/** Every grammar of the corpus, with the options that it needs. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { abnf, ebnf, type Grammar } from "@xtl/xtl/parse";

const CORPUS = "../shared/corpus";
export const needsCorpus = { skip: !existsSync(CORPUS) && `${CORPUS} is absent` };

const read = (path: string) => readFileSync(`${CORPUS}/${path}`, "utf8");
const IMAP_PROSE = { "experimental command arguments": "" };

const LOADERS: Record<string, (text: string) => Grammar> = {
  "grammars/rfc9110.abnf": (text) =>
    abnf(text, {
      imports: ["3986", "4647", "5322", "5646"].map((n) => load(`grammars/rfc${n}.abnf`)),
    }),
  "specs/rfc3501.abnf": (text) => abnf(text, { rules: IMAP_PROSE }),
  "specs/rfc3501_whole.txt": (text) => abnf(text, { rules: IMAP_PROSE, extract: true }),
  "specs/rfc4466.abnf": (text) => abnf(text, { extends: [load("specs/rfc3501.abnf")] }),
  "specs/json.gbnf": (text) => ebnf(text),
  "specs/pascal.isoebnf": (text) =>
    ebnf(text, { rules: { white_space: /\s+/, all_characters: /[ -~]/ } }),
  "specs/turtle.ebnf": (text) =>
    ebnf(text, { skip: /[ \t\r\n]|#[^\r\n]*/, ignoreCase: ["PREFIX", "BASE", "VERSION"] }),
  "specs/go.ebnf": (text) =>
    ebnf(text, {
      skip: /\s|\/\/.*|\/\*[^]*?\*\//,
      lexer: true,
      tokens: ["identifier", "int_lit", "float_lit", "imaginary_lit", "rune_lit", "string_lit"],
      rules: {
        newline: "\n",
        unicode_char: /[^\n]/,
        unicode_letter: /[A-Za-zα-ω]/,
        unicode_digit: /\d/,
      },
    }),
};

export function load(path: string): Grammar {
  return (LOADERS[path] ?? abnf)(read(path));
}

export const PATHS = needsCorpus.skip
  ? []
  : ["grammars", "specs"].flatMap((folder) =>
    readdirSync(`${CORPUS}/${folder}`).sort().map((name) => `${folder}/${name}`)
  );
