import assert from "node:assert/strict";
import { test } from "node:test";
import {
  and,
  counted,
  ebnf,
  lazy,
  map,
  or,
  parser,
  refine,
  type Rule,
  zeroOrMore,
} from "@xtl/xtl/parse";
import { Random } from "../../_support.ts";
import { failureOf, valueOf } from "../rules/_engines.ts";
import { bare, Cyclic, Exhaustive, randomRules, type Term } from "./_exhaustive.ts";
import { accepted, shape } from "./_text.ts";

function toW3c(term: Term): string {
  if (term.kind === "text") return `"${term.text}"`;
  if (term.kind === "rule") return `r${term.index}`;
  if (term.kind !== "repeat") {
    const sign = { pair: "", either: "|", except: "-" }[term.kind];
    return `(${toW3c(term.left)} ${sign} ${toW3c(term.right)})`;
  }
  const item = `(${toW3c(term.item)})`;
  return `(${item.repeat(term.min)} ${item}${term.max < Infinity ? "?" : "*"})`;
}

function rewrite(term: Term, change: (term: Term) => Term): Term {
  if (term.kind === "repeat") return change({ ...term, item: rewrite(term.item, change) });
  if (term.kind === "text" || term.kind === "rule") return change(term);
  return change({ ...term, left: rewrite(term.left, change), right: rewrite(term.right, change) });
}

function compare(rules: Term[], tokens: string[], random: Random, seen: Record<string, number>) {
  const source = rules.map((rule, i) => `r${i} ::= ${toW3c(rule)}`).join("\n");
  const { parse, matches } = ebnf(source, { dialect: "w3c", tokens }).parser();
  const texts = random.array(30, 30, () => random.text("aab", 5));
  for (const text of new Set(texts.filter((text, i) => i < 8 || matches(text)))) {
    const [truth, result] = [new Exhaustive(rules, text), parse(text)];
    const context = `"${text}":\n${source}`;
    assert.deepEqual([result.ok, matches(text)], [truth.accepts, truth.accepts], context);
    try {
      if (result.ok) assert.deepEqual(bare(result.value), truth.tree, context);
      seen[result.ok ? "trees" : "rejected"]++;
    } catch (error) {
      if (!(error instanceof Cyclic)) throw error;
    }
  }
}

test("random grammars with exceptions give what an exhaustive search does", () => {
  const seen = { trees: 0, rejected: 0 };
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const rules = randomRules(random).map((rule) =>
      rewrite(
        rule,
        (left) =>
          random.below(6) > 0
            ? left
            : { kind: "except", left, right: randomRules(random, 1, 0)[0] },
      )
    );
    try {
      compare(rules, [], random, seen);
    } catch (error) {
      if (!/take away from the rule itself/.test(String(error))) throw error;
    }
  }
  assert(seen.trees > 300 && seen.rejected > 300, JSON.stringify(seen));
});

test("random grammars over tokens give what an exhaustive search does", () => {
  const seen = { trees: 0, rejected: 0 };
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const rules = randomRules(random, 2).map((rule) =>
      rewrite(
        rule,
        (term) =>
          term.kind === "text" && random.below(2) === 0
            ? { kind: "rule", index: 2 + random.below(2), longest: true }
            : term,
      )
    );
    compare([...rules, ...randomRules(random, 2, 0)], ["r2", "r3"], random, seen);
  }
  assert(seen.trees > 300 && seen.rejected > 300, JSON.stringify(seen));
});

test("XML's character data excludes its terminator, and fails where that is complete", () => {
  const grammar = ebnf("CharData ::= [^<&]* - ([^<&]* ']]>' [^<&]*)");
  assert.deepEqual(accepted(grammar, "a]]b]>", "]]", "a]]>b", "]]]>"), ["a]]b]>", "]]"]);
  const { parse } = grammar.parser(undefined, { maxWork: 1_000_000 });
  assert.equal(failureOf(parse("x]".repeat(100_000) + "]>y")).error.offset, 200_001);
});

test("a rule that is not regular can be excluded, but not one that leads back to the exception", () => {
  const grammar = ebnf("s ::= [()]* - n\nn ::= ('(' n ')')*");
  assert.deepEqual(accepted(grammar, "(())()", "(()", ")(", ""), ["(()", ")("]);
  const paradox = ebnf("s ::= 'a'+ - t\nt ::= 'a' s");
  assert.throws(() => paradox.parser(), /in rule "s", what is excluded depends on the rule itself/);
});

test("what is excluded from a token is compared with that token, in any case if asked", () => {
  const text = "s ::= (NAME - word)+\nword ::= 'if' | 'or'\n@terminals\nNAME ::= [a-zA-Z]+";
  const inputs = [" iffy  o r ", "a if", "a IF"];
  assert.deepEqual(accepted(ebnf(text, { skip: " " }), ...inputs), [" iffy  o r ", "a IF"]);
  assert.deepEqual(accepted(ebnf(text, { skip: " ", ignoreCase: true }), ...inputs), [inputs[0]]);
  const pairs = ebnf("s ::= (N N) - ('a' 'b')\n@terminals\nN ::= [a-z]", { skip: /\s+|#.*/ });
  assert.deepEqual(accepted(pairs, " a #c\n b", " a #b\n c"), [" a #b\n c"]);
});

test("a token takes its longest match, however far ahead that is decided", () => {
  const text = "s ::= (N | '.' | 'x')+\n@terminals\nN ::= [0-9]+ ('.'+ [0-9]+)?";
  const grammar = ebnf(text, { skip: " " });
  assert.equal(shape(grammar, "12...3 4...x5"), "s(N:12...3 N:4 N:5)");
  const two = ebnf("s ::= N N\n@terminals\nN ::= [0-9]+", { skip: " " });
  assert.deepEqual(accepted(two, "12", "1 2"), ["1 2"]);
  const nested = ebnf("s ::= T 'a'?\n@terminals\nT ::= '(' T* ')' 'a'*", { skip: " " });
  assert.equal(shape(nested, "(()a)aa a"), "s(T(T:()a))");
  assert(!ebnf("s ::= T 'a'\n@terminals\nT ::= '(' T* ')' 'a'*").parser().matches("()aa"));
});

test("a comment is skipped whole, be it to the line's end, lazy or nested", () => {
  const text = "s ::= 'a' 'b'";
  const line = ebnf(text, { skip: /\s|#[^\n]*/ });
  assert.deepEqual(accepted(line, "a #b", "a #x\nb #"), ["a #x\nb #"]);
  const block = ebnf(text, { skip: /\s+|\/\*[^]*?\*\// });
  assert.deepEqual(accepted(block, "/***/a/* */b/**/", "a/* */x/* */b"), ["/***/a/* */b/**/"]);
  const comment: Rule<unknown> = lazy(() => and("{", zeroOrMore(or(comment, /[^{}]/)), "}"));
  assert.deepEqual(accepted(ebnf(text, { skip: comment }), "a{{}b}b", "a{{}b"), ["a{{}b}b"]);
  assert.deepEqual(failureOf(line.parser().parse("a ?")).error.expected, ['"b"']);
});

test("skipped text is outside every span, also next to a token that is empty", () => {
  const text = "s ::= t t\nt ::= E 'a' E\n@terminals\nE ::= '!'*";
  const grammar = ebnf(text, { skip: " " });
  const { children, start, end } = valueOf(grammar.parser().parse(" a  a! "));
  assert.deepEqual([start, end, ...children.map((node) => node.text)], [1, 6, "a", "a!"]);
  assert.deepEqual(children[0].children.map((node) => [node.start, node.end]), [[1, 1], [2, 2]]);
  const prefix = grammar.parser("t").parseAt("? a! ?", 1);
  assert.deepEqual(prefix.ok && [prefix.value.start, prefix.end], [2, 4]);
  assert(parser(and(grammar.rule("t"), " ?")).matches(" a! ?"));
});

test("with a lexer, a token or a literal yields to a longer match of any other", () => {
  const text = `s ::= ('go' NAME | NAME '!' | INT '..' INT | REAL | '/')+
    @terminals
    NAME ::= [a-z]+
    INT ::= [0-9]+
    REAL ::= [0-9]+ '.' [0-9]*`;
  const inputs = ["go pher", "gopher!", "1 ..2", "/ /", "gopher", "1..2"];
  const skip = /\s|\/\/.*/;
  assert.deepEqual(accepted(ebnf(text, { skip }), ...inputs), inputs);
  assert.deepEqual(accepted(ebnf(text, { skip, lexer: true }), ...inputs), inputs.slice(0, 4));
  assert.equal(shape(ebnf(text, { skip, lexer: true }), "a! //b!"), "s(NAME:a)");
});

test("a rule may take away from itself, where that is not a whole alternative", () => {
  const grammar = ebnf(`r ::= "(" (r - "x") ")" | "x" | "y"`);
  assert.deepEqual(accepted(grammar, "x", "((y))", "(x)", "((x))"), ["x", "((y))"]);
});

test("exceptions nest to any depth on their left, and are refused past 50 on their right", () => {
  const chain = (length: number, rule: (next: string) => string, last: string) =>
    ebnf(
      Array.from({ length }, (_, i) => `r${i} ::= ${rule(`r${i + 1}`)}\n`).join("") +
        `r${length} ::= ${last}`,
    );
  assert.deepEqual(accepted(chain(1500, (next) => `${next} - 'xx'`, "'x'+"), "x", "xx"), ["x"]);
  const excluding = (length: number) => chain(length, (next) => `'x'+ - ${next}`, "'xx'");
  assert.deepEqual(accepted(excluding(50), "x", "xx"), ["xx"]);
  assert.throws(() => excluding(51).parser(), /"r0", what is excluded has exceptions that nest 50/);
});

test("an error inside skipped text says so", () => {
  const { parse } = ebnf("s ::= 'a' 'b'", { skip: /\s|\/\*[^]*?\*\// }).parser();
  assert.match(failureOf(parse("a /* b")).error.reason, /^expected the rest of a comment/);
});

test("a rule of another grammar text can be skipped, and makes no nodes", () => {
  const text = "s ::= t t\nt ::= 'a'\nblank ::= ' ' | '(' (blank | 'a')* ')'";
  const grammar = ebnf(text, { skip: ebnf(text).rule("blank") });
  assert.equal(shape(grammar, "(a)a ((a) a)a"), "s(t:a t:a)");
  assert.throws(() => ebnf(text, { skip: grammar.rule("blank") }), /its own grammar skips text/);
});

test("a typed rule that depends on values is refused, as skip or supplied", () => {
  const rules = [refine("a", () => false, "b"), counted(map("1", () => 1), "a")];
  for (const rule of rules) {
    assert.throws(() => ebnf("s ::= t", { rules: { t: rule } }), /grammar text has nothing like/);
    assert.throws(() => ebnf("s ::= 'a'", { skip: rule }), /grammar text has nothing like/);
  }
});
