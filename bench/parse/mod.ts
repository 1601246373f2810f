/** The `parse` suite: three languages, so that tuning for one grammar does not pass for speed. */
import * as expression from "./expression/mod.ts";
import * as json from "./json/mod.ts";
import * as lua from "./lua/mod.ts";
import * as mistakes from "./mistakes.ts";
import * as scaling from "./scaling.ts";

export async function run(): Promise<void> {
  for (const part of [json, lua, expression, mistakes, scaling]) await part.run();
}
