import assert from "node:assert/strict";
import { test } from "node:test";
import {
  abnf,
  and,
  bnf,
  ebnf,
  type Grammar,
  lazy,
  or,
  type Rule,
  type SampleOptions,
  samples,
  separated,
  walk,
  zeroOrMore,
} from "@xtl/xtl/parse";
import { hasType, Random } from "../../_support.ts";
import { valueOf } from "../rules/_engines.ts";
import { languageOf, print, randomRules, STYLES } from "../text/_printers.ts";
import { load, needsCorpus, PATHS } from "./_corpus.ts";

const distinct = (grammar: Grammar, count = 60, options: SampleOptions = {}) =>
  [...new Set(samples(grammar, count, { ...options, bytes: false }))].sort();
const longest = (texts: string[]) => Math.max(...texts.map(({ length }) => length));

const SUMS = abnf(`
  sum  = term *( "+" term )
  term = 1*DIGIT / "(" sum ")"`);

test("a seed gives the same samples on every runtime, and a larger count only adds to them", () => {
  const first = hasType<string[]>()(samples(SUMS, 30, { seed: 5 }));
  assert.deepEqual(samples(SUMS, 60, { seed: 5 }).slice(0, 30), first);
  for (const seed of [6, -5, 5 + 2 ** 32]) assert.notDeepEqual(samples(SUMS, 30, { seed }), first);
  assert.deepEqual(samples(SUMS, 3, { maxLength: 12 }), ["(1+39+(5))+3", "(1002)", "(9)"]);
  assert.deepEqual(samples(SUMS, 0), []);
});

test("samples differ from each other, in length and in depth", () => {
  const texts = distinct(SUMS, 200);
  assert.equal(texts.length, 200);
  assert(new Set(texts.map(({ length }) => length)).size > 30);
  assert(texts.some((text) => text.includes("(((")) && texts.some((text) => /^\d+$/.test(text)));
  const counts = distinct(abnf(`a = 2*40"x"`), 100).map(({ length }) => length);
  assert.deepEqual([Math.min(...counts), Math.max(...counts)], [2, 40]);
});

test("the size is bounded however a rule recurs", () => {
  for (const body of [`a a a a / "x"`, `*( a a "x" )`, `a / a a / "" / "x"`, `"(" 9a ")" / "x"`]) {
    const grammar = abnf(`a = ${body}`);
    assert(longest(samples(grammar, 20)) <= 220, body);
    assert(longest(samples(grammar, 20, { maxLength: 7 })) <= 7, body);
  }
  assert.deepEqual(distinct(abnf(`a = *( *( *( *"" ) ) ) "1"`), 5, { maxLength: 1e6 }), ["1"]);
  assert(longest(samples(SUMS, 40, { maxLength: 5000 })) > 500);
  assert.equal(longest(samples(abnf(`a = "x" / 3000"y"`), 2)), 3000);
  assert.deepEqual(distinct(abnf(`a = 2( %x1F600 / %x78 )`), 30, { maxLength: 2 }), ["xx"]);
});

test("neither a huge derivation of nothing nor a long chain of rules stops the drawing", () => {
  const chain = (count: number, body: (next: string) => string, last: string) =>
    abnf(
      Array.from({ length: count }, (_, i) => `r${i} = ${body(`r${i + 1}`)}\n`).join("") +
        `r${count} = ${last}`,
    );
  assert.deepEqual(distinct(chain(40, (next) => `${next} ${next}`, `""`), 2), [""]);
  assert.deepEqual(distinct(chain(3000, (next) => next, `"1" / "2"`), 2), ["1", "2"]);
  assert.throws(
    () => samples(chain(40, (next) => `${next} ${next}`, `"x"`), 1),
    /derives nothing shorter than 1099511627776, which exceeds the length limit of 100000/,
  );
});

test("each sample takes a new alternative until none is left, however well that is hidden", () => {
  const levels = Array.from({ length: 30 }, (_, i) => `r${i} = "${i}" / "-" r${i + 1}\n`);
  assert.equal(distinct(abnf(`${levels.join("")}r30 = "!"`), 31).length, 31);
  assert.deepEqual(distinct(abnf(`a = [ "1" ] / "2" / 2"3"`), 4), ["", "1", "2", "33"]);
});

test("samples honor exceptions, also those that leave little or are not regular", () => {
  assert.deepEqual(distinct(ebnf("a ::= [#x0-#x10FFFF] - [^q]")), ["q"]);
  const sparse = ebnf("a ::= [a-z]+ - ([a-z]* - ('needle' | 'pin'))");
  assert.deepEqual(distinct(sparse), ["needle", "pin"]);
  assert.deepEqual(distinct(ebnf("a ::= ('x' | 'y' | 'z')? - ('y' | '')")), ["x", "z"]);
  const many = ebnf("a ::= b b b b b b b b b b b b b b b b\nb ::= [a-d]+ - ([a-d]* 'a' [a-d]*)");
  for (const text of distinct(many)) assert.match(text, /^[b-d]{16,}$/);
  const unbalanced = ebnf("s ::= [()]* - n\nn ::= ('(' n ')')*");
  const reduce = (text: string): string =>
    text.includes("()") ? reduce(text.replace("()", "")) : text;
  for (const text of distinct(unbalanced)) assert.notEqual(reduce(text), "");
});

test("tokens are kept apart, by blanks or by whatever is skipped", () => {
  const text = `s ::= ${"N ".repeat(30)}\n@terminals\nN ::= [0-9]+`;
  for (const sample of distinct(ebnf(text, { skip: " " }))) assert.match(sample, /^( *\d+){30} *$/);
  for (const sample of distinct(ebnf(text, { skip: /,|;/ }))) {
    assert.equal(sample.match(/\d+/g)?.length, 30);
  }
  const signs = `s ::= ${"'<' ".repeat(30)} | '<<'`;
  const lexed = distinct(ebnf(signs, { skip: " ", lexer: true })).filter((each) =>
    each.trim() !== "<<"
  );
  assert(lexed.length > 5 && lexed.every((sample) => !sample.includes("<<")));
  const words = bnf(`<s> ::= "go" "to"`, { skipWhitespace: true });
  assert(distinct(words).every((sample) => /go\s+to/.test(sample)));
});

test("comments are drawn and are closed, but a sample of a token has none", () => {
  const grammar = ebnf("s ::= 'a' N 'b'\n@terminals\nN ::= [0-9]", { skip: /\s|#[^\n]*/ });
  const texts = distinct(grammar, 200);
  assert(texts.some((text) => /#.*\n[^]*b/.test(text)));
  for (const text of texts) assert.match(text.replace(/#[^\n]*|\s/g, ""), /^a\db$/);
  assert.equal(distinct(grammar, 100, { rule: "N" }).join(""), "0123456789");
  const comment: Rule<unknown> = lazy(() => and("{", zeroOrMore(or(comment, "c")), "}"));
  assert(distinct(ebnf("s ::= 'a' 'b'", { skip: comment })).some((text) => text.includes("{{")));
});

test("samples use supplied rules, imports and either case", () => {
  const grammar = abnf(`a = "x" <list> b`, {
    imports: [abnf(`b = "!"`)],
    rules: { list: separated("1", ",", { min: 2 }) },
  });
  const texts = distinct(grammar);
  assert(texts.every((text) => /^x1(,1)+!$/i.test(text)));
  assert(texts[0][0] === "X" && texts.at(-1)![0] === "x");
});

test("bytes are octets, and text has no half of a pair", () => {
  const grammar = abnf("a = %x80-10FFFF / %x20AC");
  const arrays = hasType<Uint8Array[]>()(samples(grammar, 50, { bytes: true }));
  assert(arrays.every((bytes) => bytes.length === 1 && bytes[0] >= 0x80));
  assert.throws(() => samples(abnf("a = %x20AC"), 1, { bytes: true }), /terminal above 255/);
  assert(!distinct(abnf("a = 1*%xD7FF-E000")).some((text) => /\p{Cs}/u.test(text)));
});

test("a rule that derives nothing is an error that says why", () => {
  const cases: [Grammar, RegExp][] = [
    [abnf(`a = "x" a`), /^Cannot draw samples from ABNF at line 1.*"a" derives nothing/],
    [ebnf("a ::= [a-c]+ - [a-z]*"), /"a" derives nothing/],
    [ebnf("a ::= N N\n@terminals\nN ::= [0-9]+"), /"a" seems to derive nothing/],
    [ebnf("a ::= n - n\nn ::= '(' n? ')'"), /"a" seems to derive nothing/],
    [abnf("a = b"), /rule "b" is not defined/],
  ];
  for (const [grammar, message] of cases) {
    assert.throws(() => samples(grammar, 1), { name: "GrammarError", message, rule: "a" });
  }
  assert.deepEqual(distinct(abnf(`a = "1" / b\nb = b "2"`)), ["1"]);
  assert.throws(() => samples(abnf(`a = 9"x"`), 1, { maxLength: 8 }), /nothing shorter than 9/);
});

test("a near miss is one change from a sample, and a rule that takes everything has none", () => {
  const texts = distinct(abnf(`a = %s"ab" 2%x30-39`), 300, { nearMisses: true });
  assert(texts.length > 200 && !texts.some((text) => /^ab\d\d$/.test(text)));
  for (const kind of [/^ab\d$/, /^ab\d{3}$/, /^ab\d[/:]$/, /^Ab\d\d$/, /^ba\d\d$/]) {
    assert(texts.some((text) => kind.test(text)), String(kind));
  }
  const open = ebnf("a ::= c* - (c* ']]>' c*)\nc ::= [#x0-#x10FFFF]");
  assert(distinct(open, 5, { nearMisses: true }).every((text) => text.includes("]]>")));
  const all = abnf("a = *OCTET");
  assert.throws(() => samples(all, 1, { nearMisses: true, bytes: true }), /no near miss/);
});

test("samples() refuses wrong arguments", () => {
  assert.throws(() => samples(SUMS, -1), /count must be a whole number, got -1/);
  assert.throws(() => samples(SUMS, 1, { seed: 0.5 }), RangeError);
  assert.throws(() => samples(SUMS, 1, { maxLength: Infinity }), RangeError);
  assert.throws(() => samples(SUMS, 1, { rule: "trem" }), /did you mean "term"/);
  // @ts-expect-error the count comes before the options
  assert.throws(() => samples(SUMS, { seed: 1 }), /expected a number for count/);
  // @ts-expect-error a rule is an option
  assert.throws(() => samples(SUMS, 1, "term"), /expected an object of options/);
  // @ts-expect-error typed rules run code, which cannot be drawn from
  assert.throws(() => samples(and("a"), 1), /expected a result of abnf/);
});

test("for random grammars, both kinds agree with the language that brute force finds", () => {
  const source = new Random(16);
  const random = (count: number) => source.below(count);
  const seen = { samples: 0, misses: 0, barren: 0 };
  for (let seed = 0; seed < 250; seed++) {
    const rules = randomRules(random, true);
    const text = print(rules, STYLES["W3C EBNF"], random).join("\n");
    const grammar = ebnf(text, { dialect: "w3c" });
    const language = languageOf(rules);
    const known = (each: string) => /^[a"\\-]*$/.test(each);
    let drawn;
    try {
      drawn = distinct(grammar, 8, { seed, maxLength: 3 });
    } catch (error) {
      assert.match((error as Error).message, /derives? nothing/, text);
      assert.deepEqual(language, [], text);
      seen.barren++;
      continue;
    }
    for (const each of drawn.filter(known)) assert(++seen.samples && language.includes(each), text);
    if (language.length > 80) continue;
    for (
      const each of distinct(grammar, 8, { seed, maxLength: 3, nearMisses: true }).filter(known)
    ) {
      assert(++seen.misses && !language.includes(each), text);
    }
  }
  assert(seen.samples > 300 && seen.misses > 300 && seen.barren > 10, JSON.stringify(seen));
});

/** The rule that reaches most, where that is not the first. */
const STARTS: Record<string, string[]> = {
  "grammars/rfc3339.abnf": ["date-time"],
  "grammars/rfc5322.abnf": ["message"],
  "grammars/rfc9110.abnf": ["Accept", "Date", "From", "Via"],
  "specs/go.ebnf": ["SourceFile"],
  "specs/rfc3501.abnf": ["command", "response"],
  "specs/rfc4466.abnf": ["command", "response"],
};

test(
  "the parser of every grammar of the corpus takes its samples, and no near miss",
  needsCorpus,
  () => {
    const random = new Random(1);
    for (const path of PATHS) {
      const grammar = load(path);
      const bytes = path.includes("rfc3629");
      for (const rule of [...STARTS[path] ?? [undefined], random.pick(grammar.rules)]) {
        const { parse } = grammar.parser(rule, { keep: [] });
        for (const nearMisses of [false, true]) {
          for (const sample of samples(grammar, 20, { rule, bytes, nearMisses, seed: 16 })) {
            assert.equal(
              parse(sample).ok,
              !nearMisses,
              `${path} ${rule} ${JSON.stringify(sample)}`,
            );
          }
        }
      }
    }
    assert(PATHS.length >= 17);
  },
);

test("samples of real formats pass judges that know nothing of the grammar", needsCorpus, () => {
  for (const text of samples(load("grammars/rfc8259.abnf"), 300)) JSON.parse(text);
  for (const text of samples(load("grammars/rfc8259.abnf"), 300, { nearMisses: true })) {
    assert.throws(() => JSON.parse(text), SyntaxError, text);
  }
  const decoder = new TextDecoder("utf-8", { fatal: true });
  const utf8 = load("specs/rfc3629.abnf");
  for (const bytes of samples(utf8, 300, { bytes: true })) decoder.decode(bytes);
  for (const bytes of samples(utf8, 300, { bytes: true, nearMisses: true })) {
    assert.throws(() => decoder.decode(bytes), TypeError);
  }
});

test("a few dozen samples use every rule of Turtle and of TOML", needsCorpus, () => {
  for (const path of ["specs/turtle.ebnf", "grammars/toml.abnf"]) {
    const grammar = load(path);
    const { parse } = grammar.parser();
    const used = new Set(
      samples(grammar, 50).flatMap((text) =>
        [...walk(valueOf(parse(text)))].map(({ rule }) => rule)
      ),
    );
    const missed = grammar.rules.filter((rule) => !used.has(rule));
    assert.deepEqual(missed, path.includes("toml") ? ["ALPHA", "DIGIT", "HEXDIG"] : []);
  }
});
