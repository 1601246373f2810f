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
import { copiedVariables, loadedFrom } from "./elf.ts";
import { loadStub } from "./stub.ts";

const RTLD_LAZY = 1;
const RTLD_NOLOAD = 4;
const RTLD_DEEPBIND = 8;

const ALLOCATOR = [
  ...["malloc", "calloc", "realloc", "reallocarray", "free", "malloc_usable_size"],
  ...["aligned_alloc", "memalign", "posix_memalign", "valloc", "pvalloc"],
];

export class Isolation {
  readonly #allowed: boolean;
  readonly #libc: Libc;
  readonly #shared: Map<string, bigint>;
  readonly #preloaded: string[];

  /** `process` is the handle of the executable. */
  constructor(libc: Libc, process: bigint) {
    const find = (name: string) => libc.call("dlsym", process, name);
    this.#libc = libc;
    // A sanitizer ends the process when it sees the flag.
    this.#allowed = find("__sanitizer_print_stack_trace") === 0n;
    this.#shared = copiedVariables(loadedFrom(process, libc)[0], libc);
    for (const name of ALLOCATOR) {
      if (find(name) !== (libc.find(name) ?? 0n)) this.#shared.set(name, find(name));
    }
    this.#preloaded = libc.string(libc.call("getenv", "LD_PRELOAD")).split(/[: ]/)
      .filter((name) => name !== "" && this.#isLoaded(name));
  }

  /**
   * Loads a library behind a stub, if it needs one. Gives the stub's handle or 0, and what to add to
   * the mode of `dlopen`. Where the system refuses the stub, the library loads as it does in C.
   */
  front(path: string, mode: number): { stub: bigint; flag: number } {
    if (!this.#allowed) return { stub: 0n, flag: 0 };
    if (this.#shared.size + this.#preloaded.length === 0) return { stub: 0n, flag: RTLD_DEEPBIND };
    const needed = [...this.#preloaded, path];
    const stub = loadStub(this.#libc, needed, this.#shared, mode | RTLD_DEEPBIND);
    return { stub, flag: stub === 0n ? 0 : RTLD_DEEPBIND };
  }

  #isLoaded(name: string): boolean {
    return this.#libc.call("dlopen", name, RTLD_LAZY | RTLD_NOLOAD) !== 0n;
  }
}
