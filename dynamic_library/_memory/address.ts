/** The class behind `Pointer`. */

import { textOfUtf8 } from "../../_internal/text.ts";
import { OPAQUE } from "../../_internal/contents.ts";
import { type CType, spell } from "../_c/c_type.ts";
import type { Field } from "../_c/layout.ts";
import type { Raw } from "../_runtime/backend.ts";
import { decodeTerminated } from "../_runtime/utf8.ts";
import { bytesOf, type Codec, type Keep, store } from "./codec.ts";
import type { Frame, Lease } from "./lease.ts";
import { describe, explain, Misfit } from "./misfit.ts";
import { withOriginals } from "./originals.ts";
import type { Code, Session } from "./session.ts";
import { Unlisted } from "./unlisted.ts";
import { endWith } from "./views.ts";

/** What a pointer points to. */
export interface Target {
  session: Session;
  type: CType;
  constant: boolean;
  /** Whether `char` data is read as bytes. */
  bytes: boolean;
  key: string;
  codec(): Codec;
  /** The target of a pointer to a member. */
  part(field: Field): Target;
}

/** Memory that JavaScript owns. Every pointer into it keeps it alive. */
export interface Owner {
  start: bigint;
  view: ArrayBufferView;
  /** What the pointers that were stored in it lead to, by the address of each. */
  stored: Map<bigint, unknown>;
}

/** The value that a pointer read last, and its bytes. */
interface Reading {
  value: unknown;
  view: DataView;
}

const NO_LEASES: readonly Lease[] = [];

/** Stands in for an empty buffer, which a runtime may otherwise pass as NULL. */
let nothing: Uint8Array | undefined;

export function addressOf(view: ArrayBufferView, { backend }: Session): bigint {
  return backend.addressOf(view.byteLength > 0 ? view : nothing ??= new Uint8Array(128));
}

export function ownerOf(view: ArrayBufferView, session: Session): Owner {
  return { start: addressOf(view, session), view, stored: new Map() };
}

export class Address extends Unlisted implements Code {
  readonly address: bigint;
  readonly #target: Target;
  readonly #owner: Owner | undefined;
  /** What it ends with, besides its own library: a callback, a handle, the library it was cast from. */
  readonly #leases: readonly Lease[];
  #raw: Raw;
  /** The function that it points to, or the `Reading` of a value with strings. */
  #memo: unknown;

  constructor(address: bigint, target: Target, raw?: Raw, owner?: Owner, leases = NO_LEASES) {
    super();
    this.address = address;
    this.#target = target;
    this.#raw = raw;
    this.#owner = owner;
    this.#leases = leases;
  }

  get [Symbol.toStringTag](): string {
    return `Pointer to "${spell(this.#target.type)}"`;
  }

  offset(count: number): Address {
    if (!Number.isSafeInteger(count)) {
      throw new RangeError(`Cannot offset pointer: ${describe(count)} is not an integer`);
    }
    const { session, type } = this.#target;
    const step = type.kind === "void" ? 1 : session.layout.sizeOf(type);
    return this.#moved(count * step, this.#target);
  }

  member(name: string): Address {
    const { session, type } = this.#target;
    const { layout, scope } = session;
    const path = layout.fieldOf(type, name) || !/^\w+$/.test(name) ? [name] : scope.pathOf(name);
    return path.reduce((pointer: Address, step) => {
      const field = layout.fieldOf(pointer.#target.type, step);
      if (field) return pointer.#moved(field.offset, pointer.#target.part(field));
      throw new TypeError(`Cannot find member "${name}": "${spell(type)}" has none such`);
    }, this);
  }

  bytes(length?: number | bigint): Uint8Array {
    const bytes = new Uint8Array(this.#span(length));
    if (bytes.length > 0) this.#target.session.backend.read(this.address, bytes);
    return bytes;
  }

  view(length?: number | bigint): Uint8Array {
    const size = this.#span(length);
    const { session } = this.#target;
    if (size === 0) return new Uint8Array(0);
    if (this.#owner) {
      return bytesOf(this.#owner.view, Number(this.address - this.#owner.start), size);
    }
    const buffer = session.backend.view(this.address, size);
    for (const lease of [session, ...this.#leases]) endWith(buffer, lease);
    return new Uint8Array(buffer);
  }

  string(length?: number | bigint): string {
    if (length !== undefined) return textOfUtf8(this.bytes(length));
    this.#require("read", 0);
    if (!this.#owner) return this.#target.session.backend.readString(this.raw());
    const { view, start } = this.#owner;
    return decodeTerminated(bytesOf(view).subarray(Number(this.address - start)));
  }

  /** As C would write it: `(int *) 0x7f00`. */
  override toString(): string {
    return `(${spell(this.#target.type, "*")}) 0x${this.address.toString(16)}`;
  }

  toJSON(): string {
    return this.toString();
  }

  // The rest is for this folder alone, and is absent from the public type.

  /** Keeps `Var.clone` from copying this. */
  [OPAQUE](): void {}

  override read(): unknown {
    const { session, type } = this.#target;
    if (type.kind === "function") {
      this.#require("read", 0);
      return this.#memo ??= session.bindCode(type, this, this.#target.bytes);
    }
    if (type.kind === "array" && type.length === null) return this.string();
    const { size, load, read, strings } = this.#target.codec();
    if (load) {
      this.#require("read", size);
      return load(this.raw());
    }
    const view = new DataView(this.bytes(size).buffer);
    const value = read(view, 0);
    if (strings) this.#memo = { value, view } satisfies Reading;
    return value;
  }

  override write(value: unknown): void {
    if (this.#target.constant) {
      throw new TypeError("Cannot write through pointer: the value is const");
    }
    this.fill(value);
  }

  /** Writes the whole value or nothing, even if it is const. */
  fill(value: unknown): void {
    const { session, type } = this.#target;
    const codec = this.#target.codec();
    const kept = new Map<number, unknown[]>();
    const texts = new Map<number, string>();
    const keep: Keep = (item, at, given) => {
      if (!kept.get(at)?.push(item)) kept.set(at, [item]);
      if (typeof given === "string") texts.set(at, given);
    };
    let view;
    try {
      const whole = withOriginals(value, (this.#memo as Reading | undefined)?.value);
      view = store(codec, whole, keep, codec.mask && this.bytes(codec.size));
    } catch (error) {
      throw explain(error, `write "${spell(type)}"`, "the value");
    }
    this.#require("write", codec.size);
    for (const [at, text] of texts) {
      const pointer = this.#stillHolding(text, at);
      if (pointer && kept.delete(at)) view.setBigUint64(at, pointer, true);
    }
    session.backend.write(this.address, bytesOf(view));
    const { stored } = this.#owner ?? session;
    for (const [at, items] of kept) {
      const slot = this.address + BigInt(at);
      // A pointer that was read from here and is written back may be all that leads into the old.
      const [first] = items;
      if (!(first instanceof Address && !first.#owner)) stored.set(slot, items);
    }
  }

  cast(target: Target): Address {
    this.#require("read", 0);
    // A buffer belongs to JavaScript, so it outlives the library that allocated it.
    const { session } = this.#target;
    const isTied = this.#owner || session === target.session || this.#leases.includes(session);
    const leases = isTied ? this.#leases : [...this.#leases, session];
    return new Address(this.address, target, this.#raw, this.#owner, leases);
  }

  /** The same pointer, with the methods that close a lease, which it then ends with. */
  closable(lease: Lease): Address {
    const leases = [...this.#leases, lease];
    const pointer = new Address(this.address, this.#target, this.#raw, this.#owner, leases);
    const close = () => lease.close();
    const method = { value: close, writable: true, configurable: true };
    return Object.defineProperties(pointer, { close: method, [Symbol.dispose]: method });
  }

  raw(): Raw {
    return this.#raw ??= this.#target.session.backend.toRaw(this.address);
  }

  /** Whether it may stand for a pointer to a type with this key. */
  fits(key: string): boolean {
    const own = this.#target.key;
    return own === key || key === "void" || own === "void";
  }

  /** Says why the given number of bytes cannot be used here, if they cannot. */
  check(size: number): Misfit | undefined {
    const { session } = this.#target;
    if (session.released) return new Misfit("closed", session.refusal);
    const leases = this.#leases;
    for (let i = 0; i < leases.length; i++) {
      if (leases[i].ended) return new Misfit("closed", leases[i].refusal);
    }
    if (!this.#owner) return;
    const { start, view } = this.#owner;
    const at = this.address === start ? 0 : Number(this.address - start);
    if (at >= 0 && at + size <= view.byteLength) return;
    return new Misfit(
      "range",
      `needs bytes ${at} to ${at + size} of a buffer of ${view.byteLength}`,
    );
  }

  /** Keeps what it points into from being released during an asynchronous call. */
  hold(frame: Frame): void {
    this.#target.session.hold(frame);
    for (const lease of this.#leases) lease.hold(frame);
  }

  /** Checks a number of bytes, which is that of one value unless it is given. */
  #span(length: number | bigint | undefined): number {
    const size = typeof length === "bigint" ? Number(length) : length ?? this.#target.codec().size;
    if (!Number.isSafeInteger(size) || size < 0) {
      throw new RangeError(`Cannot read through pointer: ${describe(length)} is not a length`);
    }
    this.#require("read", size);
    return size;
  }

  /**
   * The `char *` at an offset, if this text was read from it and it has not changed. Writing that
   * text back must leave it alone: C may free it, or know it to have more than the text shows.
   */
  #stillHolding(text: string, at: number): bigint | undefined {
    const pointer = (this.#memo as Reading | undefined)?.view.getBigUint64(at, true);
    if (!pointer) return;
    const { backend } = this.#target.session;
    const now = new BigUint64Array(this.#moved(at, this.#target).bytes(8).buffer)[0];
    if (now === pointer && backend.readString(backend.toRaw(pointer)) === text) return pointer;
  }

  #moved(bytes: number, target: Target): Address {
    return new Address(this.address + BigInt(bytes), target, undefined, this.#owner, this.#leases);
  }

  #require(verb: string, size: number): void {
    const misfit = this.check(size);
    if (misfit) throw explain(misfit, `${verb} through pointer`, "it");
  }
}
