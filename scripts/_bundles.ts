/** Checks that a bundle holds only what is used, and works in a browser. */

import assert from "node:assert/strict";
import { join } from "node:path";
import { Chromium, serveFiles } from "./_chromium.ts";
import { outputIn } from "./_run.ts";
import { ESBUILD } from "./_tools.ts";

const MAX_CALLBACK_BYTES = 4000;

const POLICY = "default-src 'none'; script-src 'self'";
const ISOLATED = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};
/** The headers of each kind of page. */
const PAGES: Record<string, Record<string, string>> = {
  "isolated": ISOLATED,
  "isolated, with a strict policy": { ...ISOLATED, "content-security-policy": POLICY },
  "not isolated, with Trusted Types": {
    "content-security-policy": `${POLICY}; require-trusted-types-for 'script'`,
  },
};

async function checkInChromium(code: string): Promise<void> {
  const files = { "/": '<script src="bundle.js"></script>', "/bundle.js": code };
  await using browser = await Chromium.start();
  for (const [name, headers] of Object.entries(PAGES)) {
    await using site = await serveFiles(files, headers);
    const page = await browser.open(site.url);
    const strict = "content-security-policy" in headers;
    assert.equal(await page.evaluate("crossOriginIsolated"), name.startsWith("isolated"));
    assert.deepEqual(await page.evaluate(`findBroken(${strict})`), [], name);
    // The library asks once whether it may generate code, which a policy reports.
    assert(page.problems.length <= Number(strict), page.problems.join("\n"));
    console.log(`ok Chromium: ${name}`);
  }
}

/** `project` has the package installed. */
export async function checkBundles(project: string): Promise<void> {
  const bundle = async (source: string, ...options: string[]): Promise<string> => {
    await Deno.writeTextFile(join(project, "entry.ts"), source);
    const flags = [
      "--bundle",
      "--minify",
      "--platform=browser",
      ...options,
      "--outfile=bundle.js",
      "--log-level=warning",
    ];
    await outputIn(project, "npx", "-y", ESBUILD, "entry.ts", ...flags);
    return await Deno.readTextFile(join(project, "bundle.js"));
  };

  for (const from of ["@xtl/xtl/callback", "@xtl/xtl"]) {
    const code = await bundle(`export { Callback } from "${from}";`, "--format=esm");
    assert(code.length < MAX_CALLBACK_BYTES, `Callback from ${from} takes ${code.length} bytes`);
    assert.doesNotMatch(code, /ParseError/);
    console.log(`ok Callback from ${from}: ${code.length} bytes`);
  }

  const consumer = await Deno.readTextFile("tests/package/browser_features.ts");
  await checkInChromium(await bundle(consumer, "--format=iife", "--target=es2020"));
}
