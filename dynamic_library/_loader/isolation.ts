/**
 * Keeps the runtime's symbols out of a library, on glibc.
 *
 * Node exports its own zlib, OpenSSL, brotli and libuv, and Deno some of libuv. The loader prefers
 * those, even for a library's calls to itself. `RTLD_DEEPBIND` reverses that, but for everything:
 * the library would then miss a replaced `malloc`, and see libc's unused `environ` in place of the
 * executable's copy. So the library is loaded as a dependency of a stub, which comes first in the
 * search and names what the process shares. That holds even while the library's constructors run.
 */

import type { Libc } from "../_runtime/libc.ts";
import { copiedVariables, loadedAt, writeStub } from "./elf.ts";

const RTLD_LAZY = 1;
const RTLD_NOLOAD = 4;
const RTLD_DEEPBIND = 8;
const MFD_CLOEXEC = 1;

const ALLOCATOR = [
  ...["malloc", "calloc", "realloc", "reallocarray", "free", "malloc_usable_size"],
  ...["aligned_alloc", "memalign", "posix_memalign", "valloc", "pvalloc"],
];

export class Isolation {
  /** What to add to the mode of `dlopen`. */
  readonly flag: number;
  readonly #libc: Libc;
  readonly #shared: Map<string, bigint>;
  readonly #preloaded: string[];

  /** `process` is the handle of the executable. */
  constructor(libc: Libc, process: bigint) {
    const find = (name: string) => libc.call("dlsym", process, name);
    this.#libc = libc;
    // A sanitizer ends the process when it sees the flag.
    this.flag = find("__sanitizer_print_stack_trace") === 0n ? RTLD_DEEPBIND : 0;
    this.#shared = copiedVariables(loadedAt(process, libc), libc);
    for (const name of ALLOCATOR) {
      if (find(name) !== (libc.find(name) ?? 0n)) this.#shared.set(name, find(name));
    }
    this.#preloaded = libc.string(libc.call("getenv", "LD_PRELOAD")).split(/[: ]/)
      .filter((name) => name !== "" && this.#isLoaded(name));
  }

  /** Loads a library behind a stub, and gives the stub's handle, or 0 if none was loaded. */
  front(path: string, mode: number): bigint {
    const libc = this.#libc;
    if (this.flag === 0 || this.#shared.size + this.#preloaded.length === 0) return 0n;
    const stub = writeStub(libc.backend.arch, [...this.#preloaded, path], this.#shared);
    const file = libc.int("memfd_create", "xtl", MFD_CLOEXEC);
    if (file < 0) return 0n;
    try {
      libc.call("write", file, stub, stub.length);
      // The loader knows a library by its name, and an earlier stub may have had this descriptor.
      // Each bit of a random number spells a step that goes nowhere.
      const bits = Math.floor(Math.random() * 2 ** 48).toString(2);
      const detour = bits.replace(/./g, (bit) => bit === "0" ? "/" : "./");
      return libc.call("dlopen", `/proc/self/fd/${detour}${file}`, mode | this.flag);
    } finally {
      libc.call("close", file);
    }
  }

  #isLoaded(name: string): boolean {
    return this.#libc.call("dlopen", name, RTLD_LAZY | RTLD_NOLOAD) !== 0n;
  }
}
