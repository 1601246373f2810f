/** Random typed grammars, each with a direct reading of the documented meaning beside it. */

import * as p from "@xtl/xtl/parse";
import type { Random } from "../../_support.ts";

type Match = { end: number; value: unknown } | undefined;

export interface Sample {
  rule: p.Pattern;
  dropped?: boolean;
  match(text: string, at: number, around: Around): Match;
}

/** What the rules around a match have set. */
interface Around {
  /** The character that is skipped. */
  skip?: string;
  indentation?: string;
  captured?: Map<object, string>;
}

/** Thrown where the direct reading cannot follow. */
export class LeftRecursion extends Error {}

function afterBlanks(
  sample: Sample,
  text: string,
  at: number,
  around: Around,
  blanks = around.skip ?? "",
) {
  let from = at;
  while (from < text.length && blanks.includes(text[from])) from++;
  const match = sample.match(text, from, around);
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
    match(text, end, around) {
      const value = [];
      for (const [i, item] of items.entries()) {
        const match = i === 0
          ? item.match(text, end, around)
          : afterBlanks(item, text, end, around);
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
    match(text, end, around) {
      const value = [];
      while (value.length < max) {
        const match: Match = value.length === 0
          ? first.match(text, end, around)
          : afterBlanks(next, text, end, around);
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
  return { rule, match: (text, at, around) => change(item.match(text, at, around), at, text) };
}

function refined(item: Sample): Sample {
  const test = (value: unknown) => JSON.stringify([value]).replace(/\d/g, "").length % 3 !== 0;
  return wrap(p.refine(item.rule, test, "luck"), item, (m) => m && test(m.value) ? m : undefined);
}

function counted(item: Sample): Sample {
  const counts: Record<string, number> = { a: 1, b: 2, c: 0, " ": -1 };
  return {
    rule: p.counted(p.map(p.oneOf("abc "), (char) => counts[char]), item.rule),
    match(text, at, around) {
      const value = [];
      let end = at + 1;
      while (value.length < counts[text[at]]) {
        const match = afterBlanks(item, text, end, around);
        if (!match) return;
        end = match.end;
        value.push(match.value);
      }
      return counts[text[at]] >= 0 ? { end, value } : undefined;
    },
  };
}

function captured(first: Sample, restWith: (same: Sample) => Sample): Sample {
  let rest: Sample;
  const rule: p.Pattern = p.capture(first.rule, (same) => {
    const match: Sample["match"] = (text, at, around) =>
      literal(around.captured!.get(first)!).match(text, at, around);
    return (rest = restWith({ rule: same, match })).rule;
  });
  return {
    rule,
    match(text, at, around) {
      const head = first.match(text, at, around);
      if (!head) return;
      const captured = new Map(around.captured).set(first, text.slice(at, head.end));
      const tail = afterBlanks(rest, text, head.end, { ...around, captured });
      const value = [...first.dropped ? [] : [head.value], tail?.value];
      return tail && { end: tail.end, value };
    },
  };
}

/** `inner` on a line of its own. `enter` judges its indentation. */
function onLine(
  rule: p.Pattern,
  inner: Sample,
  enter: (found: string, block: string | undefined) => boolean,
): Sample {
  const line: Sample = {
    rule,
    match(text, at, around) {
      const indentation = /(?:^|\n)( *)$/.exec(text.slice(0, at))?.[1];
      if (indentation === undefined || !enter(indentation, around.indentation)) return;
      const level = inner.rule === rule ? indentation : around.indentation;
      return inner.match(text, at, { ...around, indentation: level });
    },
  };
  return {
    rule,
    match: (text, at, around) => afterBlanks(line, text, at, around, ` \n${around.skip ?? ""}`),
  };
}

function aligned(item: Sample): Sample {
  return onLine(p.aligned(item.rule), item, (found, block) => found === (block ?? ""));
}

function indented(item: Sample): Sample {
  const rule = p.indented(item.rule);
  const lines = loop(rule, item, aligned(item), 1, Infinity);
  return onLine(rule, lines, (found, block) => found.length > (block?.length ?? -1));
}

/** The whole of a text, as a parser reads it. */
export function matchAll(sample: Sample, text: string, spaces: boolean) {
  const match = afterBlanks(sample, text, 0, { skip: spaces ? " " : undefined });
  return match && (spaces ? /^ *$/ : /^$/).test(text.slice(match.end)) ? match : undefined;
}

/** With `context`, it also has the rules that depend on what was read before. */
export function randomGrammar(random: Random, context = false): Sample {
  const open = new Set<string>();
  const reference = (i: number): Sample => ({
    rule: p.lazy(() => rules[i].rule),
    match(text, at, around) {
      const call = `${i} at ${at}`;
      if (open.has(call)) throw new LeftRecursion();
      open.add(call);
      try {
        return rules[i].match(text, at, around);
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
      match: (text, at, around) => items.map((each) => each.match(text, at, around)).find(Boolean),
    });
    const nothing = (end: number) => ({ end, value: undefined });
    if (context && random.below(3) === 0) {
      return random.pick<() => Sample>([
        () => refined(item),
        () => counted(item),
        () => captured(item, (same) => and([node(size - 1), or([same, leaf()])])),
        () => captured(leaf(), (same) => and([item, same])),
        () => indented(item),
        () => aligned(item),
        () => ({
          rule: p.skipping("c", item.rule),
          match: (text, at, around) => item.match(text, at, { ...around, skip: "c" }),
        }),
      ])();
    }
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
      () => ({
        rule: p.token(item.rule),
        match: (text, at, around) => item.match(text, at, { ...around, skip: undefined }),
      }),
    ])();
  };
  const rules = random.array(3, 3, () => node(3));
  return rules[0];
}
