/** Loads libraries with the system's own `dlopen`, so that every runtime loads them alike. */

import type { Module, Native, Signature } from "../_runtime/backend.ts";
import type { Libc } from "../_runtime/libc.ts";
import { importedFunctions, loadedFrom } from "./elf.ts";
import { Isolation } from "./isolation.ts";
import { loadStub } from "./stub.ts";
import { hasThreads } from "./threads.ts";

export interface Mode {
  global: boolean;
  /** Left out, it is as the runtime has it. */
  lazy: boolean | undefined;
}

/** A loaded library. */
export interface Handle {
  find(symbol: string): bigint | undefined;
  /** Binds a symbol that was found, in the runtime's fastest way. */
  bind(symbol: string, signature: Signature): Native;
  /** Gives each missing function a stand-in, which serves unless a library has it by then. */
  standIn(addressFor: (symbol: string) => bigint): void;
  /** Whether a thread of the library is known to be running. */
  hasThreads(): boolean;
  /** Still set after `close` if the library has to stay. */
  loaded: boolean;
  close(): void;
}

/** The handle of what has no threads that can be seen. */
export function plainHandle({ find, bind, close }: Module): Handle {
  return {
    find,
    bind,
    standIn() {},
    hasThreads: () => false,
    loaded: true,
    close() {
      this.loaded = false;
      close();
    },
  };
}

const RTLD_LAZY = 1;
const RTLD_NOW = 2;

export class Loader {
  readonly #libc: Libc;
  readonly #process: bigint;
  readonly #system: bigint;
  /** Present with glibc. */
  readonly #isolation: Isolation | undefined;
  /** The libraries that missed a function. One that is still loaded would not say so again. */
  readonly #incomplete = new Set<bigint>();

  constructor(libc: Libc) {
    this.#libc = libc;
    this.#process = libc.call("dlopen", 0, RTLD_LAZY);
    this.#system = libc.call("dlopen", libc.path, RTLD_LAZY);
    if (libc.find("gnu_get_libc_version")) this.#isolation = new Isolation(libc, this.#process);
  }

  /** The symbols of the executable, and of every library that is loaded globally. */
  process(): Handle {
    const find = (symbol: string) => this.#find(this.#process, symbol);
    const bind = (symbol: string, signature: Signature) =>
      this.#libc.backend.bind(find(symbol)!, signature);
    return plainHandle({ find, bind, close() {} });
  }

  /**
   * Throws the loader's own message. The runtime lets go of its libraries when a script ends, but
   * not of this handle, so a library's threads never lose their code then.
   */
  open(path: string, { global, lazy = this.#libc.backend.loadsLazily }: Mode): Handle {
    const libc = this.#libc;
    const { backend } = libc;
    const handles = lazy ? this.#loadLazily(path, global) : this.#load(path, global, RTLD_NOW);
    const [handle] = handles;
    const unload = () => handles.forEach((each) => each && libc.call("dlclose", each));

    let module: Module;
    try {
      module = backend.open(path);
    } catch (error) {
      unload();
      throw error;
    }
    const find = (symbol: string) => this.#inUse(symbol, this.#find(handle, symbol));
    const showsThreads = this.#isolation !== undefined;
    return {
      find,
      bind(symbol, signature) {
        const address = find(symbol)!;
        return address === libc.call("dlsym", handle, symbol)
          ? module.bind(symbol, signature)
          : backend.bind(address, signature);
      },
      standIn: (addressFor) => {
        if (!this.#incomplete.has(handle)) return;
        const symbols = new Map(this.#missing(handle).map((name) => [name, addressFor(name)]));
        handles.push(loadStub(libc, [path], symbols, RTLD_LAZY));
      },
      hasThreads() {
        return showsThreads && this.loaded && hasThreads(handle, libc);
      },
      loaded: true,
      close() {
        module.close();
        this.loaded = this.hasThreads();
        if (!this.loaded) unload();
      },
    };
  }

  /** Gives the handles to close, of which the library's own is the first. */
  #load(path: string, global: boolean, when: number): bigint[] {
    const libc = this.#libc;
    const [local, shared] = libc.backend.os === "darwin" ? [4, 8] : [0, 0x100];
    const { stub = 0n, flag = 0 } = this.#isolation?.front(path, when) ?? {};
    libc.call("dlerror");
    const handle = libc.call("dlopen", path, when | (global ? shared : local) | flag);
    if (handle === 0n) throw new Error(libc.string(libc.call("dlerror")));
    return [handle, stub];
  }

  /** With glibc, loading at once is the quick way to learn that nothing is missing. */
  #loadLazily(path: string, global: boolean): bigint[] {
    if (!this.#isolation) return this.#load(path, global, RTLD_LAZY);
    try {
      return this.#load(path, global, RTLD_NOW);
    } catch (error) {
      if (!(error as Error).message.includes("undefined symbol")) throw error;
      const handles = this.#load(path, global, RTLD_LAZY);
      this.#incomplete.add(handles[0]);
      return handles;
    }
  }

  #missing(handle: bigint): string[] {
    return loadedFrom(handle, this.#libc)
      .flatMap((object) => importedFunctions(object, this.#libc))
      .filter((name) => !this.#find(handle, name) && !this.#find(this.#process, name));
  }

  #find(handle: bigint, symbol: string): bigint | undefined {
    return this.#libc.call("dlsym", handle, symbol) || undefined;
  }

  /** What C code gets for a symbol of libc is the process's: a copied variable, another `free`. */
  #inUse(symbol: string, own: bigint | undefined): bigint | undefined {
    const isLibc = this.#isolation && own !== undefined && own === this.#find(this.#system, symbol);
    return isLibc ? this.#find(this.#process, symbol) ?? own : own;
  }
}
