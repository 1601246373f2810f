import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { setTimeout as delay } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { encode } from "@xtl/xtl/string";
import { isDeno, runScript, scriptCommand } from "../_support.ts";
import { CLI, cli, file, folder, READ_ONLY, records } from "./_cli.ts";

const JSON_GRAMMAR = fileURLToPath(new URL("../../examples/json.abnf", import.meta.url));

function start(args: string[]) {
  const child = spawn(...scriptCommand(CLI, args, READ_ONLY));
  let stderr = "";
  child.stderr.on("data", (chunk) => stderr += chunk);
  return { child, ended: once(child, "close").then(([status]) => ({ status, stderr })) };
}

const PAIR_TEXT = 'pair = key "=" value ; café ::= no BNF\nkey = 1*ALPHA\nvalue = 1*%x21-10FFFF\n';
const PAIR = file("pair.abnf", PAIR_TEXT);
const TREE = 'pair 0..3 "a=é"\n  key 0..1 "a"\n  value 2..3 "é"\n';
const NEST = file("nest.abnf", 'nest = "(" [nest] ")"');

test("xtl-parse prints the tree of standard input, from the first rule", () => {
  assert.deepEqual(cli([PAIR], "a=é"), { status: 0, stdout: TREE, stderr: "" });
});

test("xtl-parse shows a mismatch with a caret, and escapes controls", () => {
  const { status, stdout, stderr } = cli([PAIR, "--text", "ab\x1b[2J"]);
  assert.deepEqual([status, stdout], [1, ""]);
  assert.match(stderr, /^<text>:1:3: Cannot parse input: expected .*\nab\\u001b\[2J\n {2}\^\n$/);
  assert.match(cli([PAIR, "--json"], "a=\x9b\u202e").stdout, /"text":"\\u009b\\u202e"/);
});

test("--rule, --keep and a value that begins with a dash work", () => {
  assert.equal(cli([PAIR, "--rule=VALUE", "--text", "-1"]).stdout, 'value 0..2 "-1"\n');
  assert.equal(cli([PAIR, "--keep", "key,pair"], "a=é").stdout, TREE.replace(/ +value.*\n/, ""));
});

test("BNF is detected whatever the file's name, and may skip whitespace", () => {
  const sum = file("sum.abnf", "// a = b\n<sum> ::= <n> '+' <n>\n<n> := '1'+");
  const args = [sum, "--lines", "--json", "--skip-whitespace", "--token", "n"];
  const verdicts = records(cli(args, " 11 + 1 \n1 1+1").stdout).map((record) => record.ok);
  assert.deepEqual(verdicts, [true, false]);
});

test("imports are known by their stems, and their problems by their files", () => {
  const main = file("main.abnf", "id = <id, see [RFC 2]>");
  const imports = [file("rfc1.abnf", 'id = "1"'), file("rfc2.abnf", 'id = "2"\nbad = nope')]
    .flatMap((path) => ["--import", path]);
  assert.equal(cli([main, ...imports, "-q"], "2").status, 0);
  assert.match(cli([main]).stderr, /main\.abnf: .* --import a grammar that defines "id"/);
  assert.match(cli([main, ...imports, "--rule", "bad"]).stderr, /rfc2\.abnf: .* line 2/);
});

test("--check reports every problem, or those that --rule reaches", () => {
  const faulty = file("faulty.abnf", 'a = bb / <words>\nb = "b"');
  const { status, stdout, stderr } = cli([faulty, "--check"]);
  assert.deepEqual([status, stdout], [2, `${faulty}: 2 rules, 2 problems\n`]);
  assert.match(stderr, /did you mean "b"\?[^]*<words>/);
  const fine = cli([faulty, "--check", "--rule", "b", "--json"]);
  assert.deepEqual([fine.status, JSON.parse(fine.stdout).problems], [0, []]);
});

test("every file is tried, and the gravest outcome is the status", () => {
  const [good, bad] = [file("good.txt", "a=é"), file("bad.txt", "a")];
  assert.deepEqual(cli([PAIR, bad, good, "--quiet"]), { status: 1, stdout: "", stderr: "" });
  const { status, stdout, stderr } = cli([PAIR, join(folder, "none"), folder, bad, good]);
  assert.deepEqual([status, stdout], [2, `${good}:\n${TREE}`]);
  assert.match(stderr, /there is no such file\n.*it is a folder\n.*bad\.txt:1:2:/);
});

test("a wrong call or a bad grammar exits with 2, and --help with 0", () => {
  const calls: [string[], RegExp][] = [
    [[], /no grammar is given/],
    [[PAIR, "--line"], /did you mean "--lines"/],
    [[PAIR, "--rule"], /--rule needs a value/],
    [[PAIR, "--rule", "kye"], /did you mean "key"/],
    [[PAIR, "--max-work", "lots"], /needs a whole number/],
    [[PAIR, "--encoding", "klingon"], /"klingon" is unknown/],
    [[PAIR, "--skip-whitespace"], /is for BNF/],
    [[file("broken.abnf", "a = (")], /broken\.abnf: Cannot load ABNF at line 1/],
  ];
  for (const [args, message] of calls) {
    const { status, stderr } = cli(args);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
  const { status, stdout } = cli(["--help"]);
  assert.deepEqual([status, stdout.slice(0, 16)], [0, "Usage: xtl-parse"]);
});

test("a limit exits with 2 and names its flag, even with --quiet", () => {
  const ambiguous = file("ambiguous.abnf", 'e = e e / "a" / "(" e ")"');
  for (const flag of ["--max-length", "--max-nodes", "--max-size", "--max-work"]) {
    const quiet = flag === "--max-nodes" ? [] : ["--quiet"];
    const { status, stderr } = cli([ambiguous, flag, "2", ...quiet], `${"(a)".repeat(50)}`);
    assert.equal(status, 2, flag);
    assert(stderr.includes(`limit of 2 (raise it with ${flag})`), stderr);
  }
});

test("whitespace that the grammar forbids is a mismatch, with advice", () => {
  const lf = file("lf.abnf", "text = *(ALPHA LF)");
  const crlf = file("crlf.abnf", "text = *(ALPHA CRLF)");
  const cases: [string, string, RegExp][] = [
    [PAIR, "a=b\n", /Hint: the input matches without its final line break; use --lines/],
    [PAIR, "a=b\r\nc=d\r\n", /Hint: .* --lines parses each line/],
    [lf, "a\r\nb\r\n", /Hint: .* end in LF/],
    [crlf, "a\nb\n", /Hint: .* end in CRLF/],
    [PAIR, "a=b \n\n", /Hint: .* without the whitespace at its ends/],
    [PAIR, "", /Hint: the input is empty/],
    [PAIR, "a=\n", /\^\n$/],
  ];
  for (const [grammar, input, advice] of cases) {
    const { status, stderr } = cli([grammar], input);
    assert.equal(status, 1);
    assert.match(stderr, advice);
  }
});

test("a byte-order mark or --encoding says how grammars and input are decoded", () => {
  for (const form of ["utf-8", "utf-16le", "utf-16be"]) {
    const grammar = file("marked.abnf", encode(PAIR_TEXT, form, { bom: true }));
    assert.equal(cli([grammar], encode("a=é", form, { bom: true })).stdout, TREE);
  }
  assert.equal(cli([PAIR, "--encoding", "cp1252"], encode("a=é", "cp1252")).stdout, TREE);
  assert.equal(cli([PAIR, "--encoding", "utf-16be"], encode("a=é", "utf-16be")).stdout, TREE);
  const legacy = file("legacy.abnf", encode(PAIR_TEXT, "cp1252"));
  assert.equal(cli([legacy, "--encoding", "cp1252"], encode("a=é", "utf-16")).stdout, TREE);
});

test("undecodable input gets its line and the flag, after the lines before it", () => {
  const { status, stdout, stderr } = cli([PAIR, "--lines", "--json"], encode("a=b\nc=é\n", "l1"));
  assert.deepEqual([status, records(stdout).length], [2, 1]);
  assert.match(stderr, /^<stdin>:2: Cannot decode utf-8: byte 0xE9 at offset 6 .*\n.*--encoding/);
  assert.match(cli([PAIR], encode("a=b", "utf-16le")).stderr, /try --encoding utf-16le/);
});

test("--lines answers each line as it comes, even if a CRLF is split", async () => {
  const { child, ended } = start([PAIR, "--lines", "--json"]);
  const answer = async (text: string) => {
    child.stdin.write(text);
    const { line, ok, error } = JSON.parse(String(await once(child.stdout, "data")));
    return [line, ok, error?.line];
  };
  assert.deepEqual(await answer("a=b\r"), [1, true, undefined]);
  assert.deepEqual(await answer("\nwrong\nc"), [2, false, 2]);
  assert.deepEqual(await answer("=d\n"), [3, true, undefined]);
  child.stdin.end();
  assert.deepEqual(await ended, { status: 1, stderr: "" });
});

test("a deep tree prints in linear space, as text and as JSON", () => {
  const depth = 30_000;
  const input = "(".repeat(depth) + ")".repeat(depth);
  const { stdout } = cli([NEST], input);
  assert(stdout.length < 200 * depth && stdout.endsWith('29999..30001 "()"\n'));
  const json = cli([NEST, "--json"], input).stdout;
  assert(json.length < 100 * depth);
  let node = JSON.parse(json).tree;
  for (let i = 1; i < depth; i++) node = node.children[0];
  assert.deepEqual(node, { rule: "nest", start: 29999, end: 30001, text: "()", children: [] });
});

test("--json gives a leaf all of its text", () => {
  const value = `"${"😀".repeat(70_000)}`;
  assert.equal(JSON.parse(cli([PAIR, "--json"], `a=${value}`).stdout).tree.children[1].text, value);
});

test("a slow reader gets everything, and one that leaves ends the run quietly", async () => {
  const args = [PAIR, "--lines", file("many.txt", "a=b\n".repeat(20_000))];
  const slow = start(args);
  await once(slow.child.stdout, "readable");
  await delay(100);
  let lines = 0;
  for await (const chunk of slow.child.stdout) lines += String(chunk).split("\n").length - 1;
  assert.deepEqual([lines, await slow.ended], [80_000, { status: 0, stderr: "" }]);

  const brief = start(args);
  await once(brief.child.stdout, "data");
  brief.child.stdout.destroy();
  assert.deepEqual(await brief.ended, { status: 0, stderr: "" });
});

test("a terminal gets color, unless NO_COLOR is set", {
  skip: (process.platform !== "linux" || spawnSync("script", ["-V"]).status !== 0) &&
    "needs script(1) for a terminal",
}, () => {
  const [command, args] = scriptCommand(CLI, [PAIR, "--text", "a=b"], READ_ONLY);
  const line = [command, ...args].map((word) => `'${word}'`).join(" ");
  const colored = (prefix: string) =>
    String(spawnSync("script", ["-qc", `${prefix} ${line}`, "/dev/null"]).stdout).includes("[36m");
  assert.deepEqual([colored("env -u NO_COLOR"), colored("NO_COLOR=1")], [true, false]);
});

test("the example grammar agrees with JSON.parse", () => {
  const texts = String
    .raw`0|-0.5E+3|01|1.|[]|[1,]| { "a" : [ true , null ] } |{"a"}|True|"\u00e9\n"|"\N"|"é😀"|"	"|`
    .split("|");
  const isJson = (text: string) => {
    try {
      return JSON.parse(text) !== undefined;
    } catch {
      return false;
    }
  };
  const { stdout } = cli([JSON_GRAMMAR, "--lines", "--json"], `${texts.join("\n")}\n`);
  assert.deepEqual(records(stdout).map((record) => record.ok), texts.map(isJson));
});

test("the start task shows JSON, or takes the command's arguments", {
  skip: !isDeno && "is a Deno task",
}, () => {
  const script = new URL("../../scripts/start.ts", import.meta.url);
  const run = (...args: string[]) => runScript(script, args, READ_ONLY).stdout;
  assert.match(run(), /^document 0\.\.\d+ .*\n {2}pair /);
  assert.match(run(file("one.json", "[1]\n")), /\n {4}number 1\.\.2 "1"\n$/);
  assert.equal(run(PAIR, "--text", "a=é"), TREE);
});
