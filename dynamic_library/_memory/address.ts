/** The class behind `Pointer`. */

import { type CType, spell } from "../_c/c_type.ts";
import type { Raw } from "../_runtime/backend.ts";
import { decode, decodeTerminated } from "../_runtime/utf8.ts";
import { bytesOf, type Codec, store } from "./codec.ts";
import type { Frame, Lease } from "./lease.ts";
import { describe, explain, Misfit } from "./misfit.ts";
import type { Code, Session } from "./session.ts";

/** What a pointer points to. */
export interface Target {
  session: Session;
  type: CType;
  constant: boolean;
  key: string;
  codec(): Codec;
  /** The target of a pointer to a member. */
  part(type: CType): Target;
}

/** Memory or code that JavaScript owns. Every pointer into it keeps it alive. */
export interface Owner {
  start: bigint;
  view: ArrayBufferView;
  /** What the pointers that were stored in it lead to, by the address of each. */
  stored: Map<bigint, unknown>;
  /** Set for a callback. */
  lease?: Lease;
}

/** Stands in for an empty buffer, which a runtime may otherwise pass as NULL. */
let nothing: Uint8Array | undefined;

export function addressOf(view: ArrayBufferView, { backend }: Session): bigint {
  return backend.addressOf(view.byteLength > 0 ? view : nothing ??= new Uint8Array(128));
}

export function ownerOf(view: ArrayBufferView, session: Session): Owner {
  return { start: addressOf(view, session), view, stored: new Map() };
}

export class Address implements Code {
  readonly address: bigint;
  readonly #target: Target;
  readonly #owner: Owner | undefined;
  /** The library that it came from, if it was cast, which any library can do. */
  readonly #origin: Session | undefined;
  #raw: Raw;
  #callable: unknown;

  constructor(address: bigint, target: Target, owner?: Owner, raw?: Raw, origin?: Session) {
    this.address = address;
    this.#target = target;
    this.#owner = owner;
    this.#origin = origin;
    this.#raw = raw;
  }

  get [Symbol.toStringTag](): string {
    return `Pointer to "${spell(this.#target.type)}"`;
  }

  get value(): unknown {
    const { session, type } = this.#target;
    if (type.kind === "function") {
      this.#require("read", 0);
      return this.#callable ??= session.bindCode(type, this);
    }
    if (type.kind === "array" && type.length === null) return this.string();
    const { size, load, read } = this.#target.codec();
    if (!load) return read(new DataView(this.bytes(size).buffer), 0);
    this.#require("read", size);
    return load(this.raw());
  }

  set value(value: unknown) {
    if (this.#target.constant) {
      throw new TypeError("Cannot write through pointer: the value is const");
    }
    this.fill(value);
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
    const field = type.kind === "struct" && session.scope.isSized(type) &&
      session.layout.fieldsOf(type).find((field) => field.name === name);
    if (!field) throw new TypeError(`Cannot find member "${name}": "${spell(type)}" has none such`);
    return this.#moved(field.offset, this.#target.part(field.type));
  }

  bytes(length: number | bigint): Uint8Array {
    const size = typeof length === "bigint" ? Number(length) : length;
    if (!Number.isSafeInteger(size) || size < 0) {
      throw new RangeError(`Cannot read through pointer: ${describe(length)} is not a length`);
    }
    this.#require("read", size);
    const bytes = new Uint8Array(size);
    if (size > 0) this.#target.session.backend.read(this.address, bytes);
    return bytes;
  }

  string(length?: number | bigint): string {
    if (length !== undefined) return decode(this.bytes(length));
    this.#require("read", 0);
    if (!this.#owner) return this.#target.session.backend.readString(this.raw());
    const { view, start } = this.#owner;
    return decodeTerminated(bytesOf(view).subarray(Number(this.address - start)));
  }

  // The rest is for this folder alone, and is absent from the public type.

  /** Writes the whole value or nothing, even if it is const. */
  fill(value: unknown): void {
    const { session, type } = this.#target;
    const codec = this.#target.codec();
    const kept = new Map<number, unknown[]>();
    let view;
    try {
      view = store(codec, value, (item, at) => {
        if (!kept.get(at)?.push(item)) kept.set(at, [item]);
      });
    } catch (error) {
      throw explain(error, `write "${spell(type)}"`, "the value");
    }
    this.#require("write", codec.size);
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
    const origin = this.#owner ? undefined : this.#origin ?? this.#target.session;
    return new Address(this.address, target, this.#owner, this.#raw, origin);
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
    const session = this.#origin?.released ? this.#origin : this.#target.session;
    if (session.released) {
      return new Misfit("closed", `is from the closed library "${session.path}"`);
    }
    if (!this.#owner) return;
    const { start, view, lease } = this.#owner;
    if (lease?.closed) return new Misfit("closed", "is a closed callback");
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
    this.#origin?.hold(frame);
    this.#owner?.lease?.hold(frame);
  }

  #moved(bytes: number, target: Target): Address {
    return new Address(this.address + BigInt(bytes), target, this.#owner, undefined, this.#origin);
  }

  #require(verb: string, size: number): void {
    const misfit = this.check(size);
    if (misfit) throw explain(misfit, `${verb} through pointer`, "it");
  }
}
