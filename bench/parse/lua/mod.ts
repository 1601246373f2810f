/** Lua to a tree with spans. */
import luaparse from "luaparse";
import { lua } from "../../../examples/lua/grammar.ts";
import { compare } from "../../harness.ts";
import { byteLength } from "../../input.ts";
import { ratio } from "../../report.ts";
import { keptAlive } from "../_kept_alive.ts";
import { unwrap } from "../_unwrap.ts";
import { generateLua } from "./input.ts";

const OPTIONS = { ranges: true, comments: false, luaVersion: "5.3" };

export async function run(): Promise<void> {
  keptAlive.push(luaparse.parse(generateLua(20_000), OPTIONS));
  const text = generateLua(1e6);
  // The trees differ in form, so the two must agree on where each statement of the file ends.
  const times = await compare({
    title: "Lua to a tree with spans, 1 MB",
    work: { bytes: byteLength(text) },
    contenders: {
      XTL: () => unwrap(lua.parse(text)).value.map(({ end }) => end),
      luaparse: () =>
        luaparse.parse(text, OPTIONS).body.map(({ range }: { range: number[] }) => range[1]),
    },
  });
  ratio("Speed, XTL / luaparse", times.luaparse / times.XTL, { atLeast: 1.5 });
}
