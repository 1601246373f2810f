import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { abnf, formatTree, type GrammarParserOptions } from "@xtl/xtl/parse";
import { Random } from "../../_support.ts";
import { failureOf, valueOf } from "../rules/_engines.ts";
import { bare, Cyclic, Exhaustive, randomRules, toAbnf } from "./_exhaustive.ts";
import { accepted, shape } from "./_text.ts";

const parser = (text: string, options?: GrammarParserOptions) =>
  abnf(text).parser(undefined, options);

test("a repetition gives back, and a later alternative gets its turn", () => {
  assert.deepEqual(accepted(abnf('s = *("a" / "b") "b"'), "aab", "b", "aba"), ["aab", "b"]);
  assert.deepEqual(accepted(abnf("s = DIGIT / %x31-39 DIGIT"), "4", "42", "04"), ["4", "42"]);
});

test("direct, indirect and hidden left recursion work", () => {
  assert.equal(shape(abnf('e = e "+" n / n\nn = DIGIT'), "1+2+3"), "e(e(e(n:1) n:2) n:3)");
  assert.equal(shape(abnf('a = b "x" / "y"\nb = a "z"'), "yzxzx"), "a(b(a(b(a:y))))");
  assert.deepEqual(accepted(abnf('a = ["-"] a "x" / "y"'), "yxx", "-yxx", "--yx"), ["yxx", "-yxx"]);
});

test("an ambiguous input takes the earlier alternative, then the longer repetition", () => {
  assert.equal(shape(abnf('s = a b\na = *"x"\nb = 1*"x"'), "xxx"), "s(a:xx b:x)");
  assert.equal(shape(abnf('s = (a / b) *"x"\na = "x"\nb = "xx"'), "xxx"), "s(a:x)");
  assert.equal(shape(abnf('e = e "-" e / DIGIT'), "1-2-3"), "e(e(e:1 e:2) e:3)");
});

test("loops over empty rules, and rules that derive themselves, end", () => {
  assert.equal(shape(abnf('s = *a "b"\na = *"a"'), "aab"), "s(a:aa)");
  assert.equal(shape(abnf('s = 2*a\na = *"a"'), "a"), "s(a:a a:)");
  assert.equal(shape(abnf('s = s / t\nt = s / "x"'), "x"), "s(t:x)");
});

test("random grammars accept what an exhaustive search does, with its first tree", () => {
  const seen = { trees: 0, rejected: 0 };
  for (let seed = 0; seed < 700; seed++) {
    const random = new Random(seed);
    const rules = randomRules(random);
    const { parse, matches } = parser(toAbnf(rules));
    for (
      const text of new Set(
        random.array(40, 40, () => random.text("aab", 6)).filter((text, i) =>
          i < 6 || matches(text)
        ),
      )
    ) {
      const [truth, result] = [new Exhaustive(rules, text), parse(text)];
      const context = `seed ${seed}, "${text}":\n${toAbnf(rules)}`;
      assert.deepEqual([result.ok, matches(text)], [truth.accepts, truth.accepts], context);
      try {
        if (result.ok) assert.deepEqual(bare(result.value), truth.tree, context);
        seen[result.ok ? "trees" : "rejected"]++;
      } catch (error) {
        if (!(error instanceof Cyclic)) throw error;
      }
    }
  }
  assert(seen.trees > 1000 && seen.rejected > 1000, JSON.stringify(seen));
});

test("the fast search and the general engine give the same trees on long input", () => {
  const rules = `
    v = "[" [items] w "]" / 1*"a"
    items = w v w "," items / w v w [","]
    w = *" "`;
  const fast = parser(`s = v\n${rules}`);
  // The left-recursive alternative never matches, but rules out the fast search.
  const general = parser(`s = v / s "!"\n${rules}`);
  const random = new Random(5);
  const value = (depth: number): string =>
    depth === 0 || random.below(4) === 0
      ? "a"
      : `[${
        random.array(0, 3, () => random.text(" ", 2) + value(depth - 1) + random.text(" ", 2))
      }]`;
  for (
    const text of [...random.array(100, 100, () => value(6)), `[[${"[a ], ".repeat(2000)}a] ]`]
  ) {
    assert.equal(formatTree(valueOf(fast.parse(text))), formatTree(valueOf(general.parse(text))));
    assert(fast.matches(text) && !fast.matches(`[${text}`));
  }
});

test("lists of 100,000 items and 100,000 brackets take linear work and no stack", () => {
  const list = "a, ".repeat(99_999) + "a";
  const cases = [
    ['s = "a" [*SP "," *SP s] ', list],
    ['s = "a" "," SP s / "a"', list],
    ['s = "a" ["," SP s] *SP', list],
    ['s = s "," SP "a" / "a"', list],
    ['s = "(" [s] ")"', "(".repeat(100_000) + ")".repeat(100_000)],
  ];
  for (const [grammar, text] of cases) {
    const { parse, matches } = parser(grammar, { maxWork: 100 * text.length });
    const tree = valueOf(parse(text));
    assert.equal(tree.findAll("s").length, 99_999);
    assert.equal(tree.fold({ s: (_, [depth = 0]: number[]) => depth + 1 }), 100_000);
    assert(matches(text));
    assert.equal(failureOf(parse(text + "?")).error.offset, text.length);
  }
});

test("no grammar takes exponential work", () => {
  const run = "a".repeat(200);
  const options = { maxWork: 20_000_000 };
  for (
    const grammar of [
      's = *(*"a") "b"',
      'e = e e / "a"',
      's = "a" s s / "a" / "b"',
      's = *(t / t)\nt = "a" [t] / "(" s ")"',
    ]
  ) {
    const { parse, matches } = parser(grammar, options);
    assert.equal(failureOf(parse(run + "c")).error.offset, 200);
    assert.equal(matches(run + "b"), parse(run + "b").ok);
  }
  assert.equal(valueOf(parser('e = e e / "a"', options).parse(run)).findAll("e").length, 398);
  const doubling = Array.from({ length: 60 }, (_, i) => `r${i} = r${i + 1} r${i + 1}`).join("\n");
  assert(parser(`${doubling}\nr60 = ["a"]`).matches("aaa"));
});

test("a grammar with more lookahead states than fit still works", () => {
  const random = new Random(9);
  const { parse, matches } = parser('s = 24("a" / "b") "a" *("a" / "b")');
  const tail = random.array(100_000, 100_000, () => random.pick("ab")).join("");
  assert(matches("a".repeat(25) + tail) && !matches("b".repeat(25) + tail));
  assert.equal(valueOf(parse("a".repeat(25) + tail)).end, 100_025);
});

test("a chain of 5,000 rules loads and runs", () => {
  const chain = Array.from({ length: 5000 }, (_, i) => `r${i} = "a" r${i + 1}`).join("\n");
  assert.equal(
    valueOf(parser(`${chain}\nr5000 = "b"`).parse("a".repeat(5000) + "b")).find("r5000")?.start,
    5000,
  );
});

test("each limit gives an error that names it, and matches() throws it", () => {
  const text = "a".repeat(300);
  for (const [limit, grammar] of [["maxWork", 'e = e e / "a"'], ["maxLength", 's = *"a"']]) {
    const { parse, matches } = parser(grammar, { [limit]: 100 });
    const { error } = failureOf(parse(text));
    assert.equal(error.limit, limit);
    assert.match(error.reason, new RegExp(`limit of 100 \\(option ${limit}\\)$`));
    assert.throws(() => matches(text), { name: "ParseError", limit });
    assert(parse("a").ok);
  }
  assert.equal(
    failureOf(parser('s = *a\na = "a"', { maxNodes: 300 }).parse(text)).error.limit,
    "maxNodes",
  );
  assert(parser('s = *a\na = "a"', { maxNodes: 301 }).parse(text).ok);
});

test("a huge repetition is refused by name, and a large one works", () => {
  assert.throws(() => parser('s = "x" big\nbig = 999999999"a"'), {
    name: "GrammarError",
    rule: "big",
    line: 2,
    message: /size limit of 1000000 \(option maxSize\)/,
  });
  assert.throws(() => parser('s = 100"a"', { maxSize: 50 }), /size limit of 50/);
  const { matches } = parser("s = 1*65535OCTET");
  assert(matches("a".repeat(65_535)) && !matches("a".repeat(65_536)));
});

test("counted repetitions inside each other load within the default limits, and count", () => {
  const { parse, matches } = parser("s = 1*1000(1*998VCHAR CRLF)");
  const line = (length: number) => "x".repeat(length) + "\r\n";
  assert(matches(line(998) + line(3).repeat(999)));
  assert(!matches(line(999)) && !matches(line(1).repeat(1001)));
  assert.equal(valueOf(parse(line(998) + line(70).repeat(999))).end, 72_928);
});

test("a string that is half matched is expected as a whole", () => {
  const { error } = failureOf(parser('s = "x and y" / %s"x or y"').parse("x anx"));
  assert.deepEqual([error.offset, error.expected], [4, ['"x and y"']]);
});

test("an error stands at the first character with which no valid input goes on", () => {
  let errors = 0;
  for (let seed = 0; seed < 200; seed++) {
    const random = new Random(seed);
    const rules = randomRules(random);
    const grammar = abnf(toAbnf(rules));
    if (grammar.check().length > 0) continue;
    const { parse, matches } = grammar.parser();
    const texts = [""];
    for (const text of texts) if (text.length < 8) texts.push(text + "a", text + "b");
    const valid = texts.filter((text) => matches(text));
    for (const text of texts.slice(0, 31).filter((each) => !valid.includes(each))) {
      const { offset, expected } = failureOf(parse(text)).error;
      const goesOn = (prefix: string) => valid.some((each) => each.startsWith(prefix));
      const front = text.slice(0, offset);
      assert(offset === text.length || !goesOn(text.slice(0, offset + 1)), `${seed} "${text}"`);
      assert.equal(expected.includes("end of input"), valid.includes(front), `${seed} "${text}"`);
      if (goesOn(front + "a")) assert(expected.some((each) => each.includes('"a')), `${seed}`);
      errors++;
    }
  }
  assert(errors > 1000);
});

test("deep nesting beside a shallow reading, and many returns at once, take linear work", () => {
  const cases = [
    [
      's = n "!" / *("(" / ")") "?"\nn = "(" [n] ")"',
      "(".repeat(20_000) + ")".repeat(20_000) + "!",
    ],
    ['s = "<" l ">"\nl = "a" ["," l] *SP', `<${"a,".repeat(20_000)}a >`],
  ];
  for (const [grammar, text] of cases) {
    const { parse, matches } = parser(grammar, { maxWork: 100 * text.length, keep: [] });
    assert(parse(text).ok && matches(text));
    assert.equal(failureOf(parse(text.slice(0, -1))).error.offset, text.length - 1);
  }
});

test("a tree that is too large is refused before its nodes are made", () => {
  const { parse } = parser('s = *a\na = b\nb = "a"', { maxNodes: 1_000_000 });
  const before = process.memoryUsage().heapUsed;
  const { error } = failureOf(parse("a".repeat(600_000)));
  assert.deepEqual([error.limit, error.offset], ["maxNodes", 500_001]);
  assert(process.memoryUsage().heapUsed - before < 30_000_000);
});
