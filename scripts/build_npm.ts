/** Builds the npm release in npm/ with dnt, and checks it. It needs JSR. */

// deno-lint-ignore no-import-prefix -- the library has no import map
import { build, emptyDir } from "jsr:@deno/dnt@0.41.0";
import { cpSync, statSync } from "node:fs";
import { join } from "node:path";
import config from "../deno.json" with { type: "json" };
import manifest from "../package.json" with { type: "json" };
import { buildPackage, run } from "./_run.ts";

const { name, version, description, license, engines, sideEffects, optionalDependencies } =
  manifest;

/** Copies the declaration files of one module format from the build in dist/. */
function copyDeclarations(from: string, to: string): void {
  const filter = (path: string): boolean =>
    path.endsWith(".d.ts") || statSync(path).isDirectory() && path !== join(from, "cjs");
  cpSync(from, to, { recursive: true, filter });
}

await buildPackage();
await emptyDir("npm");
await build({
  entryPoints: [
    ...Object.entries(config.exports).map(([name, path]) => ({ name, path })),
    { kind: "bin", name: "xtl-parse", path: "./parse/cli.ts" },
  ],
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
    // dnt adds these for a use of `globalThis` without its ignore comment, or of `Object.hasOwn`.
    const added = [...Deno.readDirSync("npm/esm")].find((file) => file.name.startsWith("_dnt."));
    if (added) throw new Error(`Cannot build the package: dnt added ${added.name}`);
    copyDeclarations("dist", "npm/esm");
    copyDeclarations("dist/cjs", "npm/script");
    for (const file of ["LICENSE", "README.md"]) Deno.copyFileSync(file, `npm/${file}`);
  },
});
await run(Deno.execPath(), "run", "-A", "scripts/smoke.ts", "npm");
