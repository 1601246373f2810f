import { DynamicLibrary, DynamicLibraryError } from "@xtl/xtl/dynamic_library";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

export const TYPES = `
  typedef struct { double x, y; } point;
  typedef struct { float x; int8_t tag; int16_t pair[2]; } small;
  struct mixed {
    char tag; int64_t big; short grid[2][3]; point at; bool flag; char name[5]; const char *note;
  };
  struct node { int value; struct node *next; };
`;

export const PLATFORM = { os: process.platform, arch: process.arch };

type Test = (name: string, body: () => void | Promise<void>) => void;

/** `test`, if nothing is missing. Otherwise each test fails in CI, and is skipped elsewhere. */
export function unless(missing: string | undefined): Test {
  return (name, body) => {
    if (!missing) return void test(name, body);
    test(name, { skip: process.env.CI !== "true" && missing }, () => {
      throw new Error(missing);
    });
  };
}

export function testWith(library: string): Test {
  try {
    DynamicLibrary.open(library).close();
    return unless(undefined);
  } catch (error) {
    if (!(error instanceof DynamicLibraryError) || error.code !== "ENOENT") throw error;
    return unless(`the library "${library}" is not installed`);
  }
}

export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "xtl-native-"));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  // Deno's test runner sends no "exit" event.
  if ("addEventListener" in globalThis) globalThis.addEventListener("unload", remove);
  else process.on("exit", remove);
  return folder;
}

/** Compiles fixture.c. */
export function buildFixture() {
  const folder = temporaryFolder();
  const path = join(folder, process.platform === "darwin" ? "libfixture.dylib" : "libfixture.so");
  const source = fileURLToPath(new URL("./fixture.c", import.meta.url));
  const flags = ["-shared", "-fPIC", "-O1", "-pthread", "-o", path, source];
  const { error, status, stderr } = spawnSync("cc", flags, { encoding: "utf8" });
  if (!error && status !== 0) throw new Error(`Cannot build the fixture: ${stderr}`);
  return {
    folder,
    path,
    test: unless(error && `the compiler "cc" is not installed`),
    open: () => DynamicLibrary.open(path, { types: TYPES }),
  };
}
