import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import * as p from "@xtl/xtl/parse";
import { script } from "../../examples/indented_language.ts";
import { chunk, exp, functioncall, lua, options, variable } from "../../examples/lua/grammar.ts";
import { checkScopes } from "../../examples/lua/scopes.ts";
import { readReplies } from "../../examples/redis_protocol.ts";
import { xml } from "../../examples/xml.ts";
import { Random } from "../_support.ts";
import { both, failureOf, valueOf } from "./rules/_engines.ts";

const sample = readFileSync("tests/parse/_sample.lua", "utf8");
const luac = (input: string) => spawnSync("luac5.4", ["-p", "-"], { input }).status;

function isLua(source: string) {
  const result = lua.parse(source);
  return result.ok && checkScopes(result.value, source).length === 0;
}

const valid = [
  sample,
  "",
  "\ufeffreturn;",
  "a = b[ [[c]] ] --",
  "f[[x]] f[=[]]]=]",
  "a = 0xe+1 .. 2. .. ...",
  "a = b (c).d e = 1",
  "do goto a local b ::a:: end",
  "local a <const> = 1 local a a = 2",
];
const invalid = [
  "a = b[[[c]]]",
  "a = 1..2",
  "a = 1or 2",
  "a = b...5",
  "--[[ open",
  "a = '\\256'",
  "a = '\\q'",
  "a = '\\u{80000000}'",
  "local a <const>= 1",
  "local a <other>",
  "f() = 1",
  "a.b",
  "(a) = 1",
  "return 1 f()",
  " #!x",
  "break",
  "goto a",
  "goto a local b ::a:: f()",
  "::a:: do ::a:: end",
  "function f() return ... end",
  "local a <const> = 1 function f() a = 2 end",
];

test("the Lua example tells Lua from what is nearly Lua", () => {
  assert.deepEqual([valid.filter((text) => !isLua(text)), invalid.filter(isLua)], [[], []]);
});

test("the Lua example agrees with luac on damaged programs", {
  skip: luac("") !== 0 && "needs luac5.4",
}, () => {
  const random = new Random(4);
  const tokens = [...sample.matchAll(/\w+|\S/g)];
  const damaged = random.array(120, 120, () => {
    const { 0: old, index } = random.pick(tokens);
    return sample.slice(0, index) + random.pick(["", random.pick(tokens)[0]]) +
      sample.slice(index + old.length);
  });
  for (const text of [...valid, ...invalid, ...damaged]) {
    assert.equal(isLua(text), luac(text) === 0, text);
  }
});

test("the Lua example builds a tree with spans, by the manual's precedence", () => {
  const source = "-a ^ b .. c .. d.e(1) < 2";
  const spans = [...p.walk(both(exp, options).value(source))].filter(({ value }) =>
    Array.isArray(value)
  );
  assert.deepEqual(spans.map(({ start, end }) => source.slice(start, end)), [
    source,
    "-a ^ b .. c .. d.e(1)",
    "-a ^ b",
    "a ^ b",
    "c .. d.e(1)",
    "d.e(1)",
    "d.e",
  ]);
  assert.deepEqual(both(variable, options).accepts("f().x", "x.f()"), ["f().x"]);
  assert.deepEqual(both(functioncall, options).accepts("f().x", "x.f()"), ["x.f()"]);
});

test("one bad line in a Lua program is one error, and the other statements are kept", () => {
  const { parse, value } = both(chunk, options);
  const names = (tree: unknown) => [...p.walk(tree)].filter(({ rule }) => rule === "Name").length;
  const lines = sample.split("\n");
  for (const at of [2, 4, 8, 12, 16, 23, 29, 32, 35, 40]) {
    for (
      const bad of [
        "x = = 1",
        "@ 'end' -- end",
        "f(1,, function() end)",
        "if 1 2 then\nf()\nend",
        "a == b then\nf()\nelse\ng()\nend",
      ]
    ) {
      const { errors, partial } = failureOf(parse(lines.toSpliced(at, 0, bad).join("\n")));
      assert.deepEqual(errors.map(({ line }) => line), [at + 1], bad);
      assert.equal(names(partial), names(value(sample)), `${bad} at ${at}`);
    }
  }
  assert.equal(
    failureOf(lua.parse("local end = 1")).error.reason,
    'expected "function" or a name, found "end"',
  );
  assert.match(
    failureOf(lua.parse("f() --[=[ a ]]")).error.reason,
    /^expected a long bracket of the same level to close the comment/,
  );
});

test("a block word that is misplaced in Lua is one error", () => {
  const lines = ["local end = 1", "x = t.end", "x = { end = 1, if = 2 }", "f(a, end)", "f(if a)"];
  for (
    const line of [...lines, "x = then 1", "if a then x = end", "if a = 1 then return ... end"]
  ) {
    const { errors, partial } = failureOf(lua.parse(`do\n  ${line}\n  y = 1\nend\nz = 2`));
    assert.deepEqual([errors.map((error) => error.line), partial?.value.length], [[2], 2], line);
  }
});

test("a Lua program that is cut short anywhere has one error at most, and a tree", () => {
  for (let end = 0; end < sample.length; end += 3) {
    const result = lua.parse(sample.slice(0, end));
    assert(result.ok || (result.errors.length === 1 && result.partial), sample.slice(0, end));
  }
});

test("thousands of Lua mistakes in one call, or of open calls, cause no false error", () => {
  const spoiled = `f(function()\n${"x = = 1\ny = 2\n".repeat(3000)}end)`;
  assert.equal(failureOf(lua.parse(spoiled)).errors.length, 3000);
  const { errors, partial } = failureOf(lua.parse("f(function() ".repeat(1000)));
  const calls = [...p.walk(partial)].filter(({ rule }) => rule === "functioncall");
  assert.deepEqual([errors.length, calls.length], [1, 1000]);
});

test("the XML example matches tags, and reads references", () => {
  const text =
    '<?xml version="1.0"?>\n<a b="&lt;&#x41;" c=\'"\'>d<!-- e --><f/><![CDATA[<]]>&#66;</a >';
  assert.deepEqual(valueOf(xml.parse(text)), {
    name: "a",
    attributes: { b: "<A", c: '"' },
    children: ["d", { name: "f", attributes: {}, children: [] }, "<B"],
  });
  assert.equal(failureOf(xml.parse("<a><b></a>")).error.reason, 'expected "b", found "a"');
  assert(!xml.matches('<a b="" b=""/>') && !xml.matches("<a>&c;</a>"));
});

test("the Redis example reads replies, and leaves one that is incomplete", () => {
  const { replies, rest } = readReplies(
    "+OK\r\n*3\r\n$4\r\na\r\nb\r\n$-1\r\n*1\r\n:-7\r\n-ERR no\r\n$0\r\n\r\n$4000000000\r\nab",
  );
  assert.deepEqual(replies, ["OK", ["a\r\nb", null, [-7n]], { error: "ERR no" }, ""]);
  assert.equal(rest, "$4000000000\r\nab");
});

test("the indented example has blocks, templates, and one error for each bad line", () => {
  const text = "if a:\n  if b:\n    f(1,\n  2)\nelse: # c\n  x = `1 ${ `${ y }` } # d`\n";
  const [{ value: [, [inner], otherwise] }] = valueOf(script.parse(text)) as p.RuleNode<
    "if",
    p.RuleNode<string, unknown[]>[][]
  >[];
  assert.deepEqual([inner.value[2], otherwise.length], [undefined, 1]);
  assert.deepEqual(p.comments(script, text).map((comment) => comment.text), ["# c"]);
  const { errors, partial } = failureOf(
    script.parse("if a b:\n  c\nelse:\n  d\nwhile e:\n  f = = 1\n  1 < 2 < 3\n  g\nh"),
  );
  assert.deepEqual([errors.map(({ line }) => line), partial?.map(({ rule }) => rule)], [[1, 6, 7], [
    "error",
    "while",
    "name",
  ]]);
  const dedent = failureOf(script.parse("if a:\n    b\n  c\nd"));
  assert.deepEqual([dedent.errors.length, dedent.partial?.length], [1, 2]);
  assert.match(dedent.error.reason, /^bad dedent/);
});
