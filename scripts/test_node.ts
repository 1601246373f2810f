/** Runs the test suite on Node, against the built package. Arguments filter the files by path. */

import { mirrorForNode } from "./_for_node.ts";
import { run } from "./_run.ts";

const tests = (await mirrorForNode(["tests", "examples", "scripts/_chromium.ts"], ".build"))
  .filter((path) => path.endsWith("_test.js"))
  .filter((path) => Deno.args.length === 0 || Deno.args.some((part) => path.includes(part)));
if (tests.length === 0) throw new Error("Cannot run the tests on Node: no file matches");
// Some tests have Node talk to Deno.
Deno.env.set("XTL_DENO", Deno.execPath());
await run("node", "--test", "--test-reporter=spec", ...tests);
