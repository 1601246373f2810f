/** Random typed grammars, each with a direct reading of the documented meaning beside it. */

import * as p from "@xtl/xtl/parse";
import type { Random } from "../../_support.ts";

type Match = { end: number; value: unknown } | undefined;

export interface Sample {
  rule: p.Pattern;
  dropped?: boolean;
  /** Matches at `at`. `spaces` is whether blanks are skipped. */
  match(text: string, at: number, spaces: boolean): Match;
}

/** Thrown where the direct reading cannot follow. */
export class LeftRecursion extends Error {}

function afterBlanks(sample: Sample, text: string, at: number, spaces: boolean) {
  let from = at;
  while (spaces && text[from] === " ") from++;
  const match = sample.match(text, from, spaces);
  if (match?.end !== from) return match;
  const moved = (value: unknown): unknown =>
    Array.isArray(value)
      ? value.map(moved)
      : value instanceof Object
      ? { ...value, value: moved((value as p.RuleNode).value), start: at, end: at }
      : value;
  return { end: at, value: moved(match.value) };
}

function literal(rule: string): Sample {
  return {
    rule,
    match: (text, at) =>
      text.startsWith(rule, at) ? { end: at + rule.length, value: rule } : undefined,
  };
}

function likeRegExp(rule: p.Pattern, regexp: RegExp): Sample {
  const sticky = new RegExp(regexp, "uy");
  return {
    rule,
    match(text, at) {
      sticky.lastIndex = at;
      const value = sticky.exec(text)?.[0];
      return value === undefined ? undefined : { end: at + value.length, value };
    },
  };
}

function and(items: Sample[]): Sample {
  return {
    rule: p.and(...items.map((item) => item.rule)),
    match(text, end, spaces) {
      const value = [];
      for (const [i, item] of items.entries()) {
        const match = i === 0
          ? item.match(text, end, spaces)
          : afterBlanks(item, text, end, spaces);
        if (!match) return;
        end = match.end;
        if (!item.dropped) value.push(match.value);
      }
      return { end, value };
    },
  };
}

function loop(rule: p.Pattern, first: Sample, next: Sample, min: number, max: number): Sample {
  return {
    rule,
    match(text, end, spaces) {
      const value = [];
      while (value.length < max) {
        const match: Match = value.length === 0
          ? first.match(text, end, spaces)
          : afterBlanks(next, text, end, spaces);
        if (!match) break;
        end = match.end;
        value.push(match.value);
      }
      return value.length < min ? undefined : { end, value };
    },
  };
}

function wrap(
  rule: p.Pattern,
  item: Sample,
  change: (match: Match, start: number, text: string) => Match,
): Sample {
  return { rule, match: (text, at, spaces) => change(item.match(text, at, spaces), at, text) };
}

/** The whole of a text, as a parser reads it. */
export function matchAll(sample: Sample, text: string, spaces: boolean) {
  const match = afterBlanks(sample, text, 0, spaces);
  return match && (spaces ? /^ *$/ : /^$/).test(text.slice(match.end)) ? match : undefined;
}

export function randomGrammar(random: Random): Sample {
  const open = new Set<string>();
  const reference = (i: number): Sample => ({
    rule: p.lazy(() => rules[i].rule),
    match(text, at, spaces) {
      const call = `${i} at ${at}`;
      if (open.has(call)) throw new LeftRecursion();
      open.add(call);
      try {
        return rules[i].match(text, at, spaces);
      } finally {
        open.delete(call);
      }
    },
  });
  const leaf = () =>
    random.pick<() => Sample>([
      () => literal(random.pick(["a", "b", "c", "ab", "ba", "😀"])),
      () => literal(random.pick(["a", "b", "c"])),
      () => likeRegExp(p.oneOf("ab"), /[ab]/),
      () => likeRegExp(p.noneOf("a"), /[^a]/),
      () => likeRegExp(p.keyword("a"), /a(?!\w)/),
      () => ((regexp) => likeRegExp(regexp, regexp))(random.pick([/a+/, /b*c/, /[ab]*b/, /c?/])),
      () => reference(random.below(3)),
      () => reference(random.below(3)),
    ])();
  const node = (size: number): Sample => {
    if (size === 0 || random.below(6) === 0) return leaf();
    const item = node(size - 1);
    const more = () => [item, ...random.array(1, 2, () => node(size - 1))];
    const or = (items: Sample[]): Sample => ({
      rule: p.or(...items.map((each) => each.rule)),
      // Trying every alternative shows up left recursion in a later one.
      match: (text, at, spaces) => items.map((each) => each.match(text, at, spaces)).find(Boolean),
    });
    const nothing = (end: number) => ({ end, value: undefined });
    return random.pick<() => Sample>([
      () => and(more()),
      () => and(more()),
      () => or(more()),
      () => or(more()),
      () =>
        or([
          and([item, leaf()]),
          wrap(p.map(item.rule, (v) => [v]), item, (m) => m && { ...m, value: [m.value] }),
        ]),
      () => wrap(p.optional(item.rule), item, (m, at) => m ?? nothing(at)),
      () => {
        const [min, max] = random.pick([[0, Infinity], [1, Infinity], [2, Infinity], [2, 2], [
          0,
          2,
        ]]);
        return loop(p.repeat(item.rule, min, max), item, item, min, max);
      },
      () => {
        const separator = leaf();
        const pair = and([separator, { ...item, dropped: false }]);
        const next = wrap("", pair, (m) => m && { ...m, value: (m.value as unknown[])[1] });
        return loop(p.separated(item.rule, separator.rule), item, next, 0, Infinity);
      },
      () => ({
        ...wrap(p.followedBy(item.rule), item, (m, at) => m && nothing(at)),
        dropped: true,
      }),
      () => ({
        ...wrap(p.notFollowedBy(item.rule), item, (m, at) => m ? undefined : nothing(at)),
        dropped: true,
      }),
      () => ({ ...wrap(p.drop(item.rule), item, (m) => m && nothing(m.end)), dropped: true }),
      () =>
        wrap(p.text(item.rule), item, (m, at, text) => m && { ...m, value: text.slice(at, m.end) }),
      () =>
        wrap(
          p.rule("r", item.rule),
          item,
          (m, start) => m && { ...m, value: { rule: "r", start, ...m } },
        ),
      () => wrap(p.label("thing", item.rule), item, (m) => m),
      () => wrap(p.recover(item.rule, random.pick(["c", p.followedBy("b")])), item, (m) => m),
      () => ({ rule: p.token(item.rule), match: (text, at) => item.match(text, at, false) }),
    ])();
  };
  const rules = random.array(3, 3, () => node(3));
  return rules[0];
}
