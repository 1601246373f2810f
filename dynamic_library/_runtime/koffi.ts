/** Finds koffi, the optional package behind native calls on Node. */

import { hasBuiltIns } from "../../_internal/runtime.ts";
import { DynamicLibraryError } from "../errors.ts";
import type { Native } from "./backend.ts";

// The parts of koffi's API that are used, so that the package builds without it.
export type KoffiType = string | object;
export type KoffiFunction = Native & { async: Native };
export interface KoffiLibrary {
  func(name: string, result: KoffiType, parameters: KoffiType[]): KoffiFunction;
  symbol(name: string): bigint;
  unload(): void;
}
export interface Koffi {
  readonly version: string;
  config(settings?: object): { async_stack_size: number; max_async_calls: number };
  load(path: string, options: { lazy: boolean }): KoffiLibrary;
  struct(members: Record<string, KoffiType>): KoffiType;
  proto(result: KoffiType, parameters: KoffiType[]): KoffiType;
  pointer(type: KoffiType): KoffiType;
  sizeof(type: KoffiType): number;
  register(receive: Native, type: KoffiType): bigint;
  unregister(address: bigint): void;
  address(view: ArrayBufferView): bigint;
  view(address: bigint, length: number): ArrayBuffer;
  encode(into: Uint8Array, type: KoffiType, value: unknown): void;
  decode:
    & ((from: unknown, type: KoffiType) => unknown)
    & { string(address: unknown): string }
    & Record<string, (address: unknown) => number | bigint>;
}

export function loadKoffi(action: string): Koffi {
  const refuse = (state: string, cause?: unknown) =>
    new DynamicLibraryError("ENOTSUP", `Cannot ${action}: ${state}`, { cause });
  if (!hasBuiltIns()) {
    throw refuse("native calls need Deno, or Node 20.19 or later");
  }
  const advice = `run "npm install koffi@3"`;
  let koffi: Koffi;
  try {
    koffi = process.getBuiltinModule("node:module").createRequire(thisFile())("koffi");
  } catch (cause) {
    throw refuse(`Node needs the package "koffi", which did not load; ${advice}`, cause);
  }
  if (!koffi.decode.string) throw refuse(`koffi ${koffi.version} is too old; ${advice}`);
  return koffi;
}

/**
 * The path or URL of this module. `import.meta` is a syntax error in CommonJS and `require` is
 * absent from a module, but the stack names the file in both. A new context has an `Error` of its
 * own, so the program's settings neither matter nor change.
 */
function thisFile(): string {
  const vm = process.getBuiltinModule("node:vm");
  const Fresh: ErrorConstructor = vm.runInNewContext("Error");
  Fresh.stackTraceLimit = 1;
  Fresh.prepareStackTrace = (_, [site]) => site.getFileName();
  return new Fresh().stack!;
}
