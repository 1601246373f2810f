/** Builds the npm release in npm/ with dnt, and checks it. It needs JSR. */

// deno-lint-ignore no-import-prefix -- the library has no import map
import { build, emptyDir } from "jsr:@deno/dnt@0.41.0";
import { cpSync, existsSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import config from "../deno.json" with { type: "json" };
import manifest from "../package.json" with { type: "json" };
import { buildPackage, run } from "./_run.ts";

const { name, version, description, license, engines, sideEffects, optionalDependencies } =
  manifest;

const entryPoints = [
  ...Object.entries(config.exports).map(([name, path]) => ({ name, path })),
  { kind: "bin" as const, name: "xtl-parse", path: "./parse/cli.ts" },
];

/** Copies the declaration files of one module format from the build in dist/. */
function copyDeclarations(from: string, to: string): void {
  const filter = (path: string): boolean =>
    path.endsWith(".d.ts") || statSync(path).isDirectory() && path !== join(from, "cjs");
  cpSync(from, to, { recursive: true, filter });
}

/**
 * Whatever the target, and with no option against it, dnt makes each entry point patch the built-in
 * prototypes if the source names the likes of `findLast`. Every supported runtime has those.
 */
function dropPolyfills(folder: string): void {
  rmSync(join(folder, "_dnt.polyfills.js"), { force: true });
  for (const { path } of entryPoints) {
    const file = join(folder, path.replace(/\.ts$/, ".js"));
    const text = Deno.readTextFileSync(file);
    Deno.writeTextFileSync(file, text.replace(/^.*\/_dnt\.polyfills\.js".*\n/m, ""));
  }
}

await buildPackage();
await emptyDir("npm");
await build({
  entryPoints,
  outDir: "npm",
  shims: {},
  test: false,
  // dnt's compiler is older than the source, and makes a declaration that names `AbortSignal` or
  // `URL` depend on Node's types. So it writes only the JavaScript, and ours does the rest.
  typeCheck: false,
  declaration: false,
  skipSourceOutput: true,
  // The source uses no syntax that Node lacks.
  compilerOptions: { target: "Latest" },
  package: { name, version, description, license, engines, sideEffects, optionalDependencies },
  postBuild() {
    for (const folder of ["npm/esm", "npm/script"]) dropPolyfills(folder);
    if (existsSync("npm/esm/_dnt.shims.js")) {
      throw new Error("Cannot build the package: a use of globalThis lacks // dnt-shim-ignore");
    }
    copyDeclarations("dist", "npm/esm");
    copyDeclarations("dist/cjs", "npm/script");
    for (const file of ["LICENSE", "README.md"]) Deno.copyFileSync(file, `npm/${file}`);
  },
});
await run(Deno.execPath(), "run", "-A", "scripts/smoke.ts", "npm");
