/** Chooses the runtime. */

import { isDeno } from "../../_internal/runtime.ts";
import { DynamicLibraryError } from "../errors.ts";
import type { Backend } from "./backend.ts";
import { denoBackend } from "./deno.ts";
import { nodeBackend } from "./node.ts";

let chosen: Backend | undefined;

/** Throws, naming the action, if this process cannot make native calls. */
export function backendFor(action: string): Backend {
  const backend = chosen ??= isDeno ? denoBackend(action) : nodeBackend(action);
  if (!["x64", "arm64", "riscv64", "loong64"].includes(backend.arch)) {
    throw new DynamicLibraryError("ENOTSUP", `Cannot ${action}: ${backend.arch} is not supported`);
  }
  return backend;
}
