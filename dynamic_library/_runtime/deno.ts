/** Native calls on `Deno.dlopen`. */

import { textOfUtf8 } from "../../_internal/text.ts";
import { DynamicLibraryError } from "../errors.ts";
import type { Backend, Native, Raw, Signature } from "./backend.ts";
import { ACCESS } from "./primitives.ts";

// The parts of Deno's API that are used, so that the package builds without Deno's types.
interface Library {
  readonly symbols: { it?: unknown };
  close(): void;
}
declare const Deno: {
  readonly build: { os: string; arch: string };
  cwd(): string;
  dlopen(path: string, symbols: object): Library;
  UnsafePointer: {
    create(address: bigint): Raw;
    of(view: ArrayBufferView): Raw;
    value(raw: Raw): bigint;
  };
  UnsafePointerView: {
    new (raw: Raw): Record<string, (offset: number) => number | bigint>;
    copyInto(raw: Raw, into: Uint8Array): void;
    getArrayBuffer(raw: Raw, length: number): ArrayBuffer;
    getCString(raw: Raw): string;
  };
  UnsafeFnPointer: new (raw: Raw, signature: object) => { call: Native };
  UnsafeCallback: new (signature: Signature, receive: Native) => { pointer: Raw; close(): void };
};

export function denoBackend(action: string): Backend {
  const { UnsafePointer, UnsafePointerView } = Deno;
  try {
    UnsafePointer.create(1n);
  } catch (cause) {
    throw forbidden(action, cause);
  }
  const bind = (address: bigint, signature: object): Native => {
    const pointer = new Deno.UnsafeFnPointer(UnsafePointer.create(address), signature);
    return (...args) => pointer.call(...args);
  };
  return {
    os: Deno.build.os === "windows" ? "win32" : Deno.build.os,
    arch: Deno.build.arch === "aarch64" ? "arm64" : "x64",
    nestsTrampolines: true,
    prefersBigInt: true,
    loadsLazily: true,
    absolute: (path) => /^([\\/]|[a-z]:)/i.test(path) ? path : `${Deno.cwd()}/${path}`,

    open(path) {
      // Only a symbol named to dlopen gets V8's fast calls, so each has a handle of its own.
      const handles: Library[] = [];
      const load = (symbols: object): Library => {
        try {
          return Deno.dlopen(path, symbols);
        } catch (cause) {
          if ((cause as Error).name !== "NotCapable") throw cause;
          throw forbidden(`open library "${path}"`, cause);
        }
      };
      handles.push(load({}));
      return {
        find(name) {
          let handle;
          try {
            handle = load({ it: { name, type: "pointer" } });
            return UnsafePointer.value(handle.symbols.it);
          } catch (error) {
            if (error instanceof DynamicLibraryError) throw error;
          } finally {
            handle?.close();
          }
        },
        bind(name, signature) {
          const handle = load({ it: { name, ...signature } });
          handles.push(handle);
          return handle.symbols.it as Native;
        },
        close: () => handles.forEach((handle) => handle.close()),
      };
    },

    bind,
    bindAsync: (address, signature) =>
      bind(address, { ...signature, nonblocking: true }) as () => Promise<unknown>,
    trampoline(signature, receive) {
      const callback = new Deno.UnsafeCallback(signature, receive);
      return { address: UnsafePointer.value(callback.pointer), close: () => callback.close() };
    },
    toRaw: (address) => UnsafePointer.create(address),
    fromRaw: (raw) => UnsafePointer.value(raw),
    addressOf: (view) => UnsafePointer.value(UnsafePointer.of(view)),
    loader(primitive) {
      const getter = `get${ACCESS[primitive].array.replace("Array", "")}`;
      return (raw) => new UnsafePointerView(raw)[getter](0);
    },
    read: (address, into) => UnsafePointerView.copyInto(UnsafePointer.create(address), into),
    write(address, from) {
      const raw = UnsafePointer.create(address);
      new Uint8Array(UnsafePointerView.getArrayBuffer(raw, from.length)).set(from);
    },
    view: (address, length) =>
      UnsafePointerView.getArrayBuffer(UnsafePointer.create(address), length),
    readString(raw) {
      try {
        return UnsafePointerView.getCString(raw);
      } catch {
        // Some versions refuse invalid UTF-8, where Node replaces it.
        const view = new UnsafePointerView(raw);
        let length = 0;
        while (view.getUint8(length) !== 0) length++;
        return textOfUtf8(new Uint8Array(UnsafePointerView.getArrayBuffer(raw, length)));
      }
    },
  };
}

function forbidden(action: string, cause: unknown): Error {
  return new DynamicLibraryError(
    "EPERM",
    `Cannot ${action}: Deno has no FFI permission; run it with --allow-ffi, not limited to a path`,
    { cause },
  );
}
