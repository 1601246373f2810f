/**
 * Checks a built package in an empty project, on every supported runtime.
 * Usage: deno run -A scripts/smoke.ts TARBALL | FOLDER
 */

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import manifest from "../package.json" with { type: "json" };
import { inTemporaryFolder, outputIn, runIn } from "./_run.ts";
import {
  ARE_THE_TYPES_WRONG,
  BUN,
  NODES,
  OLDEST_DENO,
  PUBLINT,
  runtimePath,
  TSX,
} from "./_tools.ts";

if (Deno.args.length !== 1) {
  throw new Error("Cannot check a package: name its tarball or its folder");
}
const source = resolve(Deno.args[0]);
const consumer = await Deno.readTextFile("tests/package/all_features.ts");

await inTemporaryFolder(async (project) => {
  const write = (name: string, text: string): Promise<void> =>
    Deno.writeTextFile(join(project, name), text);
  const output = (command: string, ...args: string[]): Promise<string> =>
    outputIn(project, command, ...args);
  const tarball = (await Deno.stat(source)).isFile
    ? source
    : join(project, await output("npm", "pack", "--silent", "--ignore-scripts", source));

  await write("package.json", '{ "private": true }');
  await output("npm", "install", tarball, `typescript@${manifest.devDependencies.typescript}`, TSX);

  // Neither Deno's types nor Node's are there, and the package's declarations are checked too.
  for (const folder of createRequire(join(project, "any.js")).resolve.paths("any")!) {
    assert(!existsSync(join(folder, "@types/node")), `${folder} would lend Node's types`);
  }
  for (const name of ["imports.mts", "requires.cts"]) await write(name, consumer);
  await output(
    "npx",
    "tsc",
    "--strict",
    "--target",
    "es2022",
    "--module",
    "node16",
    "imports.mts",
    "requires.cts",
  );

  await write("digits.abnf", "digits = 1*DIGIT\n");
  const binArguments = ["digits.abnf", "--text", "42"];
  const [works, tree] = ["10 features work", 'digits 0..2 "42"'];
  assert.equal(await output("node_modules/.bin/xtl-parse", ...binArguments), tree);
  for (const runtime of NODES) {
    const node = await runtimePath(runtime);
    assert.equal(await output(node, "imports.mjs"), works);
    assert.equal(await output(node, "requires.cjs"), works);
    assert.equal(await output(node, "--no-experimental-require-module", "requires.cjs"), works);
    assert.equal(await output(node, "node_modules/.bin/xtl-parse", ...binArguments), tree);
    assert.equal(await output(node, "node_modules/.bin/tsx", "requires.cts"), works);
    console.log(`ok ${runtime}: import, require, tsx and xtl-parse`);
  }
  const bun = await runtimePath(BUN);
  for (const name of ["imports.mts", "requires.cts"]) assert.equal(await output(bun, name), works);
  assert.equal(await output(bun, "node_modules/.bin/xtl-parse", ...binArguments), tree);
  console.log(`ok ${BUN}: import, require and xtl-parse`);
  assert.equal(await output(await runtimePath(OLDEST_DENO), "run", "-A", "imports.mjs"), works);
  console.log(`ok ${OLDEST_DENO}: import`);

  await runIn(project, "npx", "-y", PUBLINT, "run", "--strict", tarball);
  await runIn(
    project,
    "npx",
    "-y",
    ARE_THE_TYPES_WRONG,
    "--profile",
    "node16",
    "--format",
    "table-flipped",
    tarball,
  );
});
