/** Checks that a bundle holds only what is used, and needs nothing from a runtime. */

import assert from "node:assert/strict";
import { join } from "node:path";
import { outputIn } from "./_run.ts";
import { ESBUILD } from "./_tools.ts";

const MAX_CALLBACK_BYTES = 4000;

/** Runs a script where there is no `process`, no `Buffer` and no code generation. */
const BARE_REALM = `
  const source = require("node:fs").readFileSync(process.argv[1], "utf8");
  const web = { console, TextDecoder, TextEncoder, URL, URLSearchParams, structuredClone };
  require("node:vm").runInNewContext(source, web, { contextCodeGeneration: { strings: false } });`;

/** `project` has the package installed. */
export async function checkBundles(project: string): Promise<void> {
  const bundle = async (source: string, format: string): Promise<string> => {
    await Deno.writeTextFile(join(project, "entry.ts"), source);
    const flags = [
      "--bundle",
      "--minify",
      "--platform=browser",
      `--format=${format}`,
      "--outfile=bundle.js",
      "--log-level=warning",
    ];
    await outputIn(project, "npx", "-y", ESBUILD, "entry.ts", ...flags);
    return await Deno.readTextFile(join(project, "bundle.js"));
  };

  for (const from of ["@xtl/xtl/callback", "@xtl/xtl"]) {
    const code = await bundle(`export { Callback } from "${from}";`, "esm");
    assert(code.length < MAX_CALLBACK_BYTES, `Callback from ${from} takes ${code.length} bytes`);
    assert.doesNotMatch(code, /ParseError/);
    console.log(`ok Callback from ${from}: ${code.length} bytes`);
  }

  await bundle(await Deno.readTextFile("tests/package/browser_features.ts"), "iife");
  for (const args of [["-e", BARE_REALM], ["--disallow-code-generation-from-strings"]]) {
    assert.equal(await outputIn(project, "node", ...args, "bundle.js"), "5 features work");
  }
  console.log("ok the browser bundle, with code generation forbidden");
}
