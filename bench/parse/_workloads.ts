/** The parsers and the inputs with which mistakes and scaling are measured. */
import { chunk, lua, options } from "../../examples/lua/grammar.ts";
import { followedBy, oneOf, type Parser, parser, recover } from "../../parse/mod.ts";
import { generateJson } from "./json/input.ts";
import { jsonRule } from "./json/newcomer.ts";
import { generateLua } from "./lua/input.ts";
import { withoutRecovery } from "./lua/without_recovery.ts";

export interface Workload {
  generate(bytes: number): string;
  /** Puts `junk` into the last item of a text. */
  damage(text: string, junk: string): string;
  readonly plain: Parser<unknown>;
  readonly recovering: Parser<unknown>;
}

export const WORKLOADS: Record<"JSON" | "Lua", Workload> = {
  JSON: {
    generate: generateJson,
    damage: (text, junk) => `${text.slice(0, -2)}, ${junk}\n]`,
    plain: parser(jsonRule()),
    recovering: parser(jsonRule((value) => recover(value, followedBy(oneOf(",]}"))))),
  },
  Lua: {
    generate: generateLua,
    damage: (text, junk) => `${text}x = ${junk}\n`,
    plain: parser(withoutRecovery(chunk), options),
    recovering: lua,
  },
};
