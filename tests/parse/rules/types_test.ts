import assert from "node:assert/strict";
import { test } from "node:test";
import * as p from "@xtl/xtl/parse";
import { hasType } from "../../_support.ts";
import { valueOf } from "./_engines.ts";

const parse = <const P extends p.Pattern>(start: P, text: string) =>
  valueOf(p.parser(start).parse(text));

test("values have the types that the rules imply", () => {
  const all = p.and(
    "a",
    /b/,
    p.drop("c"),
    p.or("d", p.map("e", () => 1)),
    p.optional("f"),
    p.notFollowedBy("x"),
    p.separated(p.keyword("g"), ","),
  );
  const value = hasType<["a", string, "d" | number, "f" | undefined, "g"[]]>()(
    parse(all, "abceg,g"),
  );
  assert.deepEqual(value, ["a", "b", 1, undefined, ["g", "g"]]);
  assert.deepEqual(hasType<string[]>()(parse(p.and(...["a", "b"] as string[]), "ab")), ["a", "b"]);
  assert.deepEqual(hasType<[undefined]>()(parse(p.and(p.token(p.drop("a"))), "a")), [undefined]);
});

test("generic helpers keep their types", () => {
  const braced = <T>(inner: p.Rule<T>) =>
    p.map(p.and(p.drop("{"), inner, p.drop("}")), ([value]) => value);
  assert.equal(hasType<number>()(parse(braced(p.map(/\d/, Number)), "{1}")), 1);
});

test("a switch on node.rule narrows exhaustively, also in walk()", () => {
  type Item = p.RuleNode<"number", number> | p.RuleNode<"list", Item[]>;
  const item: p.Rule<Item> = p.lazy(() =>
    p.or(
      p.rule("number", p.map(/\d/, Number)),
      p.rule("list", p.between("(", p.zeroOrMore(item), ")")),
    )
  );
  const sizes = [...p.walk(parse(p.and(item, "."), "(7(8))."))].map((node): number => {
    switch (node.rule) {
      case "number":
        return hasType<number>()(node.value);
      case "list":
        return hasType<Item[]>()(node.value).length;
    }
  });
  assert.deepEqual(sizes, [2, 7, 1, 8]);
});

test("misuse is a compile error", () => {
  const result = p.parser(p.rule("a", "a")).parse("a");
  // @ts-expect-error: the result must be checked first
  assert(result.value);
  // @ts-expect-error: there is no such rule
  assert(valueOf(result).rule !== "b");
  // @ts-expect-error: the value is a string
  p.map(/\d/, (digit: number) => digit);
  // @ts-expect-error: the annotation is wrong
  const _wrong: p.Rule<number> = p.lazy(() => p.or("a", "b"));
  // @ts-expect-error: a dropped rule cannot pass for one that a tuple keeps
  const _kept: p.Rule<undefined> = p.drop("a");
  // @ts-expect-error: every level yields the type of the operand
  p.operators(p.map(/\d/, Number)).left("+", (a, operator) => a + operator);
  // @ts-expect-error: a number is no rule
  assert.throws(() => p.and(1), TypeError);
});

test("map() and operators() build a discriminated union with one annotation", () => {
  type Sum = { kind: "number"; value: number } | { kind: "add"; terms: Sum[] };
  const number = p.map(/\d/, (digit) => ({ kind: "number", value: Number(digit) }));
  const sum: p.Rule<Sum> = p.lazy(() =>
    p.operators(p.or(number, p.between("(", sum, ")"))).left(
      "+",
      (a, _, b) => ({ kind: "add", terms: [a, b] }),
    )
  );
  assert.equal(parse(sum, "1+2").kind, "add");
});
