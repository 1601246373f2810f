import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { abnf, samples } from "@xtl/xtl/parse";
import { scriptCommand } from "../../_support.ts";
import { CLI, cli, file, READ_ONLY, records } from "../_cli.ts";
import { textsIn } from "./_tracks.ts";

const TEXT = `path = 1*( "/" *char )
char = letter / "%" 2HEXDIG / ":"
letter = ALPHA / %x1F600`;
const PATH = file("path.abnf", TEXT);
const INPUT = ["--text", "/a😀c:d%20/e"];
const FOLDED = `path 0..12 "/a😀c:d%20/e"
  char ×5 1..7 "a😀c:d"
    letter ×3 1..5 "a😀c"
    letter 6..7 "d"
  char 7..10 "%20"
  char 11..12 "e"
    letter 11..12 "e"
`;

test("--diagram prints a page, whose findings name flags and no folder", () => {
  const faulty = file("faulty.abnf", "a = b / <words>\nb = DIGIT");
  const { status, stdout, stderr } = cli([faulty, "--diagram"]);
  assert.deepEqual([status, stderr, textsIn(stdout, "h1")], [0, "", ["faulty.abnf"]]);
  assert.match(textsIn(stdout, "pre")[1], /^faulty\.abnf: Cannot load.*--supply/);
  const part = cli([faulty, "--diagram", "--rule", "b"]).stdout;
  assert.deepEqual(textsIn(part, "h2"), ["b", "DIGIT core rule"]);
});

test("--samples prints what the function gives, as lines or as JSON", () => {
  const grammar = abnf(TEXT);
  const { stdout } = cli([PATH, "--samples", "9", "--seed", "3", "--max-length", "12"]);
  assert.equal(stdout, `${samples(grammar, 9, { seed: 3, maxLength: 12 }).join("\n")}\n`);
  assert.deepEqual(
    records(cli([PATH, "--samples=20", "--near-misses", "--rule", "char", "--json"]).stdout),
    samples(grammar, 20, { rule: "char", nearMisses: true }),
  );
});

test("--samples writes bytes as they are, and warns where a line is no sample", () => {
  const octets = file("octets.abnf", "a = %xFF.0A");
  const [command, args] = scriptCommand(CLI, [octets, "--samples", "2", "--bytes"], READ_ONLY);
  const { stdout, stderr } = spawnSync(command, args, { timeout: 60_000 });
  assert.deepEqual([...stdout], [0xff, 10, 10, 0xff, 10, 10]);
  assert.match(String(stderr), /^Warning: .*--json/);
  assert.deepEqual(cli([octets, "--samples", "1", "--bytes", "--json"]), {
    status: 0,
    stdout: '"ÿ\\n"\n',
    stderr: "",
  });
});

test("a rule with no sample, and flags that would have no effect, exit with 2", () => {
  const calls: [string[], RegExp][] = [
    [[file("barren.abnf", "a = a"), "--samples", "1"], /barren\.abnf: .*derives nothing/],
    [[PATH, "--samples", "1", "--max-length", "0"], /shorter than 1.*raise it with --max-length/],
    [[PATH, "--seed", "1"], /--seed needs --samples/],
    [[PATH, "--samples", "1", "--diagram"], /do not go together/],
    [[PATH, "--diagram", "--json"], /do not go together/],
    [[PATH, "--fold", "--json"], /do not go together/],
    [[PATH, PATH, "--diagram"], /takes one grammar, and no input/],
  ];
  for (const [args, message] of calls) {
    const { status, stderr } = cli(args);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});

test("a piped tree has every node, unless --fold is given", () => {
  assert.equal(cli([PATH, ...INPUT, "--fold"]).stdout, FOLDED);
  assert.equal(cli([PATH, ...INPUT]).stdout.match(/^ {2}char \d/gm)?.length, 7);
});

test("a terminal gets a folded tree, unless --no-fold is given, and no raw control", {
  skip: !(process.platform === "linux" && existsSync("/usr/bin/script")) && "needs script(1)",
}, () => {
  const onTerminal = (...args: string[]) => {
    const line = scriptCommand(CLI, args, READ_ONLY).flat()
      .map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
    return spawnSync("script", ["-qec", line, "/dev/null"], {
      encoding: "utf8",
      env: { ...process.env, NO_COLOR: "1", TERM: "dumb" },
      timeout: 60_000,
    }).stdout.replaceAll("\r\n", "\n");
  };
  assert.equal(onTerminal(PATH, ...INPUT), FOLDED);
  assert.equal(onTerminal(PATH, ...INPUT, "--no-fold"), cli([PATH, ...INPUT]).stdout);
  assert.equal(onTerminal(file("bell.abnf", "a = %x07"), "--samples", "1"), "\\u0007\n");
});
