import assert from "node:assert/strict";
import { test } from "node:test";
import { abnf, bnf, ebnf } from "@xtl/xtl/parse";
import { accepted, shape } from "./_text.ts";

const base = abnf('cmd = "F " att\natt = "a"\natt =/ "b"');
const ALL = ["F a", "F b", "F c", "F d"];

test("with extends, =/ and = reach the rules of the base, which stays as it was", () => {
  assert.deepEqual(accepted(abnf('att =/ "c"', { extends: [base] }), ...ALL), ALL.slice(0, 3));
  const replaced = abnf('ATT = new\nnew = "c"', { extends: [base] });
  assert.deepEqual(accepted(replaced, ...ALL), ["F c"]);
  assert.deepEqual(replaced.rules, ["cmd", "ATT", "new"]);
  assert.deepEqual(replaced.definitions.map(({ text }) => text), [
    'cmd = "F " att',
    "ATT = new",
    'new = "c"',
  ]);
  assert.deepEqual(accepted(base, ...ALL), ["F a", "F b"]);
});

test("extensions of one base combine in any order, and one that is extended is replaced", () => {
  const adds = abnf('att =/ "c"', { extends: [base] });
  const replaces = abnf('att = "d"', { extends: [base] });
  for (const bases of [[adds, replaces], [replaces, adds], [base, abnf('att =/ "c"'), replaces]]) {
    assert.deepEqual(accepted(abnf('x = "x"', { extends: bases }), ...ALL), ["F c", "F d"]);
  }
  assert.deepEqual(accepted(abnf('att = "d"', { extends: [adds] }), ...ALL), ["F d"]);
});

test("supplied rules and imports reach the base, and the base's own are kept", () => {
  const open = abnf("s = word port tail", {
    imports: [abnf("port = DIGIT")],
    rules: { word: /[a-z]/ },
  });
  const imports = [abnf('port = "no"\ntail = "!"')];
  const grammar = abnf('word =/ "?"', { extends: [open], imports });
  assert.deepEqual(accepted(grammar, "a1!", "?1!", "ano!"), ["a1!", "?1!"]);
  assert.equal(shape(grammar, "a1!"), "s(word:a port:1 tail:!)");
  const supplied = abnf('x = "x"', { extends: [base], rules: { att: "d" } });
  assert.deepEqual(accepted(supplied, ...ALL), ["F d"]);
});

test("prose that points to a rule of the base does not replace it", () => {
  const text = 'att = <defined in RFC 1>\natt =/ "c"\nsame = <cmd, see [RFC1]>';
  const grammar = abnf(text, { extends: [base] });
  assert.deepEqual(accepted(grammar, ...ALL), ALL.slice(0, 3));
  assert(grammar.parser("same").matches("F c"));
});

test("a problem in a base points into the base's text", () => {
  const [problem] = abnf('x = "x"', { extends: [abnf("\n\ns = missing")] }).check();
  assert.match(problem.message, /line 3.*\ns = missing/);
});

test("EBNF extends EBNF, with its tokens and skip, and no other notation", () => {
  const list = ebnf("s ::= item+\nitem ::= N\n@terminals\nN ::= [0-9]+", { skip: " " });
  const grammar = ebnf("item ::= N | 'x' '!'", { extends: [list] });
  assert.equal(shape(grammar, "12 x !"), "s(item(N:12) item:x !)");
  assert.throws(() => bnf("<a> ::= 'a'", { extends: [base] }), /cannot extend a result of abnf/);
});

test("imports keep their meaning, and check() points out the =/ that they will not see", () => {
  const grammar = abnf('att =/ "c"\ncmd =/ "G"\nmine = att', { imports: [base] });
  assert.deepEqual(["F a", "F c", "G"].filter(grammar.parser("cmd").matches), ["F a", "G"]);
  assert.deepEqual(grammar.check().map(({ rule, line }) => [rule, line]), [["att", 1]]);
  assert.match(grammar.check("cmd")[0].message, /import's "cmd" will not see it; .* extends/);
  assert.deepEqual(grammar.check("mine"), []);
});
