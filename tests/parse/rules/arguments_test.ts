import assert from "node:assert/strict";
import { test } from "node:test";
import {
  and,
  drop,
  lazy,
  map,
  operators,
  or,
  parser,
  type Pattern,
  zeroOrMore,
} from "@xtl/xtl/parse";
import { both } from "./_engines.ts";

// Generated code makes only what a function can see. These are made from text, to keep their form.
const valueBy = (source: string) => {
  const fn = new Function(`return ${source}`)();
  return both(map(and(/a+/, drop("-"), zeroOrMore("b"), /c*/), fn)).value("aa-bc");
};

test("a map function sees every item that it names, however it is written", () => {
  const all = ["aa", ["b"], "c"];
  const cases = {
    "([, b]) => b": ["b"],
    "([a,,c]) => a + c": "aac",
    "([_, __, $c,]) => $c": "c",
    "([a, b, c]) => ({ a, c })": { a: "aa", c: "c" },
    "([a, b, c]) => `${c}`": "c",
    "([a, b, c]) => [...b]": ["b"],
    "([a, ...rest]) => rest": all.slice(1),
    "([, [b]]) => b": "b",
    "([a = 1, b = 2]) => b": ["b"],
    "([/* a, */ b]) => b": "aa",
    "([é, b]) => é": "aa",
    "([a, b]) => \\u0062": ["b"],
    "([a, b]) => eval(String.fromCharCode(98))": ["b"],
    "function ([a]) { return arguments[0]; }": all,
    "function b([a, b]) { return b; }": ["b"],
    "(([a, b]) => b).bind(null)": ["b"],
    "new Proxy(([a]) => a, { apply: (_, __, [items]) => items })": all,
    "items => items": all,
  };
  for (const [source, value] of Object.entries(cases)) {
    assert.deepEqual(valueBy(source), value, source);
  }
});

test("a map function gets the span wherever it can reach it", () => {
  for (
    const source of [
      "(_, span) => span",
      "([], span) => span",
      "([a], { start, end }) => ({ start, end })",
      "(_, span = 0) => span",
      "(...all) => all[1]",
      "function () { return arguments[1]; }",
      "((_, span) => span).bind(null)",
      "({ m(_, span) { return span; } }).m",
    ]
  ) assert.deepEqual(valueBy(source), { start: 0, end: 5 }, source);
  const sum = operators(map(/\d/, Number)).left("+", (_a, _plus, _b, span) => span.end);
  assert.equal(both(sum).value("1+2"), 3);
});

test("a map function runs even if the one around it ignores its value", () => {
  const checked = map("a", () => {
    throw new RangeError("no a");
  });
  const { parse } = parser(map(and(zeroOrMore(checked), "b"), ([, b]) => b));
  assert.throws(() => parse("ab"), RangeError);
});

test("a left-recursive rule keeps its value where the rule around it ignores that", () => {
  const member: Pattern = lazy(() => and(path, ".", /\w/));
  const call: Pattern = lazy(() => map(and(member, "!"), ([, mark]) => mark));
  const path: Pattern = lazy(() => or(call, /\w/));
  assert.deepEqual(both(and(path, ";", member)).value("a;a.b!.c")[2], ["!", ".", "c"]);
});

test("a map function gets everything where the source that it shows is not its own", () => {
  const { toString } = Function.prototype;
  const cases = [
    ["([a]) => a", (...all: unknown[]) => all],
    ["function (a0) { [bytecode] }", (first: unknown, ...rest: unknown[]) => [first, ...rest]],
  ] as const;
  for (const [shown, fn] of cases) {
    Function.prototype.toString = function () {
      return this === fn ? shown : toString.call(this);
    };
    try {
      assert.deepEqual(both(map(and("a", "b"), fn)).value("ab"), [["a", "b"], {
        start: 0,
        end: 2,
      }]);
    } finally {
      Function.prototype.toString = toString;
    }
  }
});
