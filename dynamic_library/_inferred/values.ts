/** The JavaScript types of C values, as `_memory/values.ts` converts them. */

import type { ErrnoResult, NativeFunction, Owned, Pointer, WaitOptions } from "../types.ts";
import type { Define } from "./definitions.ts";
import type { Unknown } from "./shapes.ts";
import type { Decay, IsPartial, Names, Read } from "./syntax.ts";
import type { Get } from "./table.ts";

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

/** The names, with the note that `char` data is read as bytes. */
type AsBytes<N> = N & { bytes: true };
type IsText<Element, N> = N extends { bytes: true } ? false : Element extends Char ? true : false;

/** The names as a binding with these options reads them. */
export type NamesFor<Types, Options> = Options extends { bytes: infer Flag }
  ? Flag extends true ? AsBytes<Define<Types>> : Define<Types>
  : Define<Types>;

/** A pointer to a type that is known only at run time. It fits every parameter. */
export type UntypedPointer = Pointer<never, unknown, unknown> & AnyMembers;
interface AnyMembers {
  member(name: string): UntypedPointer;
}

/** Any function that is bound. It has no call signature, so a plain function keeps its own. */
export type Code = { async(...args: never): Promise<unknown> };

/** What tells pointers apart: `"sqlite3"`, `"int32_t"`, `"char *"`. An array has its element's. */
type Target<T> = T extends { kind: "scalar"; name: "long" } ? "int64_t"
  : T extends { kind: "scalar"; name: "unsigned long" } ? "uint64_t"
  : T extends { name: infer Name extends string } ? Name
  : T extends { to: infer To } ? `${Target<To>} *`
  : T extends { of: infer Element } ? Target<Element>
  : T extends { kind: "function" } ? "function"
  : T extends Unknown ? never
  : "void";

type Member = { name: string; type: unknown };
type Field = Member & { shared: boolean };
type Flexible = { type: { length: null | 0 } };

/** The definition of a struct, or `never` if it is opaque. */
type Definition<T, N> = T extends { members: unknown[] } ? T
  : T extends { kind: "struct"; name: infer Name extends string }
    ? N extends Names ? Exclude<Get<N["structs"], Name>, null> : never
  : never;

/** The members of a definition as a union, with those of its anonymous members. */
type Fields<D, Shared = false> = D extends { members: (infer M)[] }
  ? Flatten<M, D extends { union: true } ? true : Shared>
  : never;
type Flatten<M, Shared> = M extends Member ? M["name"] extends "" ? Fields<M["type"], Shared>
  : { name: M["name"]; type: M["type"]; shared: Shared }
  : never;
type ValueFields<T, N> = Extract<Exclude<Fields<Definition<T, N>>, Flexible>, Field>;

/** What JavaScript gets from C: `number` for an `int`. */
type Output<T, N> = T extends { kind: "scalar"; name: infer Name }
  ? Name extends Wide ? bigint : Name extends "bool" ? boolean : number
  // What is not known may be a `char`, and then this is a string.
  : T extends { to: Unknown } | { of: Unknown } ? unknown
  : T extends { to: infer To; constant: infer Constant }
    ? (IsText<To, N> extends true ? string : PointerTo<To, Constant, N>) | null
  : T extends { of: Char } ? IsText<Char, N> extends true ? string : Uint8Array
  : T extends { of: infer Element; length: number } ? readonly Output<Element, N>[]
  : T extends { kind: "function" } ? Callable<T, N, unknown>
  : T extends { kind: "struct" } ? [Definition<T, N>] extends [never] ? unknown
    : {
      readonly [M in ValueFields<T, N> as M["name"]]: Output<
        M["type"],
        M["shared"] extends true ? AsBytes<N> : N
      >;
    }
  : unknown;

/** What JavaScript may store in C's memory: `bigint | number` for a `size_t`. */
type Input<T, N> = T extends { kind: "scalar"; name: infer Name }
  ? Name extends Wide ? bigint | number : Name extends "bool" ? boolean : number
  : T extends Unknown | { kind: "foreign" } | { of: Unknown } ? unknown
  : T extends { to: infer To; constant: infer Constant } ? [Target<To>] extends [never] ? unknown
    : Memory<To> | (To extends Char ? string : Constant extends true ? Copied<To, N> : never)
  : T extends { of: Char } ? string | Uint8Array
  : T extends { of: infer Element; length: number } ? ArrayLike<Input<Element, N>>
  : T extends { kind: "struct" }
    ? [Definition<T, N>] extends [never] ? IsPartial<N> extends true ? unknown : never
    : true extends ValueFields<T, N>["shared"] ?
        & Inputs<Extract<ValueFields<T, N>, { shared: false }>, N>
        & Partial<Inputs<Extract<ValueFields<T, N>, { shared: true }>, N>>
    : { readonly [M in ValueFields<T, N> as M["name"]]: Input<M["type"], N> }
  : never;
type Inputs<F extends Member, N> = { readonly [M in F as M["name"]]: Input<M["type"], N> };

/** What a pointer or a callback takes. Next to a header, it has to take what is `unknown`. */
export type Stored<T, N> = IsPartial<N> extends true ? unknown : Input<T, N>;

/** Memory that holds the type already: a pointer, a typed array, or a function that is bound. */
type Memory<To> = To extends unknown ?
    | null
    | (To extends { kind: "void" } ? Pointer
      : Pointer<"void" | (Target<To> extends Byte ? Byte : Target<To>)>)
    | (Target<To> extends infer Key ? Key extends keyof TypedArrays ? TypedArrays[Key] : never
      : never)
    | (To extends { kind: "void" | "function" } ? Code : never)
  : never;

/** Values that are copied for a pointer to `const`: one struct, or an array of elements. */
type Copied<To, N> = [Input<To, N>] extends [never] ? never
  : readonly Input<To, N>[] | (To extends { kind: "struct" } ? Input<To, N> : never);

/** What a call accepts. C could write through a `char *`, so that takes no string. */
type Argument<T, N> = T extends { to: Char; constant: false } ? Memory<Char>
  : T extends { to: infer To extends { kind: "function" } } ? Receiver<To, N> | Memory<To>
  : Input<T, N>;

/** The conditions make editors show the `Pointer`, and not this alias with all its arguments. */
export type PointerTo<To, Constant, N> = To extends Unknown ? UntypedPointer
  :
    & Pointer<Target<To>, Output<To, N>, Constant extends true ? never : Stored<To, N>>
    & MoreMembers<To, Constant, N>;

/** The members that a value lacks: flexible arrays, or all of them if the struct is not known. */
type MoreMembers<To, Constant, N> = To extends { kind: "struct" }
  ? [Definition<To, N>] extends [never] ? IsPartial<N> extends true ? AnyMembers : unknown
  : Extract<Fields<Definition<To, N>>, Flexible> extends infer F extends Member
    ? [F] extends [never] ? unknown
    : { member(name: F["name"]): PointerTo<Start<F["type"], N>, Constant, N> }
  : never
  : unknown;

/** An array without a length is seen as its first element, unless it is text. */
export type Start<T, N> = T extends { of: infer Element; length: null | 0 }
  ? IsText<Element, N> extends true ? T : Element
  : T;

type Arguments<List, N> = { [I in keyof List]: Argument<(List[I] & Member)["type"], N> };
type Outputs<List, N> = { [I in keyof List]: Output<(List[I] & Member)["type"], N> };

/** A C function that JavaScript calls. */
export type Callable<T, N, Options> = T extends
  { result: infer Result; parameters: infer List extends unknown[] }
  ? Returned<Result extends { kind: "void" } ? void : Output<Result, N>, Options> extends infer R
    ? T extends { variadic: true } ? VariadicFunction<Arguments<List, N>, R, N>
    : IsPartial<N> extends true ? HeaderFunction<Arguments<List, N>, R>
    : NativeFunction<Arguments<List, N>, R>
  : never
  : never;

/**
 * A function next to a header, where many values are `unknown`, so any argument may be that too.
 * The exact signature stands first for the types of callbacks, and last for errors and `Parameters`.
 */
interface HeaderFunction<Args extends unknown[], Result> extends NativeFunction<Args, Result> {
  (...args: Args): Result;
  <Given extends Untyped<Args>>(...args: Given & OrUnknown<Args, Given>): Result;
  async(...args: [...Args, options?: WaitOptions]): Promise<Result>;
  async<Given extends [...Untyped<Args>, WaitOptions?]>(
    ...args: Given & [...OrUnknown<Args, Given>, WaitOptions?]
  ): Promise<Result>;
  async(...args: [...Args, options?: WaitOptions]): Promise<Result>;
}
/** Takes anything, and still tells a callback the types of its parameters. */
type Untyped<Args extends unknown[]> = {
  [I in keyof Args]: Args[I] | NonNullable<unknown> | null | undefined;
};
/** What `constant` gives without a context counts as `unknown`. */
type OrUnknown<Args extends unknown[], Given> = {
  [I in keyof Args]: string | number | bigint | null extends Given[I & keyof Given] ? unknown
    : Args[I];
};

/** A result, as the options of its binding change it. */
export type Returned<Value, Options> = Options extends { errno: infer Flag }
  ? Flag extends true ? ErrnoResult<Freed<Value, Options>> : Freed<Value, Options>
  : Freed<Value, Options>;
type Freed<Value, Options> = Options extends { free: object }
  ? Value extends Pointer ? Value & Owned : Value
  : Value;

/** A C function that ends in `...`. */
export interface VariadicFunction<Args extends unknown[], Result, N>
  extends NativeFunction<Args, Result> {
  /** The function that also takes extra arguments of these C types. */
  with<const Types extends readonly string[]>(
    ...types: Types
  ): VariadicFunction<[...Args, ...Extras<Types, N>], Result, N>;
}
type Extras<Types extends readonly string[], N> = {
  -readonly [I in keyof Types]: string extends Types[I] ? unknown
    : Read<Types[I], N> extends { type: infer T; constant: infer Constant }
      ? Argument<Decay<T, Constant, Extract<N, Names>>, N>
    : unknown;
};

/** A JavaScript function that C calls. Next to a header, it may say what an `unknown` is. */
export type Receiver<T, N> = T extends
  { result: infer Result; parameters: infer List extends unknown[] }
  ? (Result extends { kind: "void" } ? void : Stored<Result, N>) extends infer R
    ? IsPartial<N> extends true ? Method<Outputs<List, N>, R> : (...args: Outputs<List, N>) => R
  : never
  : never;

/** A function type whose parameters are compared in both directions, as a method's are. */
type Method<Args extends unknown[], Result> = { call(...args: Args): Result }["call"];
