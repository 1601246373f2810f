/** Checks every way of getting the library, but for dnt's build. Installing from git takes HEAD. */

import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { checkBundles } from "./_bundles.ts";
import { install, inTemporaryFolder, outputIn, run } from "./_run.ts";
import { checkTestRunners } from "./_test_runners.ts";
import { OLDEST_DENO, runtimePath } from "./_tools.ts";

const deno = Deno.execPath();
await run(deno, "publish", "--dry-run", "--allow-dirty", "--quiet");
console.log("ok deno publish --dry-run");

Deno.env.set("XTL_URL_DENO", await runtimePath(OLDEST_DENO));
await run(deno, "test", "-A", "tests/package/url_test.ts");

await install(".");
await inTemporaryFolder(async (folder) => {
  const tarball = await outputIn(".", "npm", "pack", "--silent", "--pack-destination", folder);
  await run(deno, "run", "-A", "scripts/smoke.ts", join(folder, tarball));
});

await inTemporaryFolder(async (project) => {
  await Deno.writeTextFile(join(project, "package.json"), '{ "private": true }');
  await outputIn(project, "npm", "install", `git+${pathToFileURL(Deno.cwd())}`);
  assert.equal(
    await outputIn(project, "node", "-p", 'require("@xtl/xtl").UniqueId.v4().version'),
    "4",
  );
  console.log("ok npm install from git");
  await checkBundles(project);
  await checkTestRunners(project);
});
