/** A shared library, bound by its C declarations. */

import { Scope } from "./_c/scope.ts";
import { bindFunction } from "./_calls/call.ts";
import { lastingCallback, type Receiver, shareTrampolines } from "./_calls/callbacks.ts";
import type {
  Bound,
  BoundTable,
  InputFor,
  PointerFor,
  ReceiverFor,
  ValidSizedType,
  ValidSymbol,
  ValidTable,
  ValidType,
  ValidTypes,
} from "./_inferred/values.ts";
import { Address, ownerOf, type Target } from "./_memory/address.ts";
import { describe } from "./_memory/misfit.ts";
import { Session } from "./_memory/session.ts";
import { targetOf } from "./_memory/values.ts";
import { open } from "./_runtime/open.ts";
import { DynamicLibraryError } from "./errors.ts";
import type { NativeCallback, OpenOptions, Pointer } from "./types.ts";

/**
 * A loaded shared library. It stays loaded until it is closed, whatever is garbage collected.
 * `Types` is the text of its `types` option, from which the types of structs are inferred.
 *
 * @example
 * ```ts
 * import { DynamicLibrary } from "@xtl/xtl/dynamic_library";
 * import assert from "node:assert/strict";
 *
 * using libc = DynamicLibrary.open("c", { types: "typedef struct { int quot, rem; } div_t;" });
 * const div = libc.get("div_t div(int numerator, int denominator);");
 * assert.equal(div(17, 5).rem, 2);
 * ```
 */
export class DynamicLibrary<Types extends string = ""> implements Disposable {
  readonly #session: Session;
  /** For `cast`, which a comparator calls at every step. */
  readonly #targets = new WeakMap<object, Target>();

  private constructor(session: Session) {
    this.#session = session;
  }

  /**
   * Loads a library by its path, its `file:` URL, its file name (`"libz.so.1"`) or its
   * platform-neutral name (`"z"`, `"./build/mine"`).
   */
  static open<const Types extends string = "">(
    name: string | URL,
    options?: OpenOptions<Types extends ValidTypes<Types> ? Types : ValidTypes<Types>>,
  ): DynamicLibrary<Types>;
  static open(name: string | URL, { types = "", version }: OpenOptions = {}): unknown {
    if (typeof types !== "string") {
      throw new TypeError(`Cannot read types: expected a string, got ${describe(types)}`);
    }
    const scope = new Scope(types);
    return new DynamicLibrary(
      new Session(open(name, version), scope, bindFunction, shareTrampolines()),
    );
  }

  /** The file name or path that was loaded. */
  get path(): string {
    return this.#session.path;
  }

  /** Whether `close` has been called. */
  get closed(): boolean {
    return this.#session.closed;
  }

  /** Whether the library exports a symbol. */
  has(symbol: string): boolean {
    if (typeof symbol !== "string") {
      throw new TypeError(`Cannot find symbol: expected a string, got ${describe(symbol)}`);
    }
    const { handle } = this.#open(`find "${symbol}"`);
    return !symbol.includes("\0") && handle.find(symbol) !== undefined;
  }

  /**
   * Binds a function by its prototype, or gives a pointer to a variable by its declaration.
   *
   * @example
   * ```ts
   * import { DynamicLibrary } from "@xtl/xtl/dynamic_library";
   * import assert from "node:assert/strict";
   *
   * using libc = DynamicLibrary.open("c");
   * const strlen = libc.get("size_t strlen(const char *s)");
   * assert.equal(strlen("héllo"), 6n);
   * assert.equal(await strlen.async("on another thread"), 17n);
   * assert.equal(libc.get("extern int opterr;").value, 1);
   * ```
   */
  get<const Text extends string>(
    declaration: Text extends ValidSymbol<Text, Types> ? Text : ValidSymbol<Text, Types>,
  ): Bound<Text, Types>;
  get(declaration: string): unknown {
    return this.#bind(declaration);
  }

  /**
   * Binds a table of symbols: a list, keyed by the names in C, or an object with keys of your own.
   *
   * @example
   * ```ts
   * import { DynamicLibrary } from "@xtl/xtl/dynamic_library";
   * import assert from "node:assert/strict";
   *
   * using libm = DynamicLibrary.open("m");
   * const { floor, hypot } = libm.getAll(["double floor(double)", "double hypot(double, double)"]);
   * assert.equal(hypot(3, floor(4.5)), 5);
   * ```
   */
  getAll<const Table extends readonly string[] | Readonly<Record<string, string>>>(
    declarations: ValidTable<Table, Types>,
  ): BoundTable<Table, Types>;
  getAll(declarations: readonly string[] | Record<string, string>): unknown {
    if (typeof declarations !== "object" || declarations === null) {
      throw new TypeError(
        `Cannot bind table: expected an array or an object, got ${describe(declarations)}`,
      );
    }
    const table = new Map<string, unknown>();
    for (const [key, text] of Object.entries(declarations)) {
      const name = Array.isArray(declarations) ? this.#session.scope.read(text).name : key;
      if (table.has(name)) throw new TypeError(`Cannot bind table: "${name}" is in it twice`);
      table.set(name, this.#bind(text));
    }
    return Object.fromEntries(table);
  }

  /**
   * Makes room for a value of a C type, such as an out-parameter. The memory starts as zeros or as
   * `initial`, and is garbage collected with the last `Pointer` to it.
   */
  alloc<const Text extends string>(
    type: Text extends ValidSizedType<Text, Types> ? Text : ValidSizedType<Text, Types>,
    initial?: InputFor<Text, Types>,
  ): PointerFor<Text, Types>;
  alloc(text: string, initial?: unknown): unknown {
    const session = this.#open("allocate");
    const { type, constant } = session.scope.read(text);
    const owner = ownerOf(new Uint8Array(new ArrayBuffer(session.layout.sizeOf(type))), session);
    const pointer = new Address(owner.start, targetOf(session, type, constant), owner);
    if (initial !== undefined) pointer.fill(initial);
    return pointer;
  }

  /**
   * Sees a pointer, an address or a typed array as a pointer to a C type. NULL throws.
   *
   * @example
   * ```ts
   * import { DynamicLibrary } from "@xtl/xtl/dynamic_library";
   * import assert from "node:assert/strict";
   *
   * using libc = DynamicLibrary.open("c");
   * const qsort = libc.get(
   *   "void qsort(void *base, size_t n, size_t size, int (*compare)(const void *, const void *))",
   * );
   * const numbers = Int32Array.of(3, 1, 2);
   * qsort(numbers, 3, 4, (a, b) => libc.cast(a, "int").value - libc.cast(b, "int").value);
   * assert.deepEqual([...numbers], [1, 2, 3]);
   * ```
   */
  cast<const Text extends string>(
    source: Pointer | ArrayBufferView | bigint | null,
    type: Text extends ValidType<Text, Types> ? Text : ValidType<Text, Types>,
  ): PointerFor<Text, Types>;
  cast(source: unknown, text: string): unknown {
    // The callbacks of a call that is still running may need this after close.
    const session = this.#session;
    if (session.released) throw session.closedError("cast");
    const declared = session.scope.read(text);
    let target = this.#targets.get(declared);
    if (!target) {
      this.#targets.set(declared, target = targetOf(session, declared.type, declared.constant));
    }
    if (source instanceof Address) return source.cast(target);
    if (ArrayBuffer.isView(source)) {
      const owner = ownerOf(source, session);
      return new Address(owner.start, target, owner);
    }
    if (source === null || source === 0n) {
      throw new TypeError(`Cannot cast to "${text}": the pointer is NULL`);
    }
    if (typeof source !== "bigint") {
      throw new TypeError(
        `Cannot cast to "${text}": expected a Pointer, a typed array or a bigint, got ${
          describe(source)
        }`,
      );
    }
    if (source < -(2n ** 63n) || source >= 2n ** 64n) {
      throw new RangeError(`Cannot cast to "${text}": ${source} is not an address`);
    }
    return new Address(BigInt.asUintN(64, source), target);
  }

  /** The size of a C type in bytes, with its padding. */
  sizeOf<const Text extends string>(
    type: Text extends ValidSizedType<Text, Types> ? Text : ValidSizedType<Text, Types>,
  ): number;
  sizeOf(text: string): number {
    return this.#session.layout.sizeOf(this.#session.scope.read(text).type);
  }

  /**
   * Makes a function pointer that C may keep. It lasts until it or the library is closed. For the
   * length of one call, pass the function itself.
   *
   * @example
   * ```ts
   * import { DynamicLibrary } from "@xtl/xtl/dynamic_library";
   * import assert from "node:assert/strict";
   *
   * using libc = DynamicLibrary.open("c", {
   *   types: "typedef int (*order)(const uint8_t *, const uint8_t *);",
   * });
   * using descending = libc.callback("order", (a, b) => b!.value - a!.value);
   * const bytes = Uint8Array.of(1, 3, 2);
   * libc.get("void qsort(void *, size_t, size_t, order)")(bytes, 3, 1, descending);
   * assert.deepEqual([...bytes], [3, 2, 1]);
   * ```
   */
  callback<const Text extends string>(
    type: Text extends ValidType<Text, Types> ? Text : ValidType<Text, Types>,
    receiver: ReceiverFor<Text, Types>,
  ): NativeCallback;
  callback(text: string, receiver: unknown): unknown {
    const session = this.#open("make callback");
    const { type } = session.scope.read(text);
    const target = type.kind === "pointer" ? type.to : type;
    if (target.kind !== "function") {
      throw new DynamicLibraryError(
        "EINVAL",
        `Cannot make callback: "${text}" is not a function type`,
      );
    }
    if (typeof receiver !== "function") {
      throw new TypeError(`Cannot make callback: expected a function, got ${describe(receiver)}`);
    }
    return lastingCallback(target, session, receiver as Receiver);
  }

  /**
   * Refuses further calls, and unloads the library as soon as those in progress have ended.
   * Closing twice is harmless.
   */
  close(): void {
    this.#session.close();
  }

  /** Closes the library. */
  [Symbol.dispose](): void {
    this.close();
  }

  #open(action: string): Session {
    if (this.#session.closed) throw this.#session.closedError(action);
    return this.#session;
  }

  #bind(text: string): unknown {
    const { name, type, constant } = this.#session.scope.read(text);
    if (name === "" || type.kind === "void") {
      const state =
        `expected a prototype such as "double cos(double)", or a variable with its type`;
      throw new DynamicLibraryError("EINVAL", `Cannot bind "${text}": ${state}`);
    }
    const session = this.#open(`bind "${name}"`);
    const address = session.handle.find(name);
    if (address === undefined) {
      const message = `Cannot bind "${name}": library "${session.path}" has no such symbol`;
      throw new DynamicLibraryError("ENOSYM", message);
    }
    if (type.kind === "function") return bindFunction(session, type, { address, symbol: name });
    return new Address(address, targetOf(session, type, constant));
  }
}
