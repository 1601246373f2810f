/** Finds the rules in a whole document, among its prose and its examples. */

import { quote } from "../_core/display.ts";
import { LIST_BLANKS } from "./abnf.ts";
import { Cursor, Misread, type Notation } from "./cursor.ts";
import { type Extent, extentOf } from "./extent.ts";
import type { Source } from "./source.ts";
import {
  type Doubt,
  isReadable,
  reference,
  referencesIn,
  soleReference,
  spell,
  type WrittenRule,
} from "./written.ts";

/** Something that begins as a rule does. */
interface Candidate {
  readonly rule: WrittenRule;
  /** The candidates with which it stands, with no prose between them. */
  readonly block: Candidate[];
  /** Whether no space stands beside its "=", as in charset=utf-8 or at the end of base64. */
  readonly tight: boolean;
  /** Whether its head has a colon, as in ":=". */
  readonly colon: boolean;
  readonly confidence: number;
}

/**
 * Each line that begins with a head is read as far as its layout goes. What cannot be read is kept
 * as a rule whose body is the fault, so that it is reported wherever it is reached.
 */
export function extractRules(
  source: Source,
  notation: Notation,
): { rules: WrittenRule[]; confidence: number } {
  const caseless = notation.family === "abnf";
  const keyOf = ({ name }: { name: string }): string => caseless ? name.toLowerCase() : name;
  const candidates = withoutExamples(findCandidates(source, notation), keyOf);
  const rivals = new Map<string, Candidate[]>();
  for (const each of candidates) {
    // An addition has no rival but its own copies.
    const key = keyOf(each.rule) + (each.rule.incremental ? `=/${spelled(each, caseless)}` : "");
    if (!rivals.get(key)?.push(each)) rivals.set(key, [each]);
  }
  const colons = 2 * candidates.filter(({ colon }) => colon).length > candidates.length;
  // Pseudocode has "x := y" where the grammar has "x = y".
  const weightOf = ({ colon, block }: Candidate): number => colon === colons ? block.length : 0;
  return {
    rules: [...rivals.values()].map((group) => choose(group, weightOf, caseless)),
    confidence: candidates.reduce((most, each) => Math.max(most, each.confidence), -1),
  };
}

function findCandidates(source: Source, notation: Notation): Candidate[] {
  const { text } = source;
  const candidates: Candidate[] = [];
  const lineStart = /^[^\S\r\n]*(?=\S)/gm;
  let [block, next]: [Candidate[], number] = [[], 0];
  while (lineStart.exec(text)) {
    const start = notation.head.lastIndex = lineStart.lastIndex;
    const head = notation.head.exec(text);
    if (!head) {
      lineStart.lastIndex++;
      continue;
    }
    const extent = extentOf(source, notation, start, start + head[0].length);
    if (start !== next) block = [];
    const tight = /[^\s:]=$/.test(head[0]) && !/[ \t]/.test(text[start + head[0].length] ?? "");
    const colon = /:=$/.test(head[0]);
    block.push({ ...readCandidate(source, notation, head, extent), block, tight, colon });
    // Old RFCs define <">, which means a quote in any case.
    if (head.groups!.name !== '"') candidates.push(block.at(-1)!);
    [lineStart.lastIndex, next] = [extent.end, extent.next];
  }
  return candidates;
}

function readCandidate(
  source: Source,
  notation: Notation,
  head: RegExpExecArray,
  { end, doubts }: Extent,
): Pick<Candidate, "rule" | "confidence"> {
  const cursor = new Cursor(source, notation, head.index, end);
  try {
    const rule = cursor.readRule();
    if (!cursor.done) throw cursor.unexpected("an element or the end of the rule");
    return {
      rule: { ...rule, doubts: [...rule.doubts, ...doubts] },
      confidence: cursor.confidence,
    };
  } catch (error) {
    if (!(error instanceof Misread)) throw error;
    const { name } = head.groups!;
    const reason = error.reason.replace("the end of the grammar", "the end of the rule");
    const fault = error.advice ? `${reason}; ${error.advice}` : reason;
    const body = reference({ name, source, offset: error.offset, fault });
    const incremental = head[0].endsWith("/");
    return {
      rule: { name, body, incremental, source, offset: head.index, end, doubts: [] },
      confidence: -1,
    };
  }
}

/**
 * A tight head is an example, unless it is in line with rules, or begins a paragraph and is the one
 * definition of a name, which rules use or which uses them.
 */
function withoutExamples(
  candidates: readonly Candidate[],
  keyOf: (named: { name: string }) => string,
): Candidate[] {
  const isSure = ({ tight, rule }: Candidate): boolean => !tight && isReadable(rule);
  const indentOf = ({ rule }: Candidate): number | undefined => rule.source.indentAt(rule.offset);
  const margins = new Map(candidates.filter(isSure).map((each) => [each.block, indentOf(each)]));
  const taken = new Set(
    candidates.filter((each) => !each.tight || margins.get(each.block) === indentOf(each)),
  );
  const defined = new Set([...taken].map(({ rule }) => keyOf(rule)));
  // An example follows other lines of its own, such as the rest of a header.
  const alone = new Map(
    candidates.filter(({ rule, block }) =>
      !defined.has(keyOf(rule)) && beginsParagraph(block[0].rule)
    ).map((each) => [keyOf(each.rule), each]),
  );
  const onlyTight = taken.size === 0;
  for (const each of alone.values()) {
    const usesRules = referencesIn(each.rule.body).some((used) => defined.has(keyOf(used)));
    if (isReadable(each.rule) && (onlyTight || usesRules)) taken.add(each);
  }
  for (const { rule } of taken) {
    for (const used of referencesIn(rule.body)) {
      if (alone.has(keyOf(used))) taken.add(alone.get(keyOf(used))!);
    }
  }
  return candidates.filter((each) => taken.has(each));
}

function beginsParagraph({ source, offset }: WrittenRule): boolean {
  return /(?:^|\n\s*\n|\r\s*\r)\s*$/.test(source.text.slice(Math.max(offset - 200, 0), offset));
}

/** HTTP's collected grammars write their lists out, with OWS. */
function spelled({ rule }: Candidate, caseless: boolean): string {
  if (!isReadable(rule)) return rule.source.text.slice(rule.offset, rule.end);
  return spell(rule.body, caseless).replaceAll(spell(LIST_BLANKS, caseless), "<ows>");
}

/**
 * Documents state a rule where they explain it, perhaps in part, and again in a collected grammar.
 * So the definition that stands among the most others is taken, and of equals the last.
 */
function choose(
  group: readonly Candidate[],
  weightOf: (candidate: Candidate) => number,
  caseless: boolean,
): WrittenRule {
  const best = group.reduce((a, b) => {
    const [first, second] = [a, b].map(({ rule }) => isReadable(rule));
    // A fault in the collected grammar is not hidden by a copy that may be a sketch.
    if (first !== second && weightOf(a) === weightOf(b)) return first ? a : b;
    return weightOf(b) >= weightOf(a) ? b : a;
  });
  const { name, source, offset } = best.rule;
  const others = group.filter((each) =>
    each !== best && spelled(each, caseless) !== spelled(best, caseless)
  );
  const doubts = others.map(({ rule }): Doubt => {
    const fault = soleReference(rule.body)?.fault;
    const state = fault ? `cannot be read (${fault})` : "differs";
    const reason = `this definition of ${quote(name)} ${state}, and the one on line ${
      source.lineOf(offset)
    } is taken`;
    return { reason, offset: rule.offset };
  });
  return { ...best.rule, doubts: [...best.rule.doubts, ...doubts] };
}
