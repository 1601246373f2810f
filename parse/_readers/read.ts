/** Reads a grammar text in the notation that fits it best. */

import type { GrammarError } from "../errors.ts";
import { Cursor, Misread, type Notation, UNLIKELY } from "./cursor.ts";
import { extractRules } from "./extract.ts";
import { type NotationName, NOTATIONS, notationsOf } from "./notations.ts";
import { Source, withoutPages } from "./source.ts";
import { isReadable, soleReference, type WrittenRule } from "./written.ts";

export interface Reading {
  readonly notation: Notation;
  readonly source: Source;
  readonly rules: readonly WrittenRule[];
}

interface Fault {
  readonly reason: string;
  readonly offset: number;
  readonly advice?: string;
  readonly rule?: string;
}

/** What came of reading a text in one notation. */
interface Attempt extends Reading {
  readonly name: NotationName;
  readonly fault?: Fault;
  /** How well the notation fits. The first number that differs decides. */
  readonly fit: readonly number[];
}

/** With `extract`, the text is a document with rules in it. */
export function read(text: string, among: readonly NotationName[], extract = false): Reading {
  const plain = withoutPages(text);
  const best = bestOf(plain, among, extract);
  // Where no dialect reads the head of a rule, none is named.
  const unknown = among.length > 1 && best.rules.length === 0 && best.fault?.rule === undefined;
  if (best.fault) {
    throw explain(unknown ? { ...best, source: new Source(plain, "EBNF") } : best, extract);
  }
  return { ...best, rules: best.notation.review?.(best.rules) ?? best.rules };
}

/** The notation that fits a text best, faults or not. One of `family` that reads it wins. */
export function detect(
  text: string,
  among: readonly NotationName[],
  extract: boolean,
  family?: string,
): NotationName {
  const plain = withoutPages(text);
  const kin = among.filter((name) => NOTATIONS[name].family === family);
  const preferred = kin.length > 0 ? bestOf(plain, kin, extract) : undefined;
  return (preferred && !preferred.fault ? preferred : bestOf(plain, among, extract)).name;
}

function bestOf(text: string, among: readonly NotationName[], extract: boolean): Attempt {
  const attempts = among.map((name) => (extract ? attemptExtract : attemptWhole)(text, name));
  const best = attempts.reduce((best, next) => fitsBetter(next, best) ? next : best);
  const readable = attempts.some(({ fault, fit: [likely] }) => !fault && likely);
  if (extract || readable || !best.fault) return best;
  // With no reading to prevent, a refusal is a fault like any other: [a-z]+ is no sign of BNF.
  const reach = ({ fault }: Attempt): number => fault?.rule === undefined ? -1 : fault.offset;
  return attempts.reduce((best, next) => reach(next) > reach(best) ? next : best, best);
}

function fitsBetter(a: Attempt, b: Attempt): boolean {
  const index = a.fit.findIndex((value, i) => value !== b.fit[i]);
  return index >= 0 && a.fit[index] > b.fit[index];
}

function attemptWhole(text: string, name: NotationName): Attempt {
  const notation = NOTATIONS[name];
  const source = new Source(text, notation.title);
  const cursor = new Cursor(source, notation);
  const rules: WrittenRule[] = [];
  try {
    do rules.push(cursor.readRule()); while (!cursor.done);
    return { name, notation, source, rules, fit: fitOf(cursor) };
  } catch (error) {
    if (!(error instanceof Misread)) throw error;
    // A refusal counts as a reading, or another notation would quietly take what this one refused.
    const fit = error.refusal
      ? fitOf(cursor)
      : [0, cursor.rule ? error.offset : -1, cursor.confidence];
    return { name, notation, source, rules, fit, fault: { ...error, rule: cursor.rule } };
  }
}

function fitOf({ confidence }: Cursor): number[] {
  return [Number(confidence !== UNLIKELY), confidence];
}

function attemptExtract(text: string, name: NotationName): Attempt {
  const notation = NOTATIONS[name];
  const source = new Source(text, notation.title);
  const { rules, confidence } = extractRules(source, notation);
  const count = rules.filter(isReadable).length;
  const first = rules[0] && soleReference(rules[0].body);
  const fault = count > 0
    ? undefined
    : { reason: first?.fault ?? "the text has no rule", offset: first?.offset ?? 0 };
  return { name, notation, source, rules, fault, fit: [count, confidence, fault?.offset ?? 0] };
}

/** The error of an attempt, with the way to load the text if there is one. */
function explain(failed: Attempt, extract: boolean): GrammarError {
  const { source, fault } = failed;
  const advice = adviceOn(failed, extract) ?? fault!.advice;
  return source.error(fault!.reason + (advice ? `; ${advice}` : ""), fault!.offset, fault!.rule);
}

function adviceOn(failed: Attempt, extract: boolean): string | undefined {
  const { text } = failed.source;
  const other = bestOf(text, notationsOf(), extract);
  // One with a fault of its own is still the notation, if it reads some rules where this read none.
  const fits = !other.fault || (failed.rules.length === 0 && other.rules.length > 1 && !extract);
  if (fits && fitsBetter(other, failed) && !(other.name === "abnf" && failed.name === "legacy")) {
    // The faults that extraction finds name the option legacy themselves.
    const said = extract && other.name === "legacy" && failed.name === "abnf";
    return said ? undefined : `the text ${wayTo(other, failed)}`;
  }
  // A document fails in its title, before any rule.
  const { head } = failed.notation;
  head.lastIndex = failed.fault!.offset;
  if (extract || failed.fault!.rule !== undefined || head.test(text)) return undefined;
  const found = bestOf(text, notationsOf(), true);
  if (found.fault) return undefined;
  const foreign = found.notation.family !== failed.notation.family;
  return `if the text is a whole document, the option extract finds the rules in it${
    foreign ? `; it then ${wayTo(found, failed)}` : ""
  }`;
}

function wayTo({ name, notation: { title, family } }: Attempt, failed: Attempt): string {
  const foreign = family !== failed.notation.family;
  const steps = foreign ? [`${family}()`] : [];
  if (name === "legacy") steps.push("the option legacy");
  else if (!foreign) steps.push(`the dialect "${name}"`);
  return `reads as ${title}, so load it with ${steps.join(" and ")}`;
}
