/** Makes code that lives outside the package (tests, examples, benchmarks) runnable on Node. */

import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import ts from "typescript";
import { buildPackage } from "./_run.ts";

/** A file, or those below a folder, without hidden folders and installed packages. */
function filesIn(folder: string): string[] {
  if (statSync(folder).isFile()) return [folder];
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
    const path = join(folder, entry.name);
    return entry.isDirectory() ? filesIn(path) : path;
  });
}

function toJavaScript(source: string): string {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
  const { outputText } = ts.transpileModule(source, { compilerOptions });
  // Relative paths stand in imports, and in the URLs of workers and child processes.
  return outputText.replace(/"(\.\.?\/[^"\n]*)\.ts"/g, '"$1.js"');
}

/**
 * Builds the package, and mirrors `folders` into `target` as JavaScript. Links beside them lead
 * relative imports of the library to the built package. Returns the paths written.
 */
export async function mirrorForNode(folders: readonly string[], target: string): Promise<string[]> {
  await buildPackage();
  rmSync(target, { recursive: true, force: true });
  const written = folders.flatMap(filesIn).map((path) => {
    const copy = join(target, path.replace(/\.ts$/, ".js"));
    mkdirSync(dirname(copy), { recursive: true });
    if (path.endsWith(".ts")) writeFileSync(copy, toJavaScript(readFileSync(path, "utf8")));
    else cpSync(path, copy);
    return copy;
  });
  for (const name of readdirSync("dist")) symlinkSync(resolve("dist", name), join(target, name));
  return written;
}
