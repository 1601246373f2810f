/**
 * Lets a script end while a thread of C's is calling back. A runtime that takes itself apart under
 * such a call crashes. `process.exit` takes nothing apart, so the script then ends that way, after
 * the program's own listeners have run.
 */

import { isDeno } from "../../_internal/runtime.ts";
import type { Handle } from "../_loader/posix.ts";

// The parts of Deno's API that are used, so that the package builds without Deno's types.
declare const Deno: { test: () => void; exitCode: number };
declare function addEventListener(type: string, listener: () => void): void;
declare function removeEventListener(type: string, listener: () => void): void;

/** The loaded libraries that were given a lasting callback. */
let watched: Set<Handle> | undefined;

export function guardEnding(handle: Handle): void {
  if (!watched) listen();
  for (const each of watched ??= new Set()) if (!each.loaded) watched.delete(each);
  watched.add(handle);
}

function listen(): void {
  if (!process.getBuiltinModule("node:worker_threads").isMainThread) return;
  const leave = () => {
    if (![...watched!].some((handle) => handle.hasThreads())) return;
    process.exit(isDeno ? Deno.exitCode : process.exitCode);
  };
  // The listener is added again at the last moment, so that it is the last to run.
  if (!isDeno) process.on("beforeExit", () => process.off("exit", leave).on("exit", leave));
  // Under `deno test`, where this function has its own name, an exit could end the whole run.
  else if (Deno.test.name !== "test") {
    addEventListener("beforeunload", () => {
      removeEventListener("unload", leave);
      addEventListener("unload", leave);
    });
  }
}
