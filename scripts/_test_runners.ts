/** Checks the package inside the tools with which users run their own tests. */

import { join } from "node:path";
import { outputIn } from "./_run.ts";
import { BUN, runtimePath, TEST_RUNNERS } from "./_tools.ts";

/** `project` has the package installed. */
export async function checkTestRunners(project: string): Promise<void> {
  await outputIn(project, "npm", "install", "--no-save", "--ignore-scripts", ...TEST_RUNNERS);
  await Deno.copyFile("tests/package/runner_checks.cjs", join(project, "checks.test.cjs"));
  const commands = [
    ["npx", "jest"],
    ["npx", "jest", "--env=jsdom"],
    ["npx", "vitest", "run", "--globals"],
    ["npx", "vitest", "run", "--globals", "--environment=jsdom"],
    [await runtimePath(BUN), "test"],
  ];
  for (const [command, ...args] of commands) await outputIn(project, command, ...args);
  console.log("ok Jest and Vitest, each also under jsdom, and bun test");
}
