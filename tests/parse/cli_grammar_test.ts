import assert from "node:assert/strict";
import { test } from "node:test";
import { cli, file, records } from "./_cli.ts";

/** Whether each of some texts matches. */
function verdicts(args: string[], ...texts: string[]) {
  const { stdout, stderr } = cli([...args, "--json", ...texts.flatMap((text) => ["--text", text])]);
  assert.equal(stderr, "");
  return records(stdout).map((record) => record.ok);
}

test("the notation is detected, and what was BNF or ABNF stays that", () => {
  const texts = {
    abnf: 's = "a" ;\nt = "b" ;',
    bnf: 'root ::= [t] "\\n"\nt ::= "b"',
    w3c: "# SPARQL\ns ::= [a-z]",
    iso: 's = "a" | "b";',
    wirth: 's = "a" "b".',
    gbnf: "root ::= [a-z]",
  };
  for (const [notation, text] of Object.entries(texts)) {
    assert.equal(JSON.parse(cli(["-", "--check", "--json"], text).stdout).notation, notation);
  }
  // Another notation would read these quietly.
  for (
    const text of ['E ::= E + T | T\nT ::= "x"', 'E ::= E - T | T\nT ::= "x"', 's ::= "\\x41"']
  ) {
    assert.equal(cli(["-", "--check"], text).status, 2, text);
  }
});

test("--notation tells the notation, and so does the name of a GBNF file", () => {
  const text = 'x ::= "x"\nroot ::= [x] x';
  assert.deepEqual(verdicts([file("x.txt", text)], "x", "xx"), [true, false]);
  const plain = file("x.gbnf", 'x ::= "x"\nroot ::= x x');
  assert.deepEqual(verdicts([plain], "x", "xx"), [false, true]);
  assert.deepEqual(verdicts([plain, "--notation", "w3c"], "x", "xx"), [true, false]);
  const { stderr } = cli(["-", "--check", "--notation", "abnf"], "[1] s ::= 'a'");
  assert.match(stderr, /reads as W3C EBNF, so load it with --notation w3c\n/);
});

test("--skip, --token, --caseless and --supply run a grammar over tokens", () => {
  const grammar = file(
    "set.ebnf",
    `s = "set" name "a" tail. name = "x" {letter}. tail = /* a = b */.`,
  );
  const common = [grammar, "--token", "name", "--supply", "letter=\\p{L}", "--supply", "<a = b>=;"];
  const args = [...common, "--skip-whitespace", "--skip", "#.*", "--caseless", "set"];
  assert.deepEqual(verdicts(args, "SET xé #c\n a ;", "set x é a;", "set x A;"), [
    true,
    false,
    false,
  ]);
  assert.deepEqual(verdicts([...common, "--skip", " ", "--ignore-case"], "set x A;"), [true]);
  assert.match(cli([grammar, "--supply", "letter=a"]).stderr, /<a = b> .* --supply RULE=REGEXP/);
});

test("--extract, --extend and --print take whole documents as one language", () => {
  const base = file(
    "rfc1.txt",
    'Title\n\n   cmd = "F " att\n   att = "a" /\n         "b"\n   x = y + z\n',
  );
  const extension = file("rfc2.txt", 'Title\n\n   att =/ "c"\n\nThe end.');
  const args = [extension, "--extend", base, "--extract"];
  assert.deepEqual(verdicts(args, "F c", "F d"), [true, false]);
  const { status, stdout, stderr } = cli([...args, "--print"]);
  assert.deepEqual([status, stdout], [2, 'cmd = "F " att\natt = "a" /\n      "b"\natt =/ "c"\n']);
  assert.match(stderr, /^.*rfc1\.txt: .* line 6.*rule "x" cannot be read/);
  assert.deepEqual(
    records(cli([...args, "--print", "--json", "--rule", "att"]).stdout).map((
      r,
    ) => [r.source, r.line]),
    [[base, 4], [extension, 3]],
  );
  assert.match(cli([base]).stderr, /--extract finds the rules/);
});

test("older spellings get the name of --legacy, which loads them", () => {
  const old = file("old.txt", 's := 1*"a" | <">');
  assert.match(cli([old]).stderr, /load it with --legacy\n/);
  assert.deepEqual(verdicts([old, "--legacy"], "aa", '"', "b"), [true, true, false]);
});

test("a doubtful reading is a warning, which changes no status", () => {
  const grammar = file("doubt.bnf", '<s> ::= | "a"\n<t> ::= "t"');
  const parsed = cli([grammar, "-q"], "a");
  assert.equal(parsed.status, 0);
  assert.match(parsed.stderr, /^.*doubt\.bnf: Warning: Doubtful BNF at line 1, .* an alternative/);
  assert.equal(cli([grammar, "-q", "--rule", "t"], "t").stderr, "");
  const checked = cli([grammar, "--check"]);
  assert.deepEqual([checked.status, checked.stderr], [0, parsed.stderr]);
  assert.match(checked.stdout, /2 rules, no problems, 1 warning\n$/);
  const imported = ["--import", file("base.abnf", 'cmd = att\natt = "a"'), "--rule", "cmd"];
  assert.match(cli([file("adds.abnf", 'att =/ "b"'), ...imported], "b").stderr, /--extend makes/);
});

test("a mismatch says which start rule was used when none was named", () => {
  const grammar = file("two.abnf", 'one = "1"\ntwo = "2"');
  assert.match(cli([grammar], "2").stderr, /found "2" \(from rule "one"; --rule names another\)\n/);
  assert.equal(JSON.parse(cli([grammar, "--json"], "2").stdout).error.rule, "one");
  assert.doesNotMatch(cli([grammar, "--rule", "one"], "2").stderr, /from rule/);
});

test("--bytes parses octets, and text that would match as bytes is told so", () => {
  const grammar = file("octets.abnf", "s = 1*(%x00 / %x61 / %x80-FF)");
  assert.equal(cli([grammar, "--bytes", "--text", "a€"]).stdout, 's 0..4 "a€"\n');
  const raw = Uint8Array.of(0xff, 0xfe, 0, 0x0d, 0x0a, 0x20, 0xc3, 0xa0, 0x20, 0x0a, 0x62);
  const lines = records(cli([grammar, "--bytes", "--lines", "--trim", "--json"], raw).stdout);
  assert.deepEqual(lines.map(({ tree }) => tree?.end), [3, 2, undefined]);
  assert.match(cli([grammar], "€").stderr, /Hint: .* as UTF-8 bytes; give --bytes\n$/);
  assert.match(cli([file("euro.abnf", "s = %x20AC"), "--bytes"], "€").stderr, /leave out --bytes/);
});

test("--skip-blank and --trim take lists as people save them, and errors keep their place", () => {
  const grammar = file("word.abnf", "word = 1*ALPHA");
  const args = [grammar, "--lines", "--skip-blank", "--trim", "--json"];
  const found = records(cli(args, "a \r\n\r\n \t\r\n\xa0 b1\r\n").stdout);
  assert.deepEqual(found.map(({ line, error }) => [line, error?.column]), [[1, undefined], [4, 4]]);
  assert.equal(cli([grammar, "--lines", "--skip-blank", "-q"], "a\n\n b").status, 1);
  assert.equal(cli([grammar, "--trim", "-q"], "a\n").status, 0);
  assert.match(cli([grammar, "--trim"], "\n\n  a1\n").stderr, /^<stdin>:3:4:/);
});

test("flags that cannot be honoured are a wrong call", () => {
  const grammar = file("a.abnf", 'a = "a"');
  const calls: [string[], RegExp][] = [
    [["--notation", "yacc"], /"yacc" is unknown; it may be abnf, /],
    [["--notation", "bnf", "--legacy"], /--legacy is for ABNF/],
    [["--ignore-case"], /--ignore-case is for EBNF/],
    [["--token", "a"], /--token needs --skip-whitespace/],
    [["--skip", "("], /--skip needs a RegExp/],
    [["--supply", "a"], /--supply needs a rule and a RegExp/],
    [["--skip-blank"], /needs --lines/],
    [["--bytes", "--encoding", "l1"], /do not go together/],
  ];
  for (const [args, message] of calls) {
    const { status, stderr } = cli([grammar, ...args]);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});

test("a faulty grammar is reported in the notation that reads farthest", () => {
  for (const first of ["s ::= [a-z]+", "s ::= t* t"]) {
    const { stderr } = cli(["-", "--check"], `${first}\nt ::= #x20 'b`);
    assert.match(stderr, /W3C EBNF at line 2.*the string is not closed/);
  }
});
