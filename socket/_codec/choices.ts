/** Codecs in which what comes first decides what follows. */

import type { Codec } from "../types.ts";
import { headed, isOpen, type Layout } from "./layout.ts";
import { BAD_SIZES, malformed, Misfit, show, WireCodec, wireOf, within } from "./wire_codec.ts";

/** A codec can hold itself only through `dependent`. This keeps a peer from exhausting the stack. */
const MAX_DEPTH = 256;

/** The cases of a union, by name: the tag of each, and the codec of what follows the tag. */
export type Cases<Tag> = {
  readonly [name: string]: readonly [tag: Tag, body: Pick<Codec<unknown>, "decode">];
};

/** The values of cases: `Variant<{ a: [1, Codec<string>] }>` is `{ type: "a"; value: string }`. */
export type Variant<C extends Cases<unknown>> = {
  [Name in keyof C & string]: { type: Name; value: ReturnType<C[Name][1]["decode"]> };
}[keyof C & string];

/**
 * A tag, and then the value of the case that has this tag. Any other tag is `EBADMSG`.
 *
 * @example
 * ```ts
 * import { codec } from "@xtl/xtl/socket";
 * import assert from "node:assert/strict";
 *
 * const command = codec.union(codec.u8, { move: [1, codec.i8], say: [2, codec.string(codec.u8)] });
 * assert.deepEqual(command.decode(Uint8Array.of(1, 255)), { type: "move", value: -1 });
 * ```
 */
export function union<Tag extends number | bigint | string | boolean, C extends Cases<Tag>>(
  tag: Codec<Tag>,
  cases: C,
): Codec<Variant<C>>;
/** A tagged union in which `otherwise` reads what follows any other tag. */
export function union<Tag extends number | bigint | string | boolean, C extends Cases<Tag>, Other>(
  tag: Codec<Tag>,
  cases: C,
  otherwise: Codec<Other>,
): Codec<Variant<C> | { type: "unknown"; tag: Tag; value: Other }>;
export function union(
  tag: Codec<unknown>,
  cases: Cases<unknown>,
  otherwise?: Codec<unknown>,
): unknown {
  const action = "build union codec";
  const head = headOf(action, tag);
  const all = Object.entries(cases).map(([type, entry]) => {
    if (!Array.isArray(entry)) {
      throw new TypeError(`Cannot ${action}: case "${type}" is not [tag, codec]`);
    }
    // A tag that does not fit could never arrive.
    head.encode(entry[0]);
    return { type, tag: entry[0], body: wireOf(action, entry[1] as Codec<unknown>) };
  });
  const byTag = new Map(all.map((each) => [each.tag, each]));
  const byType = new Map(all.map((each) => [each.type, each]));
  const twice = all.find((each) => byTag.get(each.tag) !== each);
  if (twice) throw new RangeError(`Cannot ${action}: two cases have the tag ${quote(twice.tag)}`);
  if (otherwise && byType.has("unknown")) {
    throw new RangeError(`Cannot ${action}: "unknown" is the name for any other tag`);
  }
  const other = otherwise && { type: "unknown", tag: undefined, body: wireOf(action, otherwise) };
  if (other) byType.set(other.type, other);
  const caseOf = (found: unknown): (typeof all)[number] => {
    const known = byTag.get(found) ?? other;
    if (known) return known;
    throw malformed(`no case has the tag ${quote(found)}`);
  };
  const open = [...byType.values()].some(({ body }) => isOpen(body.layout));
  return new WireCodec<{ type: string; tag?: unknown; value: unknown }>(
    headed(head.layout, (source) => caseOf(head.get(source)).body.layout, open),
    (sink, variant) => {
      const chosen = byType.get(variant?.type);
      if (!chosen) {
        const wanted = `one of ${[...byType.keys()].map(quote).join(", ")}`;
        throw within(".type", new Misfit(TypeError, wanted, quote(variant?.type)));
      }
      putAt(".tag", () => {
        if (chosen === other && byTag.has(variant.tag)) {
          throw new Misfit(RangeError, "a tag that no case has", quote(variant.tag));
        }
        head.put(sink, chosen === other ? variant.tag : chosen.tag);
      });
      putAt(".value", () => chosen.body.put(sink, variant.value));
    },
    (source) => {
      const tag = head.get(source);
      const chosen = caseOf(tag);
      const { type } = chosen, value = chosen.body.get(source);
      return chosen === other ? { type, tag, value } : { type, value };
    },
  );
}

/**
 * A head, and then a body whose codec depends on it: for flags, for counts and lengths that stand
 * apart from what they measure, and for a format that holds itself. `bodyOf` may run more than once.
 *
 * @example
 * ```ts
 * import { codec } from "@xtl/xtl/socket";
 * import assert from "node:assert/strict";
 *
 * const header = codec.struct({ length: codec.u24le, sequence: codec.u8 });
 * const packet = codec.dependent(header, ({ length }) => codec.string(length));
 * assert.equal(packet.decode(Uint8Array.of(1, 0, 0, 7, 97)).body, "a");
 * ```
 */
export function dependent<Head, Body extends Pick<Codec<unknown>, "decode">>(
  head: Codec<Head>,
  bodyOf: (head: Head) => Body,
): Codec<{ head: Head; body: ReturnType<Body["decode"]> }> {
  const action = "build dependent codec";
  const first = headOf(action, head);
  if (typeof bodyOf !== "function") throw new TypeError(`Cannot ${action}: expected a function`);
  const second = (value: Head): WireCodec<never> =>
    wireOf(action, bodyOf(value) as unknown as Codec<never>);
  const layoutAfter = (value: Head): Layout => {
    try {
      return second(value).layout;
    } catch (error) {
      if (!BAD_SIZES.has(error as object)) throw error;
      throw malformed("its head calls for a size that is not possible");
    }
  };
  return new WireCodec<{ head: Head; body: ReturnType<Body["decode"]> }>(
    headed(first.layout, (source) => layoutAfter(first.get(source))),
    (sink, value) => {
      if (typeof value !== "object" || value === null) {
        throw new Misfit(TypeError, "an object", show(value));
      }
      putAt(".head", () => first.put(sink, value.head));
      const body = second(value.head);
      putAt(".body", () => body.put(sink, value.body as never));
      if (isOpen(body.layout)) sink.openEnd ??= sink.size;
    },
    (source) => {
      if (++source.depth > MAX_DEPTH) throw malformed(`it nests more than ${MAX_DEPTH} deep`);
      const head = first.get(source);
      const body = second(head).get(source);
      source.depth--;
      return { head, body };
    },
  );
}

function headOf<T>(action: string, codec: Codec<T>): WireCodec<T> {
  const head = wireOf(action, codec);
  if (isOpen(head.layout)) throw new TypeError(`Cannot ${action}: its head takes all the bytes`);
  return head;
}

function putAt(step: string, put: () => void): void {
  try {
    put();
  } catch (error) {
    throw within(step, error);
  }
}

function quote(value: unknown): string {
  return typeof value === "string" ? JSON.stringify(value.slice(0, 40)) : show(value);
}
