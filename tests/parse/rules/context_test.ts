import assert from "node:assert/strict";
import { test } from "node:test";
import * as p from "@xtl/xtl/parse";
import { hasType } from "../../_support.ts";
import { both, failureOf } from "./_engines.ts";

const number = p.map(/-?[\d.]+/, Number);
const offsets = (result: p.ParseResult<unknown>) => failureOf(result).errors.map((e) => e.offset);

test("refine() fails at its start, and lets the next alternative try", () => {
  const rising = p.refine(
    p.separated(number, ",", { min: 1 }),
    (all) => all[0] < all.at(-1)!,
    "a rise",
  );
  const { value, error } = both(p.and("=", p.or(rising, p.text("2,1!"))), { skip: " " });
  assert.deepEqual([value("= 1, 2")[1], value("=2,1!")[1]], [[1, 2], "2,1!"]);
  assert.deepEqual([error("= 3, 1").offset, error("= 3, 1").expected], [2, ['"2,1!"', "a rise"]]);
});

test("refine() gets the value and the span, also where no value is wanted", () => {
  const second = p.refine(number, (n, { start, end }) => n === 7 && start === 2 && end === 3, "7");
  for (const rule of [second, p.text(second), p.and(p.followedBy(second), /./)]) {
    assert.deepEqual(both(rule, { skip: " " }).accepts("  7", " 7", "  8"), ["  7"]);
  }
});

test("the rules of context have the types that they imply", () => {
  const color = p.refine(/\w+/, (word): word is "red" => word === "red", "red");
  const all = p.and(
    color,
    p.drop(" "),
    p.counted(number, "x"),
    p.capture("!", (same) => p.and(same)),
    p.capture(p.drop("?"), (same) => p.skipping(" ", same)),
  );
  const value = hasType<["red", "x"[], ["!", [string]], [string]]>()(both(all).value("red 1x!!??"));
  assert.deepEqual(value, ["red", ["x"], ["!", ["!"]], ["?"]]);
  // @ts-expect-error: a count is a number
  assert.throws(() => p.counted(/\d/, "x"), /use map\(count, Number\)/);
});

test("counted() takes exactly its count, and refuses one that is no count", () => {
  const { value, error, accepts } = both(p.counted(number, /[a-z]/), { skip: " " });
  assert.deepEqual([value("2 a b"), value("0")], [["a", "b"], []]);
  assert.deepEqual(accepts("2a", "2abc"), []);
  for (const text of ["-1", "1.5a", "1.2.3"]) {
    assert.deepEqual([error(text).offset, error(text).expected], [0, [
      "a count that is a whole number from 0 up",
    ]]);
  }
  assert.throws(
    () => p.parser(p.counted(number, p.optional("a"))),
    /counts optional\("a"\), which can be empty/,
  );
});

test("a count of 4 billion on short input fails at once, also with recover()", () => {
  assert.equal(both(p.counted(number, p.anyChar)).error("4000000000ab").offset, 12);
  const { errors, partial } = failureOf(
    both(p.counted(number, p.recover("a;", ";"))).parse("4000000000a;x;a;"),
  );
  assert.deepEqual([errors.map((error) => error.offset), partial?.length], [[12, 16], 4]);
});

const element: p.Rule<unknown> = p.lazy(() =>
  p.and(
    "<",
    p.capture(/[a-zſ]+/, (name) =>
      p.and(">", p.zeroOrMore(p.recover(p.or(element, /\d/), p.followedBy("<"))), "</", name, ">")),
  )
);

test("capture() matches the text of the innermost capture, at any depth", () => {
  const { accepts, error, parse } = both(element);
  assert.deepEqual(accepts("<a><b></b></a>", "<a><b></a></b>", "<a></ab>"), ["<a><b></b></a>"]);
  assert.equal(error("<ab></cd>").reason, 'expected "ab", found "cd"');
  assert(both(p.text(element)).parse("<a><b>".repeat(2000) + "</b></a>".repeat(2000)).ok);
  assert.deepEqual(offsets(parse("<a><b>x</b>y<c>1</c></a>")), [6, 11]);
  assert(both(element, { ignoreCase: true }).parse("<aſ></AS>").ok);
});

test("a remembered result is not used under another capture", () => {
  const rule = p.capture(p.or(p.and("a", p.followedBy("ab")), /[ab]/), (same) => {
    const nest: p.Rule<unknown> = p.lazy(() =>
      p.or(p.and("(", nest, ")", "!"), p.between("(", nest, ")"), same)
    );
    return p.and(/[ab]*/, nest);
  });
  const either = both(p.text(p.or(rule, p.and("a", rule))));
  const around = (inner: string, depth: number) =>
    "ab" + "(".repeat(depth) + inner + ")".repeat(depth);
  for (const depth of [60, 4000]) {
    assert.deepEqual(["a", "b", "c"].map((inner) => either.parse(around(inner, depth)).ok), [
      true,
      true,
      false,
    ]);
  }
});

test("grammar text refuses the rules of context", () => {
  for (
    const x of [
      p.refine("a", () => true, "a"),
      p.counted(number, "a"),
      p.capture("a", (same) => same),
      p.indented("a"),
      p.skipping(" ", p.and("a", "b")),
    ]
  ) assert.throws(() => p.abnf("a = x", { rules: { x } }).parser("a"), /Cannot supply rule "x"/);
});

test("the rule of a capture is refused outside it", () => {
  let leaked: p.Pattern = "";
  const rule = p.capture("a", (same) => leaked = same);
  assert.throws(() => p.parser(p.and(rule, leaked)), /outside that capture\(\)/);
});

test("skipping() changes what is skipped between its parts, also inside token()", () => {
  const sum: p.Rule<unknown> = p.lazy(() => p.separated(p.or(/\w/, template), "+", { min: 1 }));
  const template = p.token(
    p.between("`", p.zeroOrMore(p.or(/[^`{]+/, p.skipping(/\s+/, p.between("{", sum, "}")))), "`"),
  );
  const { value, accepts } = both(sum, { skip: " " });
  assert.deepEqual(value("a + ` b {\nc + ` { d } `\n} `"), ["a", [
    " b ",
    ["c", [" ", ["d"], " "]],
    " ",
  ]]);
  assert.deepEqual(accepts("a\n+b"), []);
  for (const none of [undefined, null]) {
    assert.deepEqual(
      both(p.and("a", p.skipping(none, p.and("b", "c"))), { skip: " " }).accepts("a bc", "ab c"),
      ["a bc"],
    );
  }
});

test("two skip rules that are tried at one place keep apart", () => {
  const pair = p.and("a", "b");
  const rule = p.or(p.skipping(p.or("--", "=="), pair), p.skipping(p.or("--", "++"), pair));
  assert.deepEqual(both(rule).accepts("a--++b", "a--==b", "a++==b"), ["a--++b", "a--==b"]);
});

type Entry = string | [string, Entry[]];
const entry: p.Rule<Entry> = p.lazy(() =>
  p.or(p.and(/\w+/, p.drop(":"), p.indented(entry)), /\w+/)
);
const outline = both(p.indented(entry), { skip: p.or(/ +/, /#.*/) });

test("indented() makes blocks, and passes blank lines, comments and any line ending", () => {
  const expected = [["a", ["b", ["c", ["d"]]]], "e"];
  for (const eol of ["\n", "\r\n", "\r"]) {
    const text = "# x\n\na: # y\n  b\n\t\n# z\n  c:\n  \td\ne\n\n".replaceAll("\n", eol);
    assert.deepEqual(outline.value(text), expected);
  }
  assert.deepEqual(outline.value("  a\n  b"), ["a", "b"]);
  assert.deepEqual(both(p.indented(entry), { skip: /\s+/ }).value("\ufeffa:\n b\nc"), [
    ["a", ["b"]],
    "c",
  ]);
  const deep = Array.from({ length: 1500 }, (_, i) => `${" ".repeat(i)}a`).join(":\n");
  assert(both(p.text(p.indented(entry))).parse(`${deep}\nb`).ok);
});

test("wrong indentation says what is wrong", () => {
  const fault = (text: string) => `${outline.error(text).line}: ${outline.error(text).reason}`;
  assert.equal(
    fault("a:\n    b\n  c"),
    "3: bad dedent: the indentation matches no enclosing block",
  );
  assert.equal(fault("a\n  b"), "2: unexpected indentation");
  assert.equal(
    fault("a:\n\tb\n        c"),
    "3: the indentation differs from its block's in tabs and spaces",
  );
  assert.equal(fault("a:\nb"), '2: expected an indented block, found "b"');
  assert.equal(fault("a: b"), '1: expected an indented block, found "b"');
  assert.equal(fault("a b"), '1: expected ":", a new line or end of input, found "b"');
  assert.equal(fault("a:\n  b\n?"), '3: expected /\\w+/ or end of input, found "?"');
});

test("recover() collects the errors of the rules of context", () => {
  const small = p.refine(number, (n) => n < 10, "a digit");
  const line: p.Rule<unknown> = p.lazy(() =>
    p.recover(
      p.or(p.and("n", p.indented(line)), p.and("c", p.counted(small, "x")), small),
      p.followedBy("\n"),
    )
  );
  const text = "n\n  12\n  c 2 x\n  c 2 x x\n  3\n77\n4";
  const result = failureOf(both(p.indented(line), { skip: " " }).parse(text));
  assert.deepEqual(result.errors.map((error) => error.line), [2, 3, 6]);
  assert.deepEqual([result.partial?.length, result.partial?.[2]], [3, 4]);
});

/** Words, each with a block under it if it ends with a colon. */
function blocksOf(around: (entry: p.Pattern) => p.Pattern) {
  const entry: p.Pattern = p.lazy(() =>
    around(p.or(p.and(/\w+/, p.drop(":"), p.indented(entry)), /\w+/)) as p.Rule<unknown>
  );
  return both(p.indented(entry), { skip: p.or(" ", /#.*/) });
}

test("a mistake at the front of a well indented line is not blamed on its indentation", () => {
  const { error } = blocksOf((entry) => entry);
  for (const text of ["a:\n  b\n  ?", "a:\n  b:\n    c\n  ?", "a:\n  b:\n    c\n    ?", "a\n?"]) {
    assert.match(error(text).reason, /^expected \/\\w\+\/.*found "\?"$/, text);
  }
  assert.equal(error("a:\n  b\n   ?").reason, "unexpected indentation");
  assert.equal(error("  a\nb").reason, 'expected an indented line or end of input, found "b"');
});

test("a bad line takes the deeper lines under it along, and no others", () => {
  const { parse } = blocksOf((entry) => p.recover(entry, p.followedBy(/[\r\n]/)));
  const read = (text: string) => {
    const { errors, partial } = failureOf(parse(text));
    const shown = JSON.stringify(partial, (_, part) => part?.rule === "error" ? "?" : part);
    return [errors.map(({ line }) => line), JSON.parse(shown)];
  };
  assert.deepEqual(read("a ?:\n  b:\n    c\n# d\n\n  e\nf"), [[1], ["?", "f"]]);
  assert.deepEqual(read("a\r\n  b\r\n  c\r\nd"), [[2], ["?", "d"]]);
  assert.deepEqual(read("a:\n  ?:\n    b\n  c\nd"), [[2], [["a", ["?", "c"]], "d"]]);
  assert.deepEqual(read("a:\n  ?\n  ?\n  b"), [[2, 3], [["a", ["?", "?", "b"]]]]);
  assert.deepEqual(read(`?\n${"  a\n".repeat(5000)}  b`), [[1], ["?"]]);
});

test("a closing tag that is missing at the end is taken as read", () => {
  const element: p.Rule<unknown> = p.lazy(() =>
    p.capture(/[a-z]/, (name) => p.and("(", p.zeroOrMore(p.recover(element, ";")), ")", name))
  );
  const { parse, value } = both(element);
  assert.deepEqual(failureOf(parse("a(b(")).partial, value("a(b()b)a"));
});
