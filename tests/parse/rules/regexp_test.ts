// deno-lint-ignore-file no-control-regex
import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import * as p from "@xtl/xtl/parse";
import { Random } from "../../_support.ts";
import { both, failureOf } from "./_engines.ts";

/** Checks that a RegExp as a rule matches what it matches on its own. */
function agrees(regexp: RegExp, inputs: string[]) {
  const sticky = new RegExp(regexp.source, regexp.flags + "y");
  const rule = both(p.and(p.optional(regexp), p.drop(/[^]*/)));
  for (const input of inputs) {
    sticky.lastIndex = 0;
    assert.equal(
      rule.value(input)[0],
      sticky.exec(input)?.[0],
      `${regexp} on ${JSON.stringify(input)}`,
    );
  }
}

test("random regular expressions match as they do natively", () => {
  const random = new Random(1);
  const atoms = ["a", "a", "b", "b", "c", "[ab]", "[^a]", ".", "\\w", "\\S", "é", "😀", "\\n"];
  const quantifiers = ["", "", "", "*", "+", "?", "{2}", "{1,2}", "{2,}", "*?"];
  const term = (depth: number): string => {
    if (random.below(25) === 0) return random.pick(["\\b", "$", "(?=a)", "(?!b)", "(?<!a)"]);
    return (depth > 0 && random.below(3) === 0 ? `(${source(depth - 1)})` : random.pick(atoms)) +
      random.pick(quantifiers);
  };
  const source = (depth: number): string =>
    random.array(1, 2, () => random.array(0, 3, () => term(depth)).join("")).join("|");
  for (let i = 0; i < 1000; i++) {
    const inputs = random.array(20, 20, () => random.text([..."aaabbbcAÉé😀\n"], 6));
    agrees(new RegExp(source(2), random.pick(["", "", "i", "u", "s", "iu"])), inputs);
  }
});

test("classes and escapes have the members that they have natively", () => {
  const chars = [
    ..."\0\b\t-/09AKZ\\]_akpsuz{\x7f\x80\xa0éÿ\u0100ſΣς\u1680\u2000\u2005\u200a\u200b\u2028\u202fK\ufeff\uffff😀😁😃",
    "\ud83d",
    "\ude00",
  ];
  const inputs = [...chars, "aa", "ab", "a{,2}", "uu", "p{L}", "\\c"];
  const sources = String
    .raw`\s \S \W \D . [^] [] [\b] [\]-a] [\x80-\xff] [^\0-\x7f] [\u0100-\u2005] [\200-\351] \cI \c \0 \11
    \u{2} \u{1F600} \ud83d\ude00 [\ud83d\ude00-\ud83d\ude01] [😀😃] [^😀] \p{L} [^\p{Lu}] σ k [^s] (a)\1 (?<x>a)\k<x>
    a{,2} [\\u0100] [\w--[a-k]] [\q{ab|}] [[a-k]&&\w]`.split(/\s+/);
  let checked = 0;
  for (const source of sources) {
    for (const flags of ["", "i", "u", "iu", "v"]) {
      let regexp: RegExp;
      try {
        regexp = new RegExp(source, flags);
      } catch {
        continue;
      }
      agrees(regexp, inputs);
      checked++;
    }
  }
  assert(checked > 130);
});

test("a leading ^ anchors at the current position", () => {
  assert.deepEqual(both(p.and("x", /^a|^b/, /^c+?$/)).value("xbcc"), ["x", "b", "cc"]);
});

test("the g and y flags and lastIndex of a RegExp are ignored and left alone", () => {
  const regexp = /a+?b/g;
  regexp.lastIndex = 7;
  assert.deepEqual(both(p.oneOrMore(regexp)).value("abaab"), ["ab", "aab"]);
  assert.equal(regexp.lastIndex, 7);
});

test("a RegExp that runs out of its own stack gives an error", () => {
  const { error } = failureOf(p.parser(/(?:(a)|\x00)*ab/).parse("a".repeat(20_000_000)));
  assert.equal(error.limit, "RegExp");
});

test("a RegExp is never refused for the order of its own alternatives", () => {
  assert.deepEqual(both(p.and(/a|ab/, "b"), { skip: /(?:-|--)+/ }).value("a--b"), ["a", "b"]);
});

test("a RegExp of another realm is a rule like any other", () => {
  const [digits, skip]: RegExp[] = runInNewContext(String.raw`[/\d+/, /\s+|<[^>]*>/]`);
  const { accepts, error } = both(p.oneOrMore(p.rule("number", digits)), { skip });
  assert.deepEqual(accepts("1 <a> 2", "a"), ["1 <a> 2"]);
  assert.equal(error("a").reason, 'expected number, found "a"');
  assert.match(error("1 <a").reason, /to close the comment/);
  assert(p.ebnf("a ::= 'x' 'y'", { skip }).parser().matches("x <a> y"));
});
