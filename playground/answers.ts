/** The work of the playground, done by the parts of the command. */

import { Failure } from "../parse/_cli/exit_status.ts";
import { FoldedNode } from "../parse/_cli/folded_tree.ts";
import { type GrammarFile, loadGrammar, messageOf } from "../parse/_cli/grammar_files.ts";
import { diagramsOf, samplesOf } from "../parse/_cli/grammar_products.ts";
import type { Host } from "../parse/_cli/host.ts";
import { type Options, withFlagNames } from "../parse/_cli/options.ts";
import { formHint } from "../parse/_cli/verdict.ts";
import { quote, quoteShort } from "../parse/_core/display.ts";
import { ByteText } from "../parse/_exact/bytes.ts";
import { scopeOf } from "../parse/_notation/registry.ts";
import { octetsOf } from "../parse/_samples/sampler.ts";
import { GrammarError, type GrammarParser, type SyntaxNode } from "../parse/mod.ts";
import { optionsOf } from "./flags.ts";
import type { Answer, Question, Row, Sample, Span } from "./messages.ts";

/** More would make the page slow to draw. */
const MAX_ROWS = 1500;
const MAX_FINDINGS = 50;
const SAMPLES = 20;

interface Loaded {
  readonly text: string;
  readonly flags: string;
  readonly options: Options;
  readonly file: GrammarFile;
  readonly findings: readonly string[];
  parser?: { readonly rule: string; readonly parser: GrammarParser };
}

/** Kept, since most questions differ from the last in their input alone. */
let loaded: Loaded | undefined;

export async function answer(question: Question): Promise<Answer> {
  const result: Answer = { findings: [], verdict: "The grammar does not load." };
  if (question.grammar.trim() === "") return { findings: [], verdict: "There is no grammar yet." };
  try {
    const current = loaded = await load(question);
    const { file, options, findings } = current;
    const scope = scopeOf("parse", file.grammar);
    const { rules } = file.grammar;
    const rule = [question.rule, scope.notation.start].find((name) => rules.includes(name!)) ??
      rules[0];
    result.grammar = { notation: scope.notation.title, rules, rule };
    result.findings = [...findings];
    result.verdict = `Rule ${quote(rule)} has no parser.`;
    // A diagram helps most where the grammar has faults, and so it comes before the parser.
    if (question.view === "diagrams") {
      result.diagrams = diagramsOf(file, rule, { title: rule, width: question.width });
    }
    if (current.parser?.rule !== rule) {
      current.parser = { rule, parser: file.grammar.parser(rule, options.parser) };
    }
    Object.assign(result, parse(current.parser.parser, question, options));
    if (question.view === "samples") result.samples = samples(current, rule, question);
  } catch (error) {
    if (!(error instanceof GrammarError || error instanceof Failure)) throw error;
    const message = error instanceof GrammarError ? messageOf(error) : withoutCommand(error);
    if (result.grammar) result.remark = message;
    else result.findings = [message];
  }
  return result;
}

/** The page has no command to run, and its grammar no file name. */
function withoutCommand({ message }: Failure): string {
  return message.replace(/^grammar: /, "")
    .replace(/^Cannot run xtl-parse(.*)\n.*/, "Cannot take the options$1");
}

async function load({ grammar: text, flags }: Question): Promise<Loaded> {
  if (loaded?.text === text && loaded.flags === flags) return loaded;
  const options = optionsOf(flags);
  const host: Pick<Host, "read"> = {
    async *read() {
      yield new TextEncoder().encode(text);
    },
  };
  const file = await loadGrammar(host as Host, options);
  const all = file.grammar.check();
  const findings = all.slice(0, MAX_FINDINGS).map(messageOf);
  if (all.length > MAX_FINDINGS) findings.push(`There are ${all.length - MAX_FINDINGS} more.`);
  return { text, flags, options, file, findings };
}

function parse(parser: GrammarParser, question: Question, options: Options): Partial<Answer> {
  const { input, view } = question;
  const bytes = options.bytes ? new TextEncoder().encode(input) : undefined;
  const placeOf = placesIn(input, bytes);
  const result = parser.parse(bytes ?? input);
  if (!result.ok) {
    const { line, column, reason, offset, excerpt, found = "" } = result.error;
    const start = placeOf(offset);
    const hint = formHint(result.error);
    return {
      matches: false,
      verdict: `Line ${line}, column ${column}: ${withFlagNames(reason)}`,
      mistake: { start, end: start + found.length },
      remark: view === "tree" ? excerpt + (hint ? `\nHint: ${hint}` : "") : undefined,
    };
  }
  const verdict = "The input matches.";
  if (view !== "tree") return { matches: true, verdict };
  const rows = rowsOf(
    options.fold === false ? result.value : new FoldedNode([result.value]),
    placeOf,
  );
  const remark = rows.splice(MAX_ROWS).length > 0
    ? `These are the first ${MAX_ROWS} nodes. The option --keep makes a smaller tree.`
    : undefined;
  return { matches: true, verdict, rows, remark };
}

/** From the offsets of a parse to those of the text area. */
function placesIn(input: string, bytes: Uint8Array | undefined): (offset: number) => number {
  const decoded = bytes && new ByteText(bytes);
  const places = new Uint32Array(input.length + 1);
  for (let i = 0; i < input.length; i++) {
    places[i + 1] = places[i] + Number(input[i] !== "\r" || input[i + 1] !== "\n");
  }
  return (offset) => places[decoded?.decodedOffset(offset) ?? offset];
}

/** One more than are shown, if there are as many. */
function rowsOf(root: SyntaxNode | FoldedNode, placeOf: (offset: number) => number): Row[] {
  const rows: Row[] = [];
  const stack = [[root].values()];
  while (stack.length > 0 && rows.length <= MAX_ROWS) {
    const node = stack.at(-1)!.next().value;
    if (!node) {
      stack.pop();
      continue;
    }
    const span: Span = { start: placeOf(node.start), end: placeOf(node.end) };
    const detail = `${node.start}..${node.end} ${quoteShort(node.text)}`;
    rows.push({ depth: stack.length - 1, rule: node.rule, detail, span });
    stack.push(node.children.values());
  }
  return rows;
}

function samples({ file, options }: Loaded, rule: string, question: Question): Sample[] {
  const { seed, nearMisses } = question;
  const request = { ...options.samples, count: SAMPLES, seed, nearMisses };
  return [...new Set(samplesOf(file, { ...options, rule, samples: request }))].map((text) => {
    const typed = options.bytes ? new ByteText(octetsOf(text)).decoded : text;
    if (!options.bytes || !typed.includes("\ufffd")) return { label: quote(typed), text: typed };
    const hex = Array.from(octetsOf(text), (byte) => byte.toString(16).padStart(2, "0"));
    return { label: hex.join(" "), text: undefined };
  });
}
