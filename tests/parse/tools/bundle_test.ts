import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { isDeno } from "../../_support.ts";
import { file } from "../_cli.ts";

/** The folders of private code of which a bundle of one export holds anything. */
function foldersIn(name: string) {
  const entry = file("entry.ts", `export { ${name} } from "${resolve("parse/mod.ts")}";`);
  const { stdout, stderr, status } = spawnSync(process.execPath, ["bundle", "--quiet", entry], {
    encoding: "utf8",
    timeout: 120_000,
  });
  assert.equal(status, 0, stderr);
  return ["_diagram", "_samples"].filter((folder) => stdout.includes(`parse/${folder}/`));
}

test("a bundle holds diagrams and samples only if it uses them", {
  skip: !isDeno && "needs deno bundle",
}, () => {
  assert.deepEqual(["parser, abnf", "diagram", "samples"].map(foldersIn), [
    [],
    ["_diagram"],
    ["_samples"],
  ]);
});
