/** The `parse` suite: three languages, so that tuning for one grammar does not pass for speed. */
import { keptAlive } from "./_kept_alive.ts";
import { WORKLOADS } from "./_workloads.ts";
import * as expression from "./expression/mod.ts";
import * as json from "./json/mod.ts";
import * as lua from "./lua/mod.ts";
import * as mistakes from "./mistakes.ts";
import * as scaling from "./scaling.ts";

export async function run(): Promise<void> {
  for (const { generate, plain } of Object.values(WORKLOADS)) {
    keptAlive.push(plain.parse(generate(20_000)));
  }
  for (const part of [json, lua, expression, mistakes, scaling]) await part.run();
}
