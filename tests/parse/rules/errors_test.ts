import assert from "node:assert/strict";
import { test } from "node:test";
import * as p from "@xtl/xtl/parse";
import { json } from "../../../examples/json.ts";
import { both, failureOf } from "./_engines.ts";

const jsonError = (text: string) => failureOf(json.parse(text)).error;

test("an error stands at the farthest failure, and shows the line with a caret", () => {
  const error = jsonError('{\n  "a": [1, 2 3]\n}');
  assert(error instanceof p.ParseError);
  assert.deepEqual([error.offset, error.line, error.column, error.found], [15, 2, 14, "3"]);
  assert.equal(
    error.message,
    'Cannot parse input at line 2, column 14: expected "," or "]", found "3"\n  "a": [1, 2 3]\n             ^',
  );
});

test("an error at the end of the input has found nothing", () => {
  const error = jsonError("[1,\n");
  assert.deepEqual([error.found, error.line, error.column], [undefined, 2, 1]);
  assert.equal(error.reason, "expected a value, found end of input");
  assert.deepEqual(jsonError("1 1").expected, ["end of input"]);
});

test("CRLF, CR and LF each end one line", () => {
  const error = jsonError("[\r\n1,\r2,\n x\r\n]");
  assert.deepEqual([error.line, error.column, error.excerpt], [4, 2, " x\n ^"]);
  const atBreak = jsonError('"ab\r\n');
  assert.deepEqual([atBreak.line, atBreak.column, atBreak.excerpt], [1, 4, '"ab\n   ^']);
});

test("columns count code points, and the caret lines up under tabs and wide characters", () => {
  const error = jsonError('\t["😀𝐀e\u0301",\t😁]');
  assert.deepEqual([error.offset, error.column, error.found], [12, 11, "😁"]);
  assert.equal(error.excerpt.split("\n")[1], "\t        \t^");
});

test("the message for a 10 MB line is short, and splits no surrogate pair", () => {
  const half = '"😀",'.repeat(1_000_000);
  const error = jsonError(`[${half}?${half}1]`);
  assert.equal(error.column, 4_000_002);
  assert(error.message.length < 400);
  assert.match(error.excerpt, /^…[^\p{Cs}\\]+\?[^\p{Cs}\\]+…\n +\^$/u);
});

test("control characters in the input are escaped", () => {
  const error = jsonError('["\u202e", \x1b[2J');
  assert.equal(error.excerpt, '["\\u202e", \\u001b[2J\n           ^');
  assert.match(error.reason, /found "\\u001b"$/);
});

test("a label replaces what is expected at its start, and nothing farther in", () => {
  const pair = both(p.and("=", p.label("a pair", p.and(p.oneOf("(["), "x"))), { skip: " " });
  assert.deepEqual(pair.error("= y").expected, ["a pair"]);
  assert.deepEqual(pair.error("= (y").expected, ['"x"']);
});

test("each kind of terminal describes itself", () => {
  const all = p.or(p.keyword("if"), p.range("0", "9"), p.rule("name", /[a-h]+/), /x+/);
  assert.deepEqual(both(all).error("iffy").expected, ['"0" to "9"', '"if"', "/x+/", "name"]);
  assert.deepEqual(both(p.noneOf("\n,")).error(",").expected, ['any character but "\\n" or ","']);
  assert.deepEqual(both(p.and(p.notFollowedBy("no"), /\w+/)).error("no").expected, [
    'anything but "no"',
  ]);
});

test("a long list of alternatives is cut in the message and whole in expected", () => {
  const error = both(p.or(...Array.from({ length: 3000 }, (_, i) => `w${i};`))).error("?");
  assert.equal(error.expected.length, 3000);
  assert.match(error.reason, /^.{0,150} or one of 2989 more, found "\?"$/);
});

function refused(start: p.Pattern, message: RegExp, rule?: string, options?: p.ParserOptions) {
  assert.throws(() => p.parser(start, options), (error) => {
    assert(error instanceof p.GrammarError);
    assert.match(error.message, message);
    assert.equal(error.rule, rule);
    return true;
  });
}

test("a loop over something that can be empty is refused", () => {
  refused(
    p.rule("list", p.zeroOrMore(p.optional("a"))),
    /rule "list" loops over optional\("a"\), which can be empty/,
    "list",
  );
  for (const empty of ["", /a*/, /\b/, /(?=a)|b/, p.followedBy("a"), p.zeroOrMore("a")]) {
    refused(p.oneOrMore(empty), /can be empty/);
  }
  refused(p.separated(/a*/, / */), /can be empty/);
  refused(p.rule("e", p.operators(p.text("a")).postfix(/!*/, (a) => a)), /can be empty/, "e");
});

test("left recursion that cannot run as a loop is refused, with a remedy", () => {
  const a: p.Rule<unknown> = p.rule("a", p.lazy(() => p.or(p.and(a, "v"), p.and(b, "x"), "y")));
  const b: p.Rule<unknown> = p.rule("b", p.lazy(() => p.or(p.and(a, "z"), p.and(b, "w"))));
  refused(
    a,
    /routes that have no rule in common \(the cycle is .*b.*\); let all of them pass/,
    "a",
  );

  const hidden: p.Rule<unknown> = p.rule(
    "hidden",
    p.or(p.and(p.optional("-"), p.lazy(() => hidden), "x"), "y"),
  );
  refused(hidden, /left-recursive after something that can be empty/, "hidden");

  const endless: p.Rule<unknown> = p.rule("endless", p.and(p.lazy(() => endless), "x"));
  refused(endless, /can never begin/, "endless");

  const unnamed: p.Rule<unknown> = p.lazy(() => p.or(p.and(p.oneOrMore(unnamed), "!"), "y"));
  refused(unnamed, /inside oneOrMore\(or\(.*"y"\)\); put the recursion first in an and/);

  const block: p.Rule<unknown> = p.lazy(() => p.or(p.and(p.indented(block), "!"), "y"));
  refused(block, /inside indented\(or\(/);

  const table: p.Rule<string> = p.lazy(() =>
    p.operators(p.text(p.or(p.and(table, "!"), "y"))).left("+", (a) => a)
  );
  refused(table, /in the operand of operators.*make what follows the recursion a postfix operator/);
});

test("a message shows the word that was found, and the field its first character", () => {
  const { error } = both(p.and("local", p.refine(/\w+/, (word) => word !== "end", "a name")), {
    skip: " ",
  });
  assert.equal(error("local end = 1").reason, 'expected a name, found "end"');
  assert.equal(error("local end = 1").found, "e");
  assert.equal(error("x".repeat(1000)).reason, `expected "local", found "${"x".repeat(30)}"…`);
});

test("a message names an invisible character by its code point", () => {
  for (const code of ["00A0", "00AD", "200D", "3000", "3164", "FE0F", "E0041"]) {
    const char = String.fromCodePoint(parseInt(code, 16));
    const { reason, found } = both("a").error(char);
    assert.deepEqual([reason, found], [
      `expected "a", found the invisible character U+${code}`,
      char,
    ]);
  }
  assert.equal(both("a").error(" ").reason, 'expected "a", found " "');
});

test("an unclosed comment is an error at its missing end, however the comment is written", () => {
  const body = (inner: p.Pattern) => p.zeroOrMore(p.and(p.notFollowedBy("*/"), inner));
  const nesting: p.Pattern = p.lazy(() => p.and("/*", body(p.or(nesting, p.anyChar)), "*/"));
  for (
    const skip of [
      p.or(/\s+/, /\/\*[^]*?\*\//),
      /\s+|\/\/.*|\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\//,
      /(?:\s|\/\*(?:[^*]|\*(?!\/))*\*\/)+/,
      p.or(/\s+/, p.and("/*", body(p.anyChar), "*/")),
      p.or(/\s+/, nesting),
    ]
  ) {
    const { error } = both(p.separated(/\w/, "/"), { skip });
    assert.equal(
      error("a /**/ / b /* c\nd").reason,
      'expected "*/" to close the comment at line 1, column 12, found end of input',
    );
    assert.deepEqual([error("/* *").offset, error("/* *").expected], [4, ['"*/"']]);
    assert.deepEqual(error("a /").expected, ["/\\w/"]);
  }
  assert.equal(both("a", { skip: /\{.*?\}/ }).error("{ b\na").offset, 3);
});

test("a lazy() that never reaches a rule is refused", () => {
  const self: p.Rule<unknown> = p.lazy(() => self);
  refused(self, /leads only to other lazy/);
  const fresh = (): p.Rule<unknown> => p.and("(", p.lazy(() => fresh()));
  refused(fresh(), /must return the same rule each time/);
});

test("a literal that an earlier alternative hides is refused", () => {
  refused(
    p.rule("op", p.or("a", "ab")),
    /rule "op" can never match "ab", because the earlier alternative "a"/,
    "op",
  );
  for (
    const hiding of [
      p.or("a", "a"),
      p.or(p.rule("short", p.map("<", String)), "x", p.and("<=", /\d/)),
      p.or(/[a-z]+/, p.keyword("if")),
      p.or(p.optional("a"), "b"),
      p.or("<", p.or(">", "<=")),
      p.or(p.oneOf("+-"), "--"),
      p.or(p.keyword("is"), p.and(p.keyword("is"), p.keyword("not"))),
      p.or(p.and("x", "<"), p.and("x", "<=")),
      p.or("a", /ab/),
    ]
  ) refused(hiding, /can never match/);
  refused(p.or("A", "ab"), /can never match "ab"/, undefined, { ignoreCase: true });
});

test("alternatives that only overlap are accepted", () => {
  assert.equal(both(p.or(p.keyword("in"), p.keyword("int"))).value("int"), "int");
  assert.equal(both(p.or(p.and("a", "x"), "ab", "a")).value("ab"), "ab");
  assert.equal(both(p.or(p.map("0", () => "zero"), p.or("0", "1"))).value("1"), "1");
  assert.equal(both(p.or(p.and("a", p.endOfInput), "ab")).value("ab"), "ab");
});
