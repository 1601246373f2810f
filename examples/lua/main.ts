/** Prints the tree of a Lua file, or its errors. Try: deno run -R examples/lua/main.ts FILE */

import { readFileSync } from "node:fs";
import process from "node:process";
import { formatTree } from "../../parse/mod.ts";
import { lua } from "./grammar.ts";
import { checkScopes } from "./scopes.ts";

const [path] = process.argv.slice(2);
const source = path === undefined ? 'print("sum", 1 + 2 * 3)' : readFileSync(path, "utf8");
const result = lua.parse(source);
const errors = result.ok ? checkScopes(result.value, source) : result.errors;
for (const error of errors) console.error(`${path}: ${error.message}`);
if (result.ok && errors.length === 0) console.log(formatTree(result.value));
else process.exitCode = 1;
