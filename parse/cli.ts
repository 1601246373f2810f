/**
 * The `xtl-parse` command, which parses files with an ABNF, BNF or EBNF grammar. It needs
 * permission to read them, and no other. `--help` lists its options.
 *
 * @module
 */

import { main } from "./_cli/main.ts";

// It never rejects, and a top-level await would rule out a CommonJS build.
void main();
