import assert from "node:assert/strict";
import { test } from "node:test";
import { abnf, formatTree, type SyntaxNode } from "@xtl/xtl/parse";
import { Random } from "../../_support.ts";
import { failureOf, valueOf } from "../rules/_engines.ts";
import { shape } from "./_text.ts";

function depthOf(tree: SyntaxNode, side: 0 | -1) {
  let depth = 0;
  for (let node: SyntaxNode | undefined = tree; node; node = node.children.at(side)) depth++;
  return depth;
}

test("ambiguous operators group as the order of their alternatives says", () => {
  assert.equal(shape(abnf('f = DIGIT / f "|" f'), "1|2|3"), "f(f:1 f(f:2 f:3))");
  assert.equal(shape(abnf('f = f "|" f / DIGIT'), "1|2|3"), "f(f(f:1 f:2) f:3)");
  assert.equal(shape(abnf('f = f "|" f / f "&" f / DIGIT'), "1|2&3"), "f(f:1 f(f:2 f:3))");
  assert.equal(shape(abnf('f = f "!" / f "|" f / DIGIT'), "1|2!"), "f(f(f:1 f:2))");
  assert.equal(shape(abnf('f = "-" f / f "|" f / DIGIT'), "-1|2"), "f(f(f:1 f:2))");
});

test("operator grammars in any order give the trees that a chart gives", () => {
  // Each as it is written, and as a sample in which F stands for an operand.
  const pieces = [
    ['f "|" f', "F|F"],
    ["and", "F&F"],
    ['f ("+" f / "-" "-" f)', "F--F"],
    ['f "!"', "F!"],
    ["dot", "F.a"],
    ['f "[" f "]"', "F[F]"],
    ['f "?" f ":" f', "F?F:F"],
    ['"~" f', "~F"],
    ["not", "^F"],
    ['"(" f ")"', "(F)"],
    ['"b"', "b"],
    ['"(" id ")"', "(a)"],
    ['"(" id "|" f ")"', "(a|F)"],
    ['"a" "!"', "a!"],
    ['f *" " "|" *" " f', "F |F"],
    ["f f", "FF"],
    ['[f ","] "c"', "F,c"],
  ];
  const rules = 'and = f "&" tail\ntail = f\ndot = f "." id\nnot = "^" f\nid = "a"';
  let compared = 0;
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed);
    const chosen = [...new Set(random.array(2, 7, () => random.pick(pieces)))];
    chosen.splice(random.below(chosen.length + 1), 0, ["id", "a"]);
    const text = `f = ${chosen.map(([written]) => written).join(" / ")}`;
    const looped = abnf(`${text}\n${rules}`).parser("f");
    // This alternative never matches, and its hidden left recursion leaves the tree to a chart.
    const charted = abnf(`${text} / ["#"] f "#"\n${rules}`).parser("f");
    const expand = (source: string, depth: number): string =>
      source.replace(/F/g, () => depth > 0 ? expand(random.pick(chosen)[1], depth - 1) : "a");
    for (const input of random.array(12, 12, () => expand("F", 4))) {
      const [got, wanted] = [looped, charted].map(({ parse }) => formatTree(valueOf(parse(input))));
      assert.equal(got, wanted, `${text}\n${input}`);
      compared += Number(input.length > 6);
    }
  }
  assert(compared > 500, `${compared}`);
});

test("10,000 ambiguous operators take linear work, written directly or through other rules", () => {
  const text = Array.from({ length: 10_000 }, () => "a").join(" or ");
  const cases = [
    ['f = e / f " or " f\ne = "a"', 3, 10_001],
    ['f = f " or " f / e\ne = "a"', 10_001, 3],
    ['f = e / log / "(" f ")"\nlog = f SP ("and" / "or") SP f\ne = "a"', 4, 20_000],
  ] as const;
  for (const [grammar, left, right] of cases) {
    const { parse, matches } = abnf(grammar).parser("f", { maxWork: 10 * text.length });
    const tree = valueOf(parse(text));
    assert.deepEqual([depthOf(tree, 0), depthOf(tree, -1)], [left, right]);
    assert(matches(text));
    assert.equal(failureOf(parse(`${text} or`)).error.offset, text.length + 3);
  }
});

test("an operand that two alternatives match leaves a long chain linear", () => {
  const { parse } = abnf('f = star / f "|" f / "[" f "]" / "*"\nstar = "[*]"').parser("f", {
    maxWork: 1_000_000,
  });
  assert.equal(valueOf(parse("[*]|".repeat(10_000) + "*")).findAll("star").length, 10_000);
});

test("left-recursive arithmetic takes linear work, and keeps its levels", () => {
  const grammar = abnf('e = e "+" t / t\nt = t "*" f / f\nf = DIGIT / "(" e ")"');
  assert.equal(shape(grammar, "1+2*3*4", { keep: ["t"] }), "e(t:1 t(t(t:2)))");
  const text = "(1+2)*3+".repeat(20_000) + "4";
  const tree = valueOf(grammar.parser("e", { maxWork: 10 * text.length }).parse(text));
  assert.equal(depthOf(tree, 0), 20_008);
});

test("a list that begins empty, or with an option, is a loop too", () => {
  assert.equal(shape(abnf('l = l i / ""\ni = "a"'), "aa"), "l(l(l: i:a) i:a)");
  assert.equal(shape(abnf('l = [l ","] i\ni = "a"'), "a,a"), "l(l(i:a) i:a)");
});

test("a chain that is also called from within brackets stays linear", () => {
  const { parse } = abnf(`
    filter = test / logic / ALPHA "[" inner "]" / ["not"] "(" filter ")"
    inner  = test / logic / ["not"] "(" inner ")"
    logic  = filter SP ("and" / "or") SP filter
    test   = ALPHA " pr"`).parser("filter", { maxWork: 2_000_000 });
  const tree = valueOf(parse("a pr or (b pr and c[d pr]) or ".repeat(5000) + "e pr"));
  assert.equal(tree.findAll("logic").length, 15_000);
});

test("a rule whose chain would be too large is parsed as it is written", () => {
  const tails = Array.from({ length: 40 }, (_, i) => `t${i} = t${i + 1} / t${i + 1}`);
  const grammar = abnf(['e = e "+" t0 / "x"', ...tails, "t40 = e"].join("\n"));
  assert.equal(shape(grammar, "x+x", { keep: ["e"] }), "e(e:x e:x)");
});
