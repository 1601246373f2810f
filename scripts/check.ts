/** Checks format, lint, types, the documentation of every export, and the record of the API. */

import config from "../deno.json" with { type: "json" };
import { install, run } from "./_run.ts";

const deno = (...args: string[]): Promise<void> => run(Deno.execPath(), ...args);
const entries = Object.values(config.exports);

// build_npm.ts imports from JSR, which this check does without.
const scripts = [...Deno.readDirSync("scripts")].map(({ name }) => `scripts/${name}`).filter((
  path,
) => path.endsWith(".ts") && !path.endsWith("build_npm.ts"));

await deno("fmt", "--check");
await deno("lint");
await deno("check", "--quiet", ...entries, "parse/cli.ts", "examples", ...scripts);
// The playground refers to the types of the DOM, which the rest must do without.
await deno("check", "--quiet", "playground");
await install("bench");
await deno("check", "--quiet", "--config", "bench/deno.json", "bench");
await deno("doc", "--lint", ...entries);
await deno("run", "-A", "scripts/api.ts", "--check");
