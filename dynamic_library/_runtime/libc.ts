/** The system's C library, for what neither runtime offers: loader flags, threads and `errno`. */

import { DynamicLibraryError } from "../errors.ts";
import type { Backend, Module, Native } from "./backend.ts";
import { encode } from "./utf8.ts";

/** The libraries through which `dlopen` and the rest of libc can be found, by platform. */
const DOORS = ["libdl.so.2", "/usr/lib/libSystem.B.dylib", "libc.so.7", "libdl.so"];

type Argument = bigint | number | string | ArrayBufferView;

export class Libc {
  readonly backend: Backend;
  /** The name by which it was opened. */
  readonly path: string;
  readonly #module: Module;
  readonly #bound = new Map<string, Native>();

  constructor(backend: Backend, path: string) {
    this.backend = backend;
    this.path = path;
    this.#module = backend.open(path);
  }

  find(name: string): bigint | undefined {
    return this.#module.find(name);
  }

  /** Calls a function whose arguments and result are pointers or integers, and so fit registers. */
  call(name: string, ...args: Argument[]): bigint {
    const values = args.map((value) =>
      typeof value === "string" ? encode(value) : typeof value === "number" ? BigInt(value) : value
    );
    const parameters = values.map((value) => typeof value === "bigint" ? "i64" : "buffer");
    const key = `${name} ${parameters}`;
    let native = this.#bound.get(key);
    if (!native) {
      const address = this.find(name);
      if (address === undefined) return -1n;
      this.#bound.set(key, native = this.backend.bind(address, { parameters, result: "i64" }));
    }
    return BigInt.asIntN(64, native(...values) as bigint | null ?? 0n);
  }

  /** The same, for a function whose result is an `int`. */
  int(name: string, ...args: Argument[]): number {
    return Number(BigInt.asIntN(32, this.call(name, ...args)));
  }

  string(address: bigint): string {
    return address === 0n ? "" : this.backend.readString(this.backend.toRaw(address));
  }

  memory(address: bigint, length: number): DataView {
    return new DataView(this.backend.view(address, length));
  }
}

let libc: Libc | null | undefined;

/** Gives `null` where there is no POSIX loader, as on Windows. */
export function libcOf(backend: Backend): Libc | null {
  if (libc !== undefined) return libc;
  for (const path of backend.os === "win32" ? [] : DOORS) {
    try {
      return libc = new Libc(backend, path);
    } catch (error) {
      if (error instanceof DynamicLibraryError) throw error;
    }
  }
  return libc = null;
}
