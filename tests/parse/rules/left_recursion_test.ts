import assert from "node:assert/strict";
import { test } from "node:test";
import * as p from "@xtl/xtl/parse";
import { Random } from "../../_support.ts";
import { both, failureOf, valueOf } from "./_engines.ts";

const digit = /\d/;
const flat = (value: unknown) => [value].flat(Infinity).join("");
const grouped = (item: p.Pattern) => p.map(item, (value) => `(${flat(value)})`);

test("a rule that ends with itself groups to the left, however that is written", () => {
  const tails: ((e: p.Pattern) => p.Pattern[])[] = [
    (e) => [p.or(p.and("+", e), p.and("-", e))],
    (e) => [/ */, p.or("!", p.label("minus", p.and("-", e)))],
    (e) => ["-", p.recover(e, ";")],
    (e) => ["-", p.optional(e)],
    (e) => ["-", p.or(p.and("~", e), p.and(e))],
    (e) => ["-", p.refine(e, () => true, "anything")],
    (e) => ["-", e, p.notFollowedBy("!")],
    (e) => [p.token(p.and("-", e))],
  ];
  for (const tail of tails) {
    for (const skip of [undefined, " "]) {
      const e: p.Rule<string> = p.lazy(() => p.or(grouped(p.and(e, ...tail(e))), digit));
      assert.equal(both(e, { skip }).value("1-2-3"), "((1-2)-3)", String(tail));
    }
  }
  const chain: p.Rule<string> = p.lazy(() =>
    p.or(grouped(p.and(chain, p.oneOrMore(p.and("-", chain)))), digit)
  );
  assert.equal(both(chain).value("1-2-3"), "(1-2-3)");
});

test("an operand that ends with the rule still takes all that follows", () => {
  const e: p.Rule<string> = p.lazy(() => p.or(grouped(p.and(e, "+", term)), term));
  const term = p.or(digit, grouped(p.and("f", e)));
  assert.equal(both(e).value("1+f2+3"), "(1+(f(2+3)))");
});

test("recover() may stand at the left edge, or around the rule", () => {
  const inside: p.Rule<string> = p.lazy(() =>
    p.or(grouped(p.and(p.recover(inside, ";"), "-", digit)), digit)
  );
  assert.equal(both(inside).value("1-2-3"), "((1-2)-3)");
  const around: p.Rule<unknown> = p.lazy(() =>
    p.recover(p.or(grouped(p.and(around, "-", around)), digit), p.followedBy(","))
  );
  const { value, parse } = both(p.separated(around, ","));
  assert.deepEqual(value("1-2-3"), ["((1-2)-3)"]);
  const { errors, partial } = failureOf(parse("1-2-x,3-4"));
  assert.deepEqual([errors.length, partial?.[1]], [1, "(3-4)"]);
});

test("left recursion passes through token() and skipping()", () => {
  const e: p.Rule<string> = p.lazy(() =>
    p.or(
      /\w/,
      grouped(p.token(p.and(e, ".", /\w/))),
      grouped(p.skipping("_", p.and(e, "[", /\w/, "]"))),
      grouped(p.and(e, "!")),
    )
  );
  const { value, accepts } = both(e, { skip: /\s+/ });
  assert.equal(value(" a.b !.c_[d].e "), "(((((a.b)!).c)[d]).e)");
  assert.deepEqual(accepts("a .b", "a. b", "a [b]", "a.b"), ["a.b"]);
  const path: p.Rule<string> = p.lazy(() => p.or(grouped(p.token(p.and(path, ".", /\w/))), /\w/));
  assert.equal(both(path, { skip: /\s+/ }).value("a.b.c"), "((a.b).c)");
});

test("each rule of an indirect cycle can be used on its own", () => {
  const prefix: p.Rule<string> = p.lazy(() => p.or(variable, call, p.between("(", prefix, ")")));
  const variable = p.or(
    /\w/,
    grouped(p.and(prefix, "[", prefix, "]")),
    grouped(p.and(prefix, ".", /\w/)),
  );
  const call = grouped(p.and(prefix, "(", p.optional(prefix), ")"));
  const inputs = ["a", "(a)", "a.b", "a()", "a().b", "(a)[b()].c(d.e)"];
  assert.deepEqual(both(prefix).accepts(...inputs), inputs);
  assert.deepEqual(both(variable).accepts(...inputs), ["a", "a.b", "a().b"]);
  assert.deepEqual(both(call).accepts(...inputs), ["a()", "(a)[b()].c(d.e)"]);
  assert.equal(both(call).value("a.b()[c](d.e)"), "((((a.b)())[c])((d.e)))");
  assert.deepEqual(both(p.and(variable, /.*/)).value("a().b()()"), ["((a()).b)", "()()"]);
  assert.equal(valueOf(p.parser(p.text(call)).parse("a" + ".b()".repeat(50_000))).length, 200_001);
  assert(both(p.text(variable)).parse("a[".repeat(3000) + "a" + "]".repeat(3000)).ok);
  assert(both(p.text(call)).parse("a(".repeat(3000) + ")".repeat(3000)).ok);
});

test("a rule on its own matches where an earlier alternative of its cycle hides it", () => {
  const primary: p.Rule<string> = p.lazy(() =>
    p.or(/\w/, method, field, p.text(p.and(index, "?")))
  );
  const method = grouped(p.and(primary, ".", /\w/, "()"));
  const field = p.or(grouped(p.and(primary, ".", /\w/)), grouped(/[a-z]/));
  const index = grouped(p.and(primary, "[]"));
  assert.deepEqual(both(p.and(field, "()")).value("a.b()"), ["(a.b)", "()"]);
  assert.equal(both(field).value("a"), "(a)");
  assert.equal(both(method).value("a.b.c()"), "((a.b).c())");
  assert.equal(both(index).value("a[]?[]"), "(a[]?[])");
});

test("an alternative that only renames a rule of its cycle hides no longer one", () => {
  const any: p.Rule<string> = p.lazy(() => p.or(plain, marked));
  const plain = p.or("e", grouped(p.and(any, "d")));
  const marked = grouped(p.or(p.and(plain, "g"), p.and(plain, "h")));
  assert.equal(both(marked).value("egdh"), "(((eg)d)h)");
  assert.equal(both(any).value("egdd"), "(((eg)d)d)");
});

test("random left-recursive grammars give the derivation that their productions do", () => {
  type Production = { from?: number; text: string };
  let derived = 0;
  for (let seed = 0; seed < 1500; seed++) {
    const random = new Random(seed);
    let next = 0;
    // Each production has a letter of its own, so only renamings can make a text ambiguous.
    const productions = [0, 1, 2].map((own) =>
      random.array(1, 3, (): Production => {
        const [from, text] = [random.below(4), "abcdefghi"[next++]];
        if (from === 3) return { text };
        return { from, text: from > own && random.below(2) ? "" : text };
      })
    );
    const rules: p.Rule<string>[] = productions.map((all, own) =>
      p.lazy(() =>
        p.or(...all.map(({ from, text }) => {
          const body = from === undefined ? text : text ? p.and(rules[from], text) : rules[from];
          return p.map(body, (value) => `${own}(${flat(value)})`);
        }))
      )
    );
    const trees = (own: number, input: string): string[] =>
      productions[own].flatMap(({ from, text }) => {
        if (from === undefined || !input.endsWith(text)) {
          return input === text ? `${own}(${text})` : [];
        }
        return trees(from, input.slice(0, input.length - text.length)).map((tree) =>
          `${own}(${tree}${text})`
        );
      });
    const sample = (own: number, depth: number): string => {
      const { from, text } = random.pick(productions[own]);
      return from === undefined || depth === 0 ? text : sample(from, depth - 1) + text;
    };
    // A rule that is not left-recursive is an ordered choice, which these letters cannot tell apart.
    const reach = (own: number, seen = new Set<number>()) => {
      for (const { from } of productions[own]) {
        if (from !== undefined && !seen.has(from)) reach(from, seen.add(from));
      }
      return seen;
    };
    if (![0, 1, 2].every((own) => reach(own).size === 3)) continue;
    for (const goal of [0, 1, 2]) {
      let parse;
      try {
        ({ parse } = both(rules[goal], { skip: " " }));
      } catch (error) {
        assert.match(String(error), /no rule in common|can never (begin|match)/);
        continue;
      }
      for (let i = 0; i < 30; i++) {
        const input = sample(random.below(3), 8);
        const [result, expected] = [parse([...input].join(" ")), trees(goal, input)];
        assert(
          result.ok ? expected.includes(result.value) : expected.length === 0,
          `${JSON.stringify(productions)}, ${goal}, ${input}`,
        );
        derived += Number(result.ok);
      }
    }
  }
  assert(derived > 500, String(derived));
});

test("an operand that only a lookahead closes takes all that comes before that", () => {
  for (const close of [p.endOfInput, p.followedBy(";"), p.notFollowedBy("+")]) {
    const e: p.Rule<string> = p.lazy(() =>
      p.or(grouped(p.and(e, "+", digit)), grouped(p.and(e, "=", e, close)), digit)
    );
    const text = close === p.endOfInput ? "1=2+3" : "1=2+3;";
    assert.equal(both(p.between("", e, p.optional(";"))).value(text), "(1=(2+3))");
  }
});

test("the order of a choice decides between a rule of its cycle and another", () => {
  const e: p.Rule<string> = p.lazy(() => p.or(p.text(p.and(term, "+", digit)), term, digit));
  const term = grouped(p.or(p.and(e, "!"), digit));
  assert.equal(both(e).value("1"), "(1)");
});

test("grouping to the left does not make a literal look hidden", () => {
  const e: p.Rule<string> = p.lazy(() => p.or(grouped(p.and(e, "+", operand)), "x", "yy"));
  const operand = p.or("y", e, "xx");
  assert.equal(both(e).value("yy+x+y"), "((yy+x)+y)");
});

test("a refine in a left-recursive rule sees the match so far, also where no value is wanted", () => {
  const rising: p.Pattern = p.lazy(() =>
    p.or(
      p.refine(p.and(rising, digit), ([a, b]) => flat(a).at(-1)! < flat(b), "a larger digit"),
      digit,
    )
  );
  assert.deepEqual(both(rising).accepts("1", "135", "153", "21"), ["1", "135"]);
  assert.equal(both(p.text(rising)).value("135"), "135");
  assert.equal(both(rising).error("1354").offset, 3);
});
