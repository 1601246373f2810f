import { DynamicLibrary } from "@xtl/xtl/dynamic_library";
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import {
  copyFileSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";
import { candidates } from "../../dynamic_library/_loader/open.ts";
import { hasType, isDeno, runScript } from "../_support.ts";
import { buildFixture } from "./_fixture.ts";

const { test, open, path, folder } = buildFixture();

test("a library opens by path, URL or platform-neutral name", () => {
  const url = pathToFileURL(path);
  for (
    const name of [
      path,
      relative(".", path),
      url,
      url.href,
      join(folder, "fixture"),
      new URL("fixture", url),
    ]
  ) {
    using lib = DynamicLibrary.open(name);
    assert.equal(lib.get("int add(int, int)")(2, 3), 5);
    assert.equal(realpathSync(lib.path), realpathSync(path));
  }
});

test("a neutral name finds a file that has only a versioned name", () => {
  const file = (version: number) => candidates(join(folder, "only"), version, process.platform)[0];
  for (const version of [2, 72]) copyFileSync(path, file(version));
  using exact = DynamicLibrary.open(join(folder, "only"), { version: 72 });
  assert.equal(exact.path, file(72));
  assert.throws(() => DynamicLibrary.open(join(folder, "only"), { version: 3 }), {
    code: "ENOENT",
  });
  if (process.platform !== "linux") return;
  using guessed = DynamicLibrary.open(join(folder, "only"));
  assert.equal(guessed.path, file(2));
});

test("a neutral name follows the conventions of each platform", () => {
  assert.deepEqual(candidates("z", 1, "linux"), ["libz.so.1", "z.so.1"]);
  assert.deepEqual(candidates("z", undefined, "darwin"), ["libz.dylib", "z.dylib"]);
  assert.deepEqual(candidates("z", undefined, "win32"), ["libz.dll", "z.dll"]);
  assert.deepEqual(candidates("m", undefined, "win32"), ["ucrtbase.dll"]);
});

test("a library that is missing, or is no library, is named", () => {
  for (const name of ["xtl_absent", "libxtl_absent.so.1", join(folder, "no such", "file.so")]) {
    assert.throws(() => DynamicLibrary.open(name), {
      code: "ENOENT",
      message: new RegExp(`^Cannot open library "${name}": no such file`),
    });
  }
  const text = join(folder, "text.so");
  writeFileSync(text, "not a library");
  assert.throws(() => DynamicLibrary.open(text), { code: "ENOEXEC", message: /text\.so/ });
  for (const name of ["", "a\0b", new URL("data:,x")]) {
    assert.throws(() => DynamicLibrary.open(name), TypeError);
  }
});

test("a library whose dependency is missing names the dependency", () => {
  const [needed, needy] = ["libneeded.so", "libneedy.so"].map((name) => join(folder, name));
  const source = join(folder, "needy.c");
  copyFileSync(path, needed);
  writeFileSync(source, "int add(int, int); int three(void) { return add(1, 2); }");
  spawnSync("cc", ["-shared", "-fPIC", "-o", needy, source, `-L${folder}`, "-lneeded"]);
  rmSync(needed);
  assert.throws(() => DynamicLibrary.open(needy), {
    code: "ENOEXEC",
    message: /libneeded|libfixture/,
  });
});

test("a missing symbol is named", () => {
  using lib = open();
  assert.deepEqual([lib.has("add"), lib.has("absent"), lib.has("add\0")], [true, false, false]);
  const error = {
    code: "ENOSYM",
    message: `Cannot bind "absent": library "${path}" has no such symbol`,
  };
  assert.throws(() => lib.get("void absent(void)"), error);
  assert.throws(() => lib.getAll(["int counter", "int absent"]), error);
});

test("a table is keyed by the names in C, or by its own", () => {
  using lib = open();
  const list = lib.getAll(["int add(int, int);", "size_t length(const char *);", "int counter;"]);
  assert.deepEqual(Object.keys(list), ["add", "length", "counter"]);
  assert.equal(hasType<bigint>()(list.length("ab")), 2n);
  // @ts-expect-error not in the table
  assert.equal(list.fire, undefined);
  assert.equal(hasType<number>()(lib.getAll({ plus: "int add(int, int)" }).plus(1, 2)), 3);
  // @ts-expect-error a bad entry
  assert.throws(() => lib.getAll(["int counter", "int add(int,"]), { code: "EINVAL" });
  assert.throws(() => lib.getAll(["int counter", "long counter"]), /"counter" is in it twice/);
});

if (isDeno) {
  test("without the FFI permission, the error says what to do", () => {
    const child = new URL("./_child.ts", import.meta.url);
    for (const flags of [[], [`--allow-ffi=${path}`]]) {
      const { stdout } = runScript(child, ["open", path], { denoFlags: ["--no-prompt", ...flags] });
      assert.match(stdout, /^EPERM .*libfixture.*--allow-ffi/);
    }
    assert.equal(
      runScript(child, ["open", path], { denoFlags: ["--allow-ffi"] }).stdout,
      "boolean false\n",
    );
  });
} else {
  const require = createRequire(import.meta.url);
  const built = dirname(dirname(fileURLToPath(import.meta.resolve("@xtl/xtl/dynamic_library"))));

  for (const type of ["module", "commonjs"]) {
    test(`an installed ${type} build finds koffi, or says how to install it`, () => {
      const root = join(folder, type, "node_modules", "xtl");
      for (const feature of ["dynamic_library", "parse", "string", "_internal"]) {
        cpSync(join(built, feature), join(root, feature), { recursive: true });
      }
      writeFileSync(join(root, "package.json"), JSON.stringify({ type }));
      if (type === "commonjs") {
        const ts = require("typescript");
        for (const name of readdirSync(root, { recursive: true, encoding: "utf8" })) {
          if (!name.endsWith(".js")) continue;
          const options = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
          writeFileSync(
            join(root, name),
            ts.transpile(readFileSync(join(root, name), "utf8"), options),
          );
        }
      }
      const main = join(folder, type, "main.cjs");
      writeFileSync(
        main,
        `Error.stackTraceLimit = 0;
        Error.prepareStackTrace = () => "";
        const { DynamicLibrary } = require("xtl/dynamic_library/mod.js");
        console.log(require("xtl/parse/mod.js").parser("a").matches("a"));
        try { console.log(DynamicLibrary.open(process.argv[2]).get("int add(int, int)")(1, 2)); }
        catch (error) { console.log(error.code, error.message); }`,
      );
      const run = () =>
        spawnSync(process.execPath, [main, path], { encoding: "utf8", cwd: folder, env: {} })
          .stdout;
      assert.match(run(), /^true\nENOTSUP .*npm install koffi/);
      // Only the package itself can see it here, as with a strict package manager.
      mkdirSync(join(root, "node_modules"));
      symlinkSync(dirname(require.resolve("koffi")), join(root, "node_modules", "koffi"));
      assert.equal(run(), "true\n3\n");
    });
  }
}
