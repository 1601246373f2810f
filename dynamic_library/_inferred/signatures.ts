/** The types of the methods of `DynamicLibrary`, from the texts that they are given. */

import type { NativeFunction, Pointer } from "../types.ts";
import type { Define } from "./definitions.ts";
import type { IsPartial, Names, Read, ReadSymbol, Sized } from "./syntax.ts";
import type { Bad, Lost } from "./tokens.ts";
import type {
  Callable,
  Code,
  NamesFor,
  PointerTo,
  Receiver,
  Returned,
  Start,
  Stored,
  UntypedPointer,
} from "./values.ts";

/** A declaration as data, or `Bad`. A text that is not known at compile time is `Lost`. */
type Declared<Text, Types> = string extends Text ? Lost : Read<Text, Define<Types>>;
type Named<Text, Types> = string extends Text ? Lost : ReadSymbol<Text, Define<Types>>;

/** The text if it may be sound, and otherwise a complaint, which the compiler shows as a mismatch. */
type Verdict<Text, Result> = Result extends Lost ? Text
  : Result extends Bad<infer Why> ? `Cannot read C: ${Why}`
  : Text;

/** A function whose types are known only at run time. It may be variadic. */
interface UntypedFunction<Result> extends NativeFunction<unknown[], Result> {
  /** The function that also takes extra arguments of these C types, if it is variadic. */
  with(...types: string[]): UntypedFunction<Result>;
}

/** `Bad` if a function has a parameter or a result that cannot be passed. */
type Passable<T> = T extends { result: infer Result; parameters: { type: infer P }[] }
  ? Extract<Result | P, { kind: "foreign" }> extends infer Found extends { name: string }
    ? [Found] extends [never] ? T : Bad<`'${Found["name"]}' is not supported`>
  : T
  : T;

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
export type ValidSymbol<Text, Types> = Named<Text, Types> extends { type: infer T }
  ? T extends { kind: "function" | "array" | "struct" } ? Verdict<Text, Passable<T>>
  : Verdict<Text, Sized<T, Extract<Define<Types>, Names>>>
  : Verdict<Text, Named<Text, Types>>;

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
export type Bound<Text, Types, Options = unknown> = Named<Text, Types> extends
  Lost | { type: { kind: "unknown" } }
  ? UntypedFunction<Returned<unknown, Options>> & UntypedPointer
  : Named<Text, Types> extends { type: infer T; constant: infer Constant }
    ? T extends { kind: "function" } ? Callable<T, NamesFor<Types, Options>, Options>
    : PointerAt<T, Constant, NamesFor<Types, Options>>
  : never;

type PointerAt<T, Constant, N> = PointerTo<Start<T, N>, Constant, N>;

/**
 * What a table binds. A list is keyed by the names in C, and an object by its own keys.
 * @internal
 */
export type BoundTable<Table, Types> = Table extends readonly string[] ?
    & {
      readonly [
        Text in Table[number] as Named<Text, Types> extends { name: infer Name extends string }
          ? Name
          : string
      ]: Bound<Text, Types>;
    }
    & (string extends Types ? { readonly [name: string]: Bound<string, Types> } : unknown)
  : { readonly [K in keyof Table]: Bound<Table[K], Types> };

/**
 * A pointer to the type that a text names. An array without a length is seen as its first element.
 * @internal
 */
export type PointerFor<Text, Types, Options = unknown> = Declared<Text, Types> extends
  { type: infer T; constant: infer Constant } ? PointerAt<T, Constant, NamesFor<Types, Options>>
  : UntypedPointer;

/**
 * The values that fit the type that a text names.
 * @internal
 */
export type InputFor<Text, Types> = Declared<Text, Types> extends { type: infer T }
  ? Stored<T, Define<Types>>
  : unknown;

/**
 * The JavaScript function that fits a function type, or a pointer to one.
 * @internal
 */
export type ReceiverFor<Text, Types, Options = unknown> = Declared<Text, Types> extends
  { type: infer T } ? T extends { kind: "unknown" } | { to: { kind: "unknown" } } ? AnyReceiver
  : Receiver<T extends { to: infer To } ? To : T, NamesFor<Types, Options>>
  : AnyReceiver;
type AnyReceiver = (...args: never[]) => unknown;

/**
 * What can be seen as a pointer. Next to a header, results are `unknown`, so anything may be. Like
 * every type here it is free of `Types` for an unknown text, which keeps all libraries assignable.
 * @internal
 */
export type Castable<Text, Types> = string extends Text ? unknown
  : IsPartial<Define<Types>> extends true ? unknown
  : Pointer | ArrayBufferView | bigint | null | Code;

/**
 * The pointer that a value is, if it is not NULL.
 * @internal
 */
export type Ownable<Given> = unknown extends Given ? UntypedPointer : Extract<Given, Pointer>;
