import { here, LocatedError, SourceLocation } from "@xtl/xtl/source_location";
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { hasType, isDeno } from "../_support.ts";

/** Checks that this file has `code` at the location. On Deno, the file is the TypeScript source. */
function pointsAt(location: SourceLocation | undefined, code: string) {
  assert.equal(location?.file, fileURLToPath(import.meta.url));
  const line = readFileSync(location.file, "utf8").split("\n")[location.line - 1];
  assert.equal(line.slice(location.column - 1).slice(0, code.length), code);
}

function withSettings(settings: object, action: () => void) {
  const saved = Object.getOwnPropertyDescriptors(Error);
  Object.assign(Error, settings);
  try {
    const before = Object.getOwnPropertyDescriptors(Error);
    action();
    assert.deepEqual(Object.getOwnPropertyDescriptors(Error), before);
  } finally {
    Reflect.deleteProperty(Error, "prepareStackTrace");
    Object.defineProperties(Error, saved);
  }
}

test("here() gives the position and function of its caller", () => {
  class Server {
    made: SourceLocation;
    constructor() {
      this.made = here();
    }
    start() {
      return hasType<SourceLocation>()(here());
    }
  }
  pointsAt(new Server().start(), "here());");
  assert.equal(new Server().start().functionName, "Server.start");
  assert.equal(new Server().made.functionName, "Server");
  assert.equal((() => here())().functionName, undefined);
});

test("here(depth) looks further up, past built-in functions", () => {
  const inner = () => hasType<SourceLocation | undefined>()(here(1));
  pointsAt(inner(), "inner()");
  pointsAt([0].map(inner)[0], "map(inner)");
  const dive = (n: number): SourceLocation | undefined => n > 0 ? dive(n - 1) : here(31);
  pointsAt(dive(30), "dive(30)");
  assert.equal(here(2 ** 40), undefined);
  for (const depth of [-1, 0.5, NaN]) assert.throws(() => here(depth), RangeError);
});

test("here() follows await", async () => {
  async function inner() {
    await null;
    return [here(), here(1)];
  }
  async function outer() {
    return await inner();
  }
  const found = await outer();
  pointsAt(found[0], "here(),");
  assert.deepEqual(found.map((location) => location?.functionName), ["inner", "outer"]);
});

test("changed stack settings neither matter nor change", () => {
  for (
    const settings of [
      {},
      { stackTraceLimit: 0 },
      { stackTraceLimit: undefined },
      { prepareStackTrace: () => [] },
      { prepareStackTrace: () => "hidden" },
      { prepareStackTrace: (_: Error, sites: object[]) => ["Error", ...sites].join("\n    at ") },
    ]
  ) {
    withSettings(settings, () => {
      pointsAt(here(), "here()");
      pointsAt(new LocatedError().location, "new LocatedError");
    });
  }
});

test("a real path may hold spaces, parentheses and other signs", async () => {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "xtl-")));
  try {
    for (const name of ["a (b) c", "é 100%", "a#b", "a%20b"]) {
      mkdirSync(join(root, name));
      const file = join(root, name, "m (1).mjs");
      writeFileSync(file, "export const f = (h) => [h(), (() => h())()];");
      const { f } = await import(pathToFileURL(file).href);
      assert.deepEqual(f(here).map(String), [`${file}:1:26`, `${file}:1:38`]);
    }
  } finally {
    rmSync(root, { recursive: true });
  }
});

test("drive letters, shares, URLs and odd names are read", () => {
  const windows = "C:\\Program Files (x86)\\a.ts";
  for (
    const [frame, file, functionName] of [
      [`f (${windows}:3:4)`, windows, "f"],
      [`${windows}:3:4`, windows],
      [
        `async file:///C:/${isDeno ? "Program Files " : "Program%20Files%20"}(x86)/a.ts?v=1:3:4`,
        windows,
      ],
      ["file://host/share/a.ts:3:4", "\\\\host\\share\\a.ts"],
      [
        "async A.b [as c] (https://example.com:8/a%20b.ts:3:4)",
        "https://example.com:8/a%20b.ts",
        "A.b",
      ],
      ["odd (name) (/a (b)/c.ts:3:4)", "/a (b)/c.ts", "odd (name)"],
      ["eval (eval at f (/a.ts:1:2), <anonymous>:3:4)", "<anonymous>", "eval"],
    ]
  ) {
    withSettings({ prepareStackTrace: () => `Error\n    at ${frame}` }, () => {
      assert.deepEqual({ ...here() }, { file, line: 3, column: 4, functionName });
    });
  }
});

test("locations compare, sort, print and survive JSON", () => {
  const at = (file: string, line: number, column: number) =>
    new SourceLocation({ file, line, column });
  const sorted = [at("a", 2, 9), at("a", 2, 10), at("a", 10, 1), at("b", 1, 1)];
  assert.deepEqual([...sorted].reverse().sort(SourceLocation.compare), sorted);
  assert.ok(sorted[0].equals(at("a", 2, 9)) && !sorted[0].equals(sorted[1]));
  assert.deepEqual([`${sorted[0]}`, inspect(sorted[0])], ["a:2:9", "a:2:9"]);
  const json = '{"file":"a","line":2,"column":9,"functionName":"f"}';
  assert.equal(JSON.stringify(new SourceLocation(JSON.parse(json))), json);
  assert.throws(() => at("a", -1, 1), RangeError);
  // @ts-expect-error A location is immutable.
  assert.throws(() => sorted[0].line = 1, TypeError);
});

test("an error carries where it was raised, through subclasses and throwIf()", () => {
  class Plain extends LocatedError {}
  class Status extends Plain {
    seen = this.location;
    constructor(readonly status: number) {
      super(`Status ${status}`, { cause: "why" });
    }
  }
  pointsAt(new Plain("x").location, "new Plain");
  pointsAt(new Status(1).location, "new Status");
  Status.throwIf(false, 404);
  assert.throws(() => Status.throwIf(true, 404), (error) => {
    assert.ok(error instanceof Status);
    pointsAt(error.seen, "throwIf(true, 404)");
    assert.deepEqual([error.name, error.status, error.cause], ["LocatedError", 404, "why"]);
    assert.doesNotMatch(error.stack!, /located_error/);
    return true;
  });
  pointsAt(new Status(2).location, "new Status(2)");
  // @ts-expect-error The arguments are those of the constructor.
  Status.throwIf(false, "404");
});

test("the frames of Bun, Firefox and Safari are read", () => {
  const file = "https://example.com/@scope/a.js";
  for (
    const [stack, functionName] of [
      [`Error\n    at map (native:1:11)\n    at f (${file}:3:4)`, "f"],
      [`map@[native code]\nf@${file}:3:4`, "f"],
      [`async*f/<@${file}:3:4`],
      [`module code@${file}:3:4`],
    ]
  ) {
    withSettings({ prepareStackTrace: () => stack }, () => {
      assert.deepEqual({ ...here() }, { file, line: 3, column: 4, functionName });
    });
  }
});
