/** The runtimes and tools that the package is checked with. npx fetches each on first use. */

import { outputIn } from "./_run.ts";

export const NODES: readonly string[] = ["node@20.19.0", "node@26.10.0"];
export const OLDEST_DENO = "deno@2.1.0";
export const BUN = "bun@1.5.0";
export const TSX = "tsx@4.23.16";
export const TEST_RUNNERS: readonly string[] = [
  "jest@30.5.2",
  "jest-environment-jsdom@30.5.2",
  "jsdom@29.1.1",
  "vitest@4.1.12",
];
export const ESBUILD = "esbuild@0.28.2";
export const PUBLINT = "publint@0.3.25";
export const ARE_THE_TYPES_WRONG = "@arethetypeswrong/cli@0.18.5";

/** The executable of a runtime, given as an npm package. */
export function runtimePath(runtime: string): Promise<string> {
  const ask = runtime.startsWith("deno")
    ? ["eval", "console.log(Deno.execPath())"]
    : ["-p", "process.execPath"];
  // From the checkout, npx would look at its package first.
  return outputIn("/", "npx", "-y", runtime, ...ask);
}
