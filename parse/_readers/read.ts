/** Reads a grammar text in the notation that fits it best. */

import type { GrammarError } from "../errors.ts";
import { Cursor, Misread, type Notation } from "./cursor.ts";
import { extractRules } from "./extract.ts";
import { type NotationName, NOTATIONS, notationsOf } from "./notations.ts";
import { Source, withoutPages } from "./source.ts";
import { isReadable, soleReference, type WrittenRule } from "./written.ts";

export interface Reading {
  readonly notation: Notation;
  readonly source: Source;
  readonly rules: readonly WrittenRule[];
}

/** What came of reading a text in one notation. */
interface Attempt extends Reading {
  readonly name: NotationName;
  readonly fault?: { readonly reason: string; readonly offset: number; readonly rule?: string };
  /** How well the notation fits. The first number that differs decides. */
  readonly fit: readonly number[];
}

/** With `extract`, the text is a document with rules in it. */
export function read(text: string, among: readonly NotationName[], extract = false): Reading {
  const plain = withoutPages(text);
  const best = bestOf(plain, among, extract);
  if (best.fault) throw explain(best, extract);
  return { ...best, rules: best.notation.review?.(best.rules) ?? best.rules };
}

/** The notation that fits a text best, even if it has faults. One of `family` that reads it wins. */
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
  return among.map((name) => (extract ? attemptExtract : attemptWhole)(text, name))
    .reduce((best, next) => fitsBetter(next, best) ? next : best);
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
    return { name, notation, source, rules, fit: [1, cursor.confidence] };
  } catch (error) {
    if (!(error instanceof Misread)) throw error;
    // A refusal counts as a reading, or another notation would quietly take what this one refused.
    const fit = error.refusal
      ? [1, cursor.confidence]
      : [0, cursor.rule ? error.offset : -1, cursor.confidence];
    return { name, notation, source, rules, fit, fault: { ...error, rule: cursor.rule } };
  }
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
  return { name, notation, source, rules, fault, fit: [count, confidence] };
}

/** The error of an attempt, with the way to load the text if there is one. */
function explain(failed: Attempt, extract: boolean): GrammarError {
  const { source, fault } = failed;
  const advice = adviceOn(failed, extract);
  return source.error(fault!.reason + (advice ? `; ${advice}` : ""), fault!.offset, fault!.rule);
}

function adviceOn(failed: Attempt, extract: boolean): string | undefined {
  const { text } = failed.source;
  const other = bestOf(text, notationsOf(), extract);
  // One with a fault of its own is still the notation, if it reads some rules where this read none.
  const fits = !other.fault || (failed.rules.length === 0 && other.rules.length > 1 && !extract);
  if (fits && fitsBetter(other, failed)) {
    const { title, family } = other.notation;
    const call = family === failed.notation.family ? "" : `${family}()`;
    const option = other.name === "legacy"
      ? "the option legacy"
      : call === "" && other.name !== family
      ? `the dialect "${other.name}"`
      : "";
    if (call === "" && failed.fault!.reason.includes(option)) return undefined;
    return `the text reads as ${title}, so load it with ${
      [call, option].filter(Boolean).join(" and ")
    }`;
  }
  // A document fails in its title, before any rule.
  const { head } = failed.notation;
  head.lastIndex = failed.fault!.offset;
  if (extract || failed.fault!.rule !== undefined || head.test(text)) return undefined;
  return bestOf(text, notationsOf(), true).fault
    ? undefined
    : "if the text is a whole document, the option extract finds the rules in it";
}
