/**
 * Reduces the dialects of C to the one that the grammar reads. Whatever changes neither a layout
 * nor a call is dropped, wherever it stands. The rest becomes marks, such as `@aligned(16)`.
 */

import { Fault } from "./fault.ts";
import { closing, nestingOf, splitAtCommas, textOf, type Token } from "./tokens.ts";
import {
  ANNOTATIONS,
  ASM,
  IGNORED,
  REFUSED_ATTRIBUTES,
  RETYPING,
  SIGNS,
  SYNONYMS,
} from "./words.ts";

const isIn = (words: readonly string[], word: string | undefined) => words.includes(word!);

let ignored: Set<string> | undefined;

export function simplify(tokens: readonly Token[]): Token[] {
  ignored ??= new Set(IGNORED);
  const result: Token[] = [];
  const emit = (text: string) => result.push({ text, spaced: true });
  for (let i = 0; i < tokens.length; i++) {
    const { text } = tokens[i];
    const [before, after] = [result.at(-1)?.text, tokens[i + 1]?.text];
    /** Takes the brackets that open at an index, and gives what is between them. */
    const take = (open: number) => tokens.slice(open + 1, i = closing(tokens, open));

    if (ignored.has(text)) continue;
    if (text === "[" && after === "[") marksOf(take(i).slice(1, -1)).forEach(emit);
    else if (after === "(" && (isIn(ANNOTATIONS, text) || isIn(ASM, text))) {
      annotation(text, take(i + 1)).forEach(emit);
    } else if (text === "_Atomic") {
      emit("@atomic");
      if (after === "(") emit("typeof");
    } else if (text === "static") emit("@static");
    else if (text === "_Complex" || text === "__complex__") emit("@complex");
    else if (text === "complex" && (before === "float" || before === "double")) emit("@complex");
    else if (text === "__int128") emit("@mode(TI) int");
    else if (text === "__int64" && isIn(SIGNS, before)) emit("@refused(__int64)");
    else if (text.startsWith("__") && Object.keys(SYNONYMS).includes(text)) {
      emit(SYNONYMS[text as keyof typeof SYNONYMS]);
    } else result.push(tokens[i]);
  }
  return result;
}

/** The marks for a word with an argument in parentheses. */
function annotation(word: string, inner: Token[]): string[] {
  if (isIn(ASM, word)) return [`@asm(${textOf(inner)})`];
  if (word === "_Alignas" || word === "alignas") return [`@alignas(${textOf(inner)})`];
  if (word.startsWith("__attribute")) return marksOf(inner.slice(1, -1));
  if (word === "__declspec") return marksOf(inner);
  if (word === "_Pragma" && /^"\s*pack\b/.test(textOf(inner))) {
    throw new Fault(`"_Pragma" cannot pack; write "#pragma pack"`, "ENOTSUP");
  }
  return [];
}

function marksOf(attributes: Token[]): string[] {
  return splitAtCommas(attributes).flatMap((attribute) => {
    const open = attribute.findIndex(({ text }) => text === "(");
    const word = attribute.at(open < 0 ? -1 : open - 1)?.text.replace(/^__(.*)__$/, "$1");
    const name = word === "align" ? "aligned" : word;
    if (isIn(REFUSED_ATTRIBUTES, name)) return `@refused(${name})`;
    if (name !== "packed" && name !== "aligned" && !isIn(RETYPING, name)) return [];
    return `@${name}${open < 0 ? "" : textOf(attribute.slice(open))}`;
  });
}

/** Splits simplified tokens into declarations, without their semicolons and function bodies. */
export function statementsOf(tokens: readonly Token[]): Token[][] {
  const statements: Token[][] = [[]];
  for (let i = 0, depth = 0; i < tokens.length; i++) {
    const { text } = tokens[i];
    const isBody = depth === 0 && text === "{" && tokens[i - 1]?.text === ")";
    if (isBody) i = closing(tokens, i);
    if (isBody || (depth <= 0 && text === ";")) {
      depth = 0;
      statements.push([]);
    } else {
      depth += nestingOf(tokens[i]);
      statements[statements.length - 1].push(tokens[i]);
    }
  }
  return statements.filter((statement) => statement.some(({ text }) => !text.startsWith("@")));
}
