// Builds dist/ with npm's tools alone, for `npm pack` and for installs from git.

import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import process from "node:process";

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const compile = (...flags) =>
  execFileSync(process.execPath, [tsc, "-p", "scripts/tsconfig.build.json", ...flags], {
    stdio: "inherit",
  });

/**
 * Lets the declarations in a folder compile for a consumer whose `lib` lacks `Disposable`. The
 * source cannot say so itself, because JSR refuses such directives.
 *
 * @param {string} folder
 */
function referToDisposable(folder) {
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    if (!name.endsWith(".d.ts")) continue;
    const text = readFileSync(join(folder, name), "utf8");
    if (/Disposable|Symbol\.(?:asyncD|d)ispose/.test(text)) {
      writeFileSync(join(folder, name), `/// <reference lib="esnext.disposable" />\n${text}`);
    }
  }
}

rmSync("dist", { recursive: true, force: true });
compile();
// Node itself loads the modules above for `require` too, so that a class exists only once. This
// copy serves other loaders, and gives CommonJS consumers their types.
compile("--module", "commonjs", "--moduleResolution", "bundler", "--outDir", "dist/cjs");
writeFileSync("dist/cjs/package.json", '{ "type": "commonjs" }\n');
referToDisposable("dist");
const { bin: bins, exports } = JSON.parse(readFileSync("package.json", "utf8"));
// Under a loader such as tsx, Node 20 gives CommonJS a lesser `require`, which cannot link a module.
// So `require` reaches the modules through a file that makes a whole one.
const BRIDGE = `module.exports = require.cache
  ? require("./mod.js")
  : require("node:module").createRequire(__filename)("./mod.js");
`;
for (const { require } of Object.values(exports)) writeFileSync(require["module-sync"], BRIDGE);
// The source has no such line, because dnt adds its own.
for (const bin of Object.values(bins)) {
  writeFileSync(bin, `#!/usr/bin/env node\n${readFileSync(bin, "utf8")}`);
  chmodSync(bin, 0o755);
}
