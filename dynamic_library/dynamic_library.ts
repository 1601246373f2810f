/** A shared library, bound by its C declarations. */

import { OPAQUE } from "../_internal/contents.ts";
import { reporting } from "./_c/fault.ts";
import { signatureOf } from "./_c/passing.ts";
import { Scope } from "./_c/scope.ts";
import { bindFunction } from "./_calls/call.ts";
import { lastingCallback, type Receiver, shareTrampolines } from "./_calls/callbacks.ts";
import { guardMissing } from "./_calls/missing.ts";
import { own, type Release } from "./_calls/ownership.ts";
import type {
  Bound,
  BoundTable,
  Castable,
  InputFor,
  Ownable,
  PointerFor,
  ReceiverFor,
  ValidSizedType,
  ValidSymbol,
  ValidTable,
  ValidType,
  ValidTypes,
} from "./_inferred/signatures.ts";
import { open } from "./_loader/open.ts";
import { Address, ownerOf, type Target } from "./_memory/address.ts";
import { describe } from "./_memory/misfit.ts";
import { codeOf } from "./_memory/places.ts";
import { Session } from "./_memory/session.ts";
import { fromConstant, targetOf } from "./_memory/values.ts";
import { backendFor } from "./_runtime/choose.ts";
import { DynamicLibraryError } from "./errors.ts";
import type {
  BindOptions,
  NativeCallback,
  OpenOptions,
  Owned,
  Pointer,
  ReadOptions,
} from "./types.ts";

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
   * platform-neutral name (`"z"`, `"./build/mine"`). `null` stands for the process: its executable,
   * and every library that is loaded globally.
   */
  static open<const Types extends string = "">(
    name: string | URL | null,
    options?: OpenOptions<Types extends ValidTypes<Types> ? Types : ValidTypes<Types>>,
  ): DynamicLibrary<Types>;
  static open(name: string | URL | null, options: OpenOptions = {}): unknown {
    const { types = "", version, global = false, lazy } = options;
    const action = name === null ? "open the process" : `open library "${name}"`;
    checkOptions(action, { global, lazy }, { global: "boolean", lazy: "boolean" });
    if (typeof types !== "string") {
      throw new TypeError(`Cannot read types: expected a string, got ${describe(types)}`);
    }
    const backend = backendFor(action);
    const scope = new Scope(types, backend);
    const opened = open(backend, name, version, { global, lazy });
    const session = new Session(opened, scope, bindFunction, shareTrampolines());
    guardMissing(session);
    return new DynamicLibrary(session);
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
   * Binds a function by its prototype, or gives a pointer to a variable by its declaration. A bare
   * name is looked up in `types`.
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
  get<const Text extends string, const Options extends BindOptions = BindOptions>(
    declaration: Text extends ValidSymbol<Text, Types> ? Text : ValidSymbol<Text, Types>,
    options?: Options & BindOptions,
  ): Bound<Text, Types, Options>;
  get(declaration: string, options: BindOptions = {}): unknown {
    const kinds = { bytes: "boolean", errno: "boolean", free: "function" };
    checkOptions(`bind "${declaration}"`, options, kinds);
    return this.#bind(declaration, options);
  }

  /**
   * The value of a macro, an enumerator or any constant expression. Its C type decides its form, as
   * for a result: an `int` is a number, a `long` a bigint, and a cast to a pointer a `Pointer` or
   * `null`. A string that is not UTF-8 is a `Uint8Array`. The compiler cannot see which it is, and
   * takes it to be what the context needs.
   *
   * @example
   * ```ts
   * import { DynamicLibrary } from "@xtl/xtl/dynamic_library";
   * import assert from "node:assert/strict";
   *
   * using libc = DynamicLibrary.open("c", {
   *   types: `
   *     #define BIT(n) (1u << (n))
   *     enum { READ = BIT(0), WRITE = BIT(31) };`,
   * });
   * assert.equal(libc.constant("WRITE"), 0x80000000);
   * assert.equal(libc.constant("READ | BIT(2)"), 5);
   * ```
   */
  constant<Value extends number | bigint | boolean | string | Uint8Array | Pointer<never> | null>(
    expression: string,
  ): Value;
  constant(expression: string): unknown {
    return fromConstant(this.#session.scope.constant(expression), this.#session);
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
    const aliases: PropertyDescriptorMap = {};
    for (const [key, text] of Object.entries(declarations)) {
      const { name, written } = Array.isArray(declarations)
        ? this.#session.scope.symbol(text)
        : { name: key, written: key };
      if (table.has(name)) throw new TypeError(`Cannot bind table: "${name}" is in it twice`);
      table.set(name, this.#bind(text));
      // The compiler may not see the macro that renames a function, so both names lead to it.
      if (written !== name) aliases[written] = { value: table.get(name) };
    }
    return Object.defineProperties(Object.fromEntries(table), aliases);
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
    const owner = ownerOf(session.allocate(session.layout.sizeOf(type), type), session);
    const pointer = new Address(owner.start, targetOf(session, type, constant), undefined, owner);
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
  cast<const Text extends string, const Options extends ReadOptions = ReadOptions>(
    source: Castable<Text, Types>,
    type: Text extends ValidType<Text, Types> ? Text : ValidType<Text, Types>,
    options?: Options & ReadOptions,
  ): PointerFor<Text, Types, Options>;
  cast(source: unknown, text: string, options?: ReadOptions): unknown {
    // The callbacks of a call that is still running may need this after close.
    const session = this.#session;
    if (session.released) throw session.closedError("cast");
    const declared = session.scope.read(text);
    let target = this.#targets.get(declared);
    if (!target) {
      this.#targets.set(declared, target = targetOf(session, declared.type, declared.constant));
    }
    if (options !== undefined) {
      checkOptions(`cast to "${text}"`, options, { bytes: "boolean" });
      target = targetOf(session, declared.type, declared.constant, options.bytes);
    }
    source = codeOf(source, "void") ?? source;
    if (source instanceof Address) return source.cast(target);
    if (ArrayBuffer.isView(source)) {
      const owner = ownerOf(source, session);
      return new Address(owner.start, target, undefined, owner);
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

  /**
   * Gives a pointer that `using` or `close()` hands to `release`, once. After that it throws, as do
   * the pointers that were derived from it. NULL throws.
   *
   * @example
   * ```ts
   * import { DynamicLibrary } from "@xtl/xtl/dynamic_library";
   * import assert from "node:assert/strict";
   *
   * using libc = DynamicLibrary.open("c");
   * const { calloc, free } = libc.getAll(["void *calloc(size_t, size_t)", "void free(void *)"]);
   * using block = libc.own(calloc(4, 1), free);
   * block.view(4).set([104, 105]);
   * assert.equal(block.string(), "hi");
   * ```
   */
  own<Given>(
    pointer: Given,
    release: (pointer: Ownable<Given>) => unknown,
  ): Ownable<Given> & Owned;
  own(pointer: unknown, release: unknown): unknown {
    if (!(pointer instanceof Address)) {
      const state = pointer === null
        ? "it is NULL"
        : `expected a Pointer, got ${describe(pointer)}`;
      throw new TypeError(`Cannot own pointer: ${state}`);
    }
    if (typeof release !== "function") {
      throw new TypeError(`Cannot own pointer: expected a function, got ${describe(release)}`);
    }
    return own(pointer, release as Release, this.#open("own pointer"));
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
  callback<const Text extends string, const Options extends ReadOptions = ReadOptions>(
    type: Text extends ValidType<Text, Types> ? Text : ValidType<Text, Types>,
    receiver: ReceiverFor<Text, Types, Options>,
    options?: Options & ReadOptions,
  ): NativeCallback;
  callback(text: string, receiver: unknown, options: ReadOptions = {}): unknown {
    checkOptions("make callback", options, { bytes: "boolean" });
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
    return lastingCallback(target, session, receiver as Receiver, options.bytes === true);
  }

  /**
   * Refuses further calls, and unloads the library as soon as those in progress have ended. On Linux
   * it stays loaded if a thread of its own is still running. Closing twice is harmless.
   */
  close(): void {
    this.#session.close();
  }

  /** Closes the library. */
  [Symbol.dispose](): void {
    this.close();
  }

  /** Keeps `Var.clone` from copying this. */
  private [OPAQUE](): void {}

  #open(action: string): Session {
    if (this.#session.closed) throw this.#session.closedError(action);
    return this.#session;
  }

  #bind(text: string, options: BindOptions = {}): unknown {
    const { scope, layout } = this.#session;
    const { name, type, constant, label, internal } = scope.symbol(text);
    if (name === "" || type.kind === "void") {
      const state =
        `expected a prototype such as "double cos(double)", a variable with its type, ` +
        `or a name that the "types" option declares`;
      throw new DynamicLibraryError("EINVAL", `Cannot bind "${text}": ${state}`);
    }
    const action = `bind "${name}"`;
    const session = this.#open(action);
    if (type.kind === "function") reporting(action, () => signatureOf(type, layout));
    else if (options.errno || options.free) {
      throw new TypeError(`Cannot ${action}: "errno" and "free" are for functions`);
    }

    const symbol = label ?? name;
    const address = internal ? undefined : session.handle.find(symbol);
    if (address === undefined) {
      const state = internal
        ? "it is static, so it exists only in the header"
        : `library "${session.path}" has no ${
          symbol === name ? "such symbol" : `symbol "${symbol}"`
        }`;
      throw new DynamicLibraryError("ENOSYM", `Cannot ${action}: ${state}`);
    }
    if (type.kind === "function") {
      return bindFunction(session, type, { address, name, symbol }, options);
    }
    return new Address(address, targetOf(session, type, constant, options.bytes));
  }
}

/** `kinds` has the `typeof` of each option. */
function checkOptions(action: string, options: unknown, kinds: Record<string, string>): void {
  if (typeof options !== "object" || options === null) {
    throw new TypeError(
      `Cannot ${action}: expected an object of options, got ${describe(options)}`,
    );
  }
  for (const [name, value] of Object.entries(options)) {
    const kind = typeof value as string;
    if (kind === "undefined" || kind === kinds[name]) continue;
    const state = typeof kinds[name] === "string"
      ? `"${name}" must be a ${kinds[name]}, not ${describe(value)}`
      : `"${name}" is not an option`;
    throw new TypeError(`Cannot ${action}: ${state}`);
  }
}
