/** Finds the file that a name stands for, and loads it. */

import { kindOf } from "../../_internal/kind_of.ts";
import type { Backend } from "../_runtime/backend.ts";
import { libcOf } from "../_runtime/libc.ts";
import { DynamicLibraryError } from "../errors.ts";
import { type Handle, Loader, type Mode, plainHandle } from "./posix.ts";

/** Without its development package, a library on Linux has only a name such as `libz.so.1`. */
const LAST_GUESSED_VERSION = 9;

let loader: Loader | undefined;

export interface Opened {
  backend: Backend;
  handle: Handle;
  path: string;
}

/** Opens a library, or for `null` the process. */
export function open(
  backend: Backend,
  name: string | URL | null,
  version: number | string | undefined,
  mode: Mode,
): Opened {
  const libc = libcOf(backend);
  if (libc) loader ??= new Loader(libc);
  else if (name === null || mode.global || mode.lazy) {
    const what = name === null ? "the process" : `library "${name}" as global or lazy`;
    throw new DynamicLibraryError("ENOTSUP", `Cannot open ${what}: ${backend.os} has no dlopen`);
  }
  if (name === null) {
    if (version !== undefined) throw new TypeError("Cannot open the process: it has no version");
    return { backend, handle: loader!.process(), path: "(process)" };
  }
  if (kindOf(name) !== "URL" && (typeof name !== "string" || !/^[^\0]+$/.test(name))) {
    throw new TypeError("Cannot open library: expected a name, a path or a URL, without NUL");
  }
  const action = `open library "${name}"`;
  if (version !== undefined && !/^\d+(\.\d+)*$/.test(String(version))) {
    throw new TypeError(`Cannot ${action}: "${version}" is not a version`);
  }
  const text = String(name);
  const isUrl = typeof name !== "string" || /^[a-z]{2,}:\/\//i.test(text);
  if (isUrl && new URL(text).protocol !== "file:") {
    throw new TypeError(`Cannot ${action}: only a "file:" URL can be loaded`);
  }

  // A path must mean the same file when a symbol is bound, whatever the working folder is by then.
  const path = isUrl ? process.getBuiltinModule("node:url").fileURLToPath(text) : text;
  const given = /[\\/]/.test(path) ? backend.absolute(path) : path;
  const paths = candidates(given, version, backend.os);
  const faults: Error[] = [];
  for (const path of paths) {
    try {
      return { backend, handle: loader?.open(path, mode) ?? plainHandle(backend.open(path)), path };
    } catch (error) {
      if (error instanceof DynamicLibraryError) throw error;
      faults.push(error as Error);
    }
  }
  const cause = faults.find((fault, i) => !isAbsent(paths[i], fault.message));
  if (cause) {
    const lazily = mode.lazy ?? backend.loadsLazily ? "" : ", or this one with { lazy: true }";
    const hint = /undefined symbol|symbol not found/i.test(cause.message)
      ? `; open the library that has it with { global: true }${lazily}`
      : "";
    throw new DynamicLibraryError("ENOEXEC", `Cannot ${action}: ${cause.message}${hint}`, {
      cause,
    });
  }
  const tried = paths.slice(0, 3).map((path) => `"${path}"`).join(", ");
  throw new DynamicLibraryError(
    "ENOENT",
    `Cannot ${action}: no such file; tried ${tried}${paths.length > 3 ? " and others" : ""}`,
    { cause: faults[0] },
  );
}

/** The files that a name may stand for, best first. */
export function candidates(
  name: string,
  version: number | string | undefined,
  os: string,
): string[] {
  if (/\.(so(\.\d+)*|dylib|dll)$/i.test(name)) return [name];
  const folder = name.slice(0, Math.max(name.lastIndexOf("/"), name.lastIndexOf("\\")) + 1);
  const stem = name.slice(folder.length);
  const stems = stem.startsWith("lib") ? [stem, `lib${stem}`] : [`lib${stem}`, stem];
  const files = stems.flatMap((base) => {
    if (os === "darwin") {
      return version === undefined ? `${base}.dylib` : `${base}.${version}.dylib`;
    }
    if (os === "win32") {
      return [...version === undefined ? [] : [`${base}-${version}.dll`], `${base}.dll`];
    }
    if (version !== undefined) return `${base}.so.${version}`;
    const guesses = Array.from(
      { length: LAST_GUESSED_VERSION + 1 },
      (_, i) => `${base}.so.${LAST_GUESSED_VERSION - i}`,
    );
    return [`${base}.so`, ...guesses];
  });
  if (os === "win32" && /^(lib)?[cm]$/.test(name)) return ["ucrtbase.dll"];
  return [...folder && version === undefined ? [name] : [], ...files.map((file) => folder + file)];
}

/** Whether the loader misses this very file, and not one that it depends on. */
function isAbsent(path: string, message: string): boolean {
  const named = /([^\s:]+): cannot open shared object/.exec(message)?.[1];
  if (named && !path.endsWith(named)) return false;
  if (/needed by|library not loaded|symbol not found/i.test(message)) return false;
  return /no such file|not be found|not found|not exist/i.test(message) &&
    !/version `/.test(message);
}
