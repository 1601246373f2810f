/** The JavaScript types of C values, as `_memory/values.ts` converts them. */

import type { NativeFunction, Pointer } from "../types.ts";
import type { Bad, Define, Names, Read, Sized } from "./syntax.ts";

type Wide = "int64_t" | "uint64_t" | "long" | "unsigned long";
type Byte = "char" | "int8_t" | "uint8_t";
type Char = { kind: "scalar"; name: "char" };
type Bytes = Uint8Array | Int8Array | Uint8ClampedArray;

interface TypedArrays {
  bool: Uint8Array;
  char: Bytes;
  int8_t: Bytes;
  uint8_t: Bytes;
  int16_t: Int16Array;
  uint16_t: Uint16Array;
  int32_t: Int32Array;
  uint32_t: Uint32Array;
  int64_t: BigInt64Array;
  uint64_t: BigUint64Array;
  float: Float32Array;
  double: Float64Array;
  void: ArrayBufferView | ArrayBuffer;
}

/** What tells pointers apart: `"sqlite3"`, `"int32_t"`, `"char *"`. An array has its element's. */
type Target<T> = T extends { kind: "scalar"; name: "long" } ? "int64_t"
  : T extends { kind: "scalar"; name: "unsigned long" } ? "uint64_t"
  : T extends { name: infer Name extends string } ? Name
  : T extends { to: infer To } ? `${Target<To>} *`
  : T extends { of: infer Element } ? Target<Element>
  : T extends { kind: "function" } ? "function"
  : "void";

/** The members of a struct as a union, or `never` if it is opaque. */
type MembersOf<T, N> = T extends { members: (infer Member)[] } ? Member
  : T extends { name: infer Name extends string }
    ? N extends { structs: Record<Name, (infer Member)[]> } ? Member : never
  : never;
type Member = { name: string; type: unknown };

/** What JavaScript gets from C: `number` for an `int`. */
type Output<T, N> = T extends { kind: "scalar"; name: infer Name }
  ? Name extends Wide ? bigint : Name extends "bool" ? boolean : number
  : T extends { to: Char } ? string | null
  : T extends { to: infer To; constant: infer Constant } ? PointerTo<To, Constant, N> | null
  : T extends { of: Char } ? string
  : T extends { of: infer Element; length: number } ? readonly Output<Element, N>[]
  : T extends { kind: "function" } ? Callable<T, N>
  : T extends { kind: "struct" } ? [MembersOf<T, N>] extends [never] ? unknown
    : { readonly [M in Extract<MembersOf<T, N>, Member> as M["name"]]: Output<M["type"], N> }
  : unknown;

/** What JavaScript may store in C's memory: `bigint | number` for a `size_t`. */
type Input<T, N> = T extends { kind: "scalar"; name: infer Name }
  ? Name extends Wide ? bigint | number : Name extends "bool" ? boolean : number
  : T extends { to: infer To; constant: infer Constant }
    ? Memory<To> | (To extends Char ? string : Constant extends true ? Copied<To, N> : never)
  : T extends { of: Char } ? string
  : T extends { of: infer Element; length: number } ? ArrayLike<Input<Element, N>>
  : T extends { kind: "struct" } ? [MembersOf<T, N>] extends [never] ? never
    : { readonly [M in Extract<MembersOf<T, N>, Member> as M["name"]]: Input<M["type"], N> }
  : never;

/** Memory that holds the type already: a pointer, or a typed array. */
type Memory<To> = To extends unknown ?
    | null
    | (To extends { kind: "void" } ? Pointer
      : Pointer<"void" | (Target<To> extends Byte ? Byte : Target<To>)>)
    | (Target<To> extends keyof TypedArrays ? TypedArrays[Target<To>] : never)
  : never;

/** Values that are copied for a pointer to `const`: one struct, or an array of elements. */
type Copied<To, N> = [Input<To, N>] extends [never] ? never
  : readonly Input<To, N>[] | (To extends { kind: "struct" } ? Input<To, N> : never);

/** What a call accepts. C could write through a `char *`, so that takes no string. */
type Argument<T, N> = T extends { to: Char; constant: false } ? Memory<Char>
  : T extends { to: infer To extends { kind: "function" } } ? Receiver<To, N> | Memory<To>
  : Input<T, N>;

/** The condition makes editors show the `Pointer`, and not this alias with all its arguments. */
type PointerTo<To, Constant, N> = To extends unknown ? Pointer<
    Target<To>,
    Output<To, N>,
    Constant extends true ? never : Input<To, N>
  >
  : never;

type Arguments<List, N> = { [I in keyof List]: Argument<(List[I] & Member)["type"], N> };
type Outputs<List, N> = { [I in keyof List]: Output<(List[I] & Member)["type"], N> };

/** A C function that JavaScript calls. */
type Callable<T, N> = T extends { result: infer Result; parameters: infer List extends unknown[] }
  ? NativeFunction<Arguments<List, N>, Result extends { kind: "void" } ? void : Output<Result, N>>
  : never;

/** A JavaScript function that C calls. */
type Receiver<T, N> = T extends { result: infer Result; parameters: infer List extends unknown[] }
  ? (...args: Outputs<List, N>) => Result extends { kind: "void" } ? void : Input<Result, N>
  : never;

/** A declaration as data, or `unknown` where a text is not known at compile time. */
type Declared<Text, Types> = string extends Text | Types ? unknown : Read<Text, Define<Types>>;

/** The text if it is sound, and otherwise a complaint, which the compiler shows as a mismatch. */
type Verdict<Text, Result> = Result extends Bad<infer Why> ? `Cannot read C: ${Why}` : Text;

/**
 * Checks the `types` option.
 * @internal
 */
export type ValidTypes<Types> = string extends Types ? Types : Verdict<Types, Define<Types>>;

/**
 * Checks a type, such as `"int[4]"`.
 * @internal
 */
export type ValidType<Text, Types> = Verdict<Text, Declared<Text, Types>>;

/**
 * Checks a type whose size must be known.
 * @internal
 */
export type ValidSizedType<Text, Types> = Declared<Text, Types> extends { type: infer T }
  ? Verdict<Text, Sized<T, Extract<Define<Types>, Names>>>
  : ValidType<Text, Types>;

/**
 * Checks the declaration of a function or a variable.
 * @internal
 */
export type ValidSymbol<Text, Types> = Declared<Text, Types> extends { name: "" }
  ? Verdict<Text, Bad<"the declaration has no name">>
  : Declared<Text, Types> extends { type: { kind: "function" | "array" | "struct" } } ? Text
  : ValidSizedType<Text, Types>;

/**
 * Checks each declaration of a table.
 * @internal
 */
export type ValidTable<Table, Types> = {
  readonly [K in keyof Table]: Table[K] extends ValidSymbol<Table[K], Types> ? Table[K]
    : ValidSymbol<Table[K], Types>;
};

/**
 * What a declaration binds: a function, or a pointer to a variable.
 * @internal
 */
export type Bound<Text, Types> = Declared<Text, Types> extends { type: infer T }
  ? T extends { kind: "function" } ? Callable<T, Define<Types>> : PointerFor<Text, Types>
  : Text extends string ? string extends Text | Types ? NativeFunction & PointerFor<Text, Types>
    : never
  : never;

/**
 * What a table binds. A list is keyed by the names in C, and an object by its own keys.
 * @internal
 */
export type BoundTable<Table, Types> = Table extends readonly string[] ? {
    readonly [
      Text in Table[number] as Declared<Text, Types> extends { name: infer Name extends string }
        ? Name
        : string
    ]: Bound<Text, Types>;
  }
  : { readonly [K in keyof Table]: Bound<Table[K], Types> };

/**
 * A pointer to the type that a text names. An array without a length is seen as its first element.
 * @internal
 */
export type PointerFor<Text, Types> = Declared<Text, Types> extends
  { type: infer T; constant: infer Constant } ? PointerTo<
    T extends { of: Char } ? T : T extends { of: infer Element; length: null } ? Element : T,
    Constant,
    Define<Types>
  >
  : Pointer<never, unknown, unknown>;

/**
 * The values that fit the type that a text names.
 * @internal
 */
export type InputFor<Text, Types> = Declared<Text, Types> extends { type: infer T }
  ? Input<T, Define<Types>>
  : unknown;

/**
 * The JavaScript function that fits a function type, or a pointer to one.
 * @internal
 */
export type ReceiverFor<Text, Types> = Declared<Text, Types> extends { type: infer T }
  ? Receiver<T extends { to: infer To } ? To : T, Define<Types>>
  : (...args: never[]) => unknown;
