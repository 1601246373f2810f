/** Reads C declarations at compile time. It follows `_c/grammar.ts` and `_c/meaning.ts`. */

import type { FOREIGN, SCALARS } from "../_c/words.ts";
import type { EnumType } from "./enums.ts";
import type {
  ArrayType,
  Foreign,
  FunctionType,
  Member,
  PointerType,
  Scalar,
  Struct,
  Union,
  Unknown,
  VariadicType,
  Void,
} from "./shapes.ts";
import type { Get, Keys, Table, With } from "./table.ts";
import type {
  Bad,
  Base,
  Characters,
  Clean,
  Digit,
  Gap,
  Has,
  IsName,
  Lost,
  Reserved,
  Sign,
  Size,
  Tokens,
  Until,
} from "./tokens.ts";

/**
 * Macros, structs and all else, each by name. An object literal or an alias would keep the names
 * before it as arguments, and a long text would then exceed the compiler's depth.
 *
 * Besides typedefs, `typedefs` has keys that no name can be: "enum TAG", "symbol NAME" for a
 * function or a variable, "wide" for the enumerators that may be, and "?" if names are missing.
 */
export interface Names<Macros = unknown, Typedefs = unknown, Structs = unknown> {
  macros: Macros;
  typedefs: Typedefs;
  structs: Structs;
}

/** Whether the run-time reader knows names that this one does not. */
export type IsPartial<N> = N extends Names ? "?" extends Keys<N["typedefs"]> ? true : false : false;

/** A mistake is certain only where every macro and name is followed. Elsewhere it is `Lost`. */
export type Doubt<Result, N extends Names> = Result extends Bad
  ? IsPartial<N> extends true ? Lost : "()" extends Keys<N["macros"]> ? Lost : Result
  : Result;

export type WideNames<N extends Names> = Exclude<Get<N["typedefs"], "wide">, null>;

type Complex = "_Complex" | "__complex__";
type Exotic = `${string}${Complex | " complex" | " __int64" | "__int128"}${string}` | "long double";

// Specifiers. Each reader gives [type, constant, the remaining tokens].

export type Unexpected<T> = T extends ["[", "[", ...unknown[]] ? Lost : Bad<
  T extends [infer Word extends string, ...unknown[]] ? `unexpected '${Word}'` : "unexpected end"
>;

/** Reads `["const", "long", "int", "x"]` up to the `"x"`. */
export type Specifiers<
  T,
  N extends Names,
  Constant = false,
  A extends string = "",
  B extends string = "",
  C extends string = "",
> = T extends ["const", ...infer R] ? Specifiers<R, N, true, A, B, C>
  : T extends [infer W extends Sign, ...infer R] ? Specifiers<R, N, Constant, `${A} ${W}`, B, C>
  : T extends [infer W extends Size, ...infer R] ? Specifiers<R, N, Constant, A, `${B} ${W}`, C>
  : T extends [infer W extends Base | Complex | "__int128", ...infer R]
    ? Specifiers<R, N, Constant, A, B, `${C} ${W}`>
  : `${A}${B}${C}` extends ` ${infer Words}` ? Basic<Words, Constant, T>
  : T extends ["enum", ...infer R] ? Enum<R, N, Constant>
  : T extends [infer Tag extends "struct" | "union", ...infer R] ? Tagged<Tag, R, N, Constant>
  : T extends [infer W extends string, ...infer R]
    ? IsName<W> extends false ? [Unexpected<T>, false, []]
    : Get<N["typedefs"], W> extends [infer Type, infer Fixed]
      ? Trailing<Type, Fixed extends true ? true : Constant, R>
    : [IsPartial<N>, Builtin<W>] extends [true, { kind: "struct" }]
      ? LeadsToType<R> extends true ? Specifiers<R, N, Constant> : [Unknown, Constant, PastNames<R>]
    : Trailing<Builtin<W>, Constant, R>
  : [Unexpected<T>, false, []];

/** Whether a known type follows, so that the unknown words before it are macros, such as `API`. */
type LeadsToType<T> = T extends [infer W extends string, ...infer R]
  ? W extends Exclude<Reserved, "const"> | keyof typeof SCALARS ? true
  : W extends "const" ? LeadsToType<R>
  : IsName<W> extends true ? LeadsToType<R>
  : false
  : false;

/** Skips the names that cannot be the declared one, since another name or a star follows. */
type PastNames<T, Which = string> = T extends
  [infer W extends string & Which, infer Next extends string, ...infer R]
  ? [W extends "const" ? true : IsName<W>, Next extends "*" | "const" ? true : IsName<Next>] extends
    [true, true] ? PastNames<[Next, ...R], Which>
  : T
  : T;

/** Takes a word that is part of the type, and not a name, as `complex` after `double` is. */
type Basic<Words extends string, Constant, T> = T extends [infer Next extends string, ...infer R]
  ? `${Words} ${Next}` extends `${string}${"float" | "double"} complex` | `${Sign} __int64`
    ? Trailing<Builtin<`${Words} ${Next}`>, Constant, R>
  : [Builtin<Words>, Constant, T]
  : [Builtin<Words>, Constant, T];

type Trailing<Type, Constant, T> = T extends ["const", ...infer R] ? Trailing<Type, true, R>
  : [Type, Constant, T];

/** `Builtin<"unsigned">` is the scalar `uint32_t`, and `Builtin<"FILE">` an opaque struct. */
type Builtin<Words extends string> = Words extends "void" ? Void
  : Words extends keyof typeof SCALARS ? Scalar<typeof SCALARS[Words]>
  : Words extends Exotic | keyof typeof FOREIGN ? Foreign<Words>
  : Words extends "__builtin_va_list" ? Unknown
  : Words extends `${string} ${string}` ? Bad<`'${Words}' is not a type`>
  : Struct<Words, null>;

type Enum<T, N extends Names, Constant> = OptionalName<T> extends
  [infer Name extends string, infer R]
  ? R extends ["{", ...infer Body]
    ? Until<Body, never> extends [infer List extends unknown[], ["}", ...infer After]]
      ? Trailing<EnumType<List, WideNames<N>>, Constant, After>
    : [Unexpected<[]>, false, []]
  : HasBase<R> extends true ? [Lost, false, []]
  : Name extends "" ? [Unexpected<R>, false, []]
  : Get<N["typedefs"], `enum ${Name}`> extends infer Type extends object
    ? Trailing<Type, Constant, R>
  : Trailing<IsPartial<N> extends true ? Unknown : Builtin<"int">, Constant, R>
  : never;

/** Whether a type follows, as in `enum e : short {`, and not the width of a bit-field. */
type HasBase<T> = T extends [":", `${Digit}${string}`, ...unknown[]] ? false
  : T extends [":", ...unknown[]] ? true
  : false;

/** `OptionalName<["x", ";"]>` is `["x", [";"]]`, and `OptionalName<[";"]>` is `["", [";"]]`. */
export type OptionalName<T> = T extends [infer W extends string, ...infer R]
  ? IsName<W> extends true ? [W, R] : ["", T]
  : ["", T];

type Tagged<Tag, T, N extends Names, Constant> = OptionalName<T> extends [infer Name, infer R]
  ? R extends ["{", ...infer Body]
    ? Members<Body, N> extends [infer List, infer After] ? List extends Bad ? [List, false, []]
      : Trailing<Tag extends "union" ? Union<Name, List> : Struct<Name, List>, Constant, After>
    : never
  : Name extends "" ? [Unexpected<R>, false, []]
  : Trailing<Struct<Name, null>, Constant, R>
  : never;

/** Adds the struct that a type defines, and those inside it, to a table of structs by tag. */
export type Collect<Type, Known> = Type extends Struct<infer Name, unknown[]>
  ? Name extends Keys<Known> ? Known
  : Inner<Type["members"], Name extends "" ? Known : With<Known, Name, Type>>
  : Known;
type Inner<List, Known> = List extends [{ type: infer Type }, ...infer Rest]
  ? Inner<Rest, Collect<Innermost<Type>, Known>>
  : Known;
type Innermost<Type> = Type extends { to: infer To } ? Innermost<To>
  : Type extends { of: infer Element } ? Innermost<Element>
  : Type;

/** Reads members through the closing brace: `[members, the remaining tokens]`. */
type Members<T, N extends Names, Done extends unknown[] = []> = T extends ["}", ...infer Rest]
  ? [Done, Rest]
  : T extends [";", ...infer Rest] ? Members<Rest, N, Done>
  : Specifiers<T, N> extends [infer Type, infer Constant, infer R]
    ? Declarators<Type, Constant, R, N, ":"> extends [infer Line, infer After]
      ? AddMembers<Line, N, Done> extends infer List
        ? List extends unknown[]
          ? After extends [";", ...infer Rest] ? Members<Rest, Knowing<T, Type, N>, List>
          : [Unexpected<After>, []]
        : [List, []]
      : never
    : never
  : never;

/** The names, with the struct that these tokens define, if they do. */
type Knowing<T, Type, N extends Names> = T extends ["struct" | "union", string, "{", ...unknown[]]
  ? Names<N["macros"], N["typedefs"], Collect<Type, N["structs"]>>
  : N;

/** A member without a name is an anonymous struct or union, or a bit-field that only pads. */
type AddMembers<Line, N extends Names, Done extends unknown[]> = Line extends
  [[infer Type, unknown, infer Name, infer IsBitField], ...infer Rest]
  ? (Type extends { kind: "array" } ? Type : Sized<Type, N>) extends infer Checked extends Bad
    ? Checked
  : [Name, IsBitField, Type extends Struct<"", unknown[]> ? true : false] extends ["", false, false]
    ? Bad<"a member has no name">
  : AddMembers<Rest, N, [...Done, Member<Name, Type>]>
  : Done;

// Declarators

/** Reads `["*", "x", "[", "2", "]"]` as `[["*", { length: 2 }], "x", []]`. */
export type Declarator<T, N extends Names, Prefixes extends unknown[] = []> = T extends
  [infer W extends "*" | "const", ...infer R] ? Declarator<R, N, [...Prefixes, W]>
  : Core<IsPartial<N> extends true ? PastNames<T, Uppercase<string>> : T, N> extends
    [infer Inner extends unknown[], infer Name, infer R]
    ? Suffixes<R, N> extends [infer Steps extends unknown[], infer After]
      ? [[...Prefixes, ...Steps, ...Inner], Name, After]
    : never
  : never;

type Core<T, N extends Names> = T extends ["(", "*", ...infer R]
  ? Declarator<R, N, ["*"]> extends [infer Steps extends unknown[], infer Name, infer After]
    ? After extends [")", ...infer Rest] ? [Steps, Name, Rest]
    : [[...Steps, Unexpected<After>], Name, []]
  : never
  : T extends ["(", "(", ...unknown[]] ? [[Lost], "", []]
  : T extends ["(", infer W extends string, ")", infer Next extends "(" | "[", ...infer R]
    ? IsName<W> extends true ? [[], W, [Next, ...R]] : [[], "", T]
  : [[], ...OptionalName<T>];

type Suffixes<T, N extends Names, Done extends unknown[] = []> = T extends ["[", "]", ...infer R]
  ? Suffixes<R, N, [{ length: null }, ...Done]>
  : T extends ["[", "[", ...unknown[]] ? [[Lost], []]
  : T extends ["[", ...infer Inside]
    ? Until<Inside, never> extends [infer Words, ["]", ...infer R]]
      ? Suffixes<R, N, [Length<Words>, ...Done]>
    : [[Bad<"a bracket is never closed">], []]
  : T extends ["(", ")", ...infer R] ? Suffixes<R, N, [{ parameters: [] }, ...Done]>
  : T extends ["(", ...infer R]
    ? ParameterList<R, N> extends [infer Step, infer After] ? Suffixes<After, N, [Step, ...Done]>
    : never
  : [Done, T];

/** `Length<["2"]>` is `{ length: 2 }`. An expression, or the `${n}` of a template, is any number. */
type Length<Words> = Words extends [`${infer Count extends number}`]
  ? Characters<Words[0]> extends Digit ? { length: Count } : { length: number }
  : { length: number };

type ParameterList<T, N extends Names, Done extends unknown[] = []> = T extends
  ["...", ")", ...infer Rest] ? [{ parameters: Done; variadic: true }, Rest]
  : Declaration<T, N> extends [infer Type, infer Constant, infer Name, infer R]
    ? [Done, Type, Name, R] extends [[], { kind: "void" }, "", [")", ...infer Rest]]
      ? [{ parameters: [] }, Rest]
    : Decay<Type, Constant, N> extends infer P ? P extends Bad ? [P, []]
      : R extends [",", ...infer Rest] ? ParameterList<Rest, N, [...Done, Member<Name, P>]>
      : R extends [")", ...infer Rest] ? [{ parameters: [...Done, Member<Name, P>] }, Rest]
      : [Unexpected<R>, []]
    : never
  : never;

/** An array or a function as a parameter is a pointer. */
export type Decay<Type, Constant, N extends Names> = Type extends
  { kind: "array"; of: infer Element } ? PointerType<Element, Constant>
  : Type extends { kind: "function" } ? PointerType<Type, Constant>
  : Sized<Type, N>;

/** The type itself if its size is known, or else `Bad`. */
export type Sized<Type, N extends Names> = Type extends
  { kind: "struct"; name: infer Name extends string; members: null }
  ? Name extends Keys<N["structs"]> ? Type
  : IsPartial<N> extends true ? Type
  : Bad<`the type '${Name}' is not known`>
  : Type extends { kind: "void" | "function" } | { length: null } ? Bad<"the type has no size">
  : Type;

/** Applies the steps of a declarator to a type: `[type, constant]`. */
type Derive<Type, Constant, Steps, N extends Names> = Type extends Bad ? [Type, false]
  : Steps extends [infer Step, ...infer R] ? Step extends "const" ? Derive<Type, true, R, N>
    : Step extends "*" ? Derive<PointerType<Type, Constant>, false, R, N>
    : Step extends Bad ? [Step, false]
    : Step extends { length: infer Count } ? Sized<Type, N> extends Bad ? [Sized<Type, N>, false]
      : Derive<ArrayType<Type, Count>, Constant, R, N>
    : Step extends { parameters: infer List }
      ? Returnable<Type, N> extends Bad ? [Returnable<Type, N>, false]
      : Derive<FunctionOf<Type, List, Step>, false, R, N>
    : never
  : [Type, Constant];
type FunctionOf<Result, List, Step> = Step extends { variadic: true } ? VariadicType<Result, List>
  : FunctionType<Result, List>;
type Returnable<Type, N extends Names> = Type extends { kind: "void" } ? Type
  : Type extends { kind: "array" } ? Bad<"a function cannot return an array">
  : Sized<Type, N>;

/** Reads one declarator: `[type, constant, name, the remaining tokens]`. */
type Declare<Type, Constant, T, N extends Names> = Declarator<T, N> extends
  [infer Steps, infer Name, infer R]
  ? Derive<Type, Constant, Steps, N> extends [infer Derived, infer Fixed]
    ? [Derived, Fixed, Name, R]
  : never
  : never;

type Declaration<T, N extends Names> = Specifiers<T, N> extends
  [infer Type, infer Constant, infer R] ? Declare<Type, Constant, R, N>
  : never;

/**
 * Reads `a, *b`: `[a list of [type, constant, name, valued], the remaining tokens]`. A declarator
 * is valued if it has an expression after `Sign`: a width, or an initializer.
 */
export type Declarators<Type, Constant, T, N extends Names, Sign, Done extends unknown[] = []> =
  DeclareNamed<Type, Constant, T, N> extends [infer Derived, infer Fixed, infer Name, infer R]
    ? (R extends [Sign, ...infer Value] ? [true, Until<Value, "," | ";">[1]] : [false, R]) extends
      [infer Valued, infer After]
      ? After extends [",", ...infer Rest]
        ? Declarators<Type, Constant, Rest, N, Sign, [...Done, [Derived, Fixed, Name, Valued]]>
      : [[...Done, [Derived, Fixed, Name, Valued]], After]
    : never
    : never;

/** Where a name is needed, `(x)` is one in parentheses, which `Declare` takes for a list. */
type DeclareNamed<Type, Constant, T, N extends Names> = Declare<Type, Constant, T, N> extends
  infer Result
  ? Result extends [unknown, unknown, "", unknown]
    ? Has<Until<T, "," | ";" | ":">[0], "("> extends true ? [Lost, false, "", [";"]] : Result
  : Result
  : never;

// One declaration

/** Skips the macros that may follow a declaration undefined, such as `__THROW`. */
export type PastDecorations<T> = T extends [`__${string}`, ...unknown[]] ? ToSemicolon<T> : T;
type ToSemicolon<T> = T extends [";" | `"${string}`, ...unknown[]] ? T
  : T extends [unknown, ...infer R] ? ToSemicolon<R>
  : [];

/** Whether the tokens may follow a declaration. After a prototype, unknown words are macros. */
type IsEnd<T, Type, N> = PastDecorations<T> extends [] | [";"] ? true
  : [IsPartial<N>, Type] extends [true, { kind: "function" }] ? true
  : false;

/** `Read<"int x", Names>` is `{ name: "x"; type: int32_t; constant: false }`. */
export type Read<Text, N> = N extends Names
  ? Doubt<ReadTokens<Tokens<Clean<Text>, N["macros"]>, N>, N>
  : N;

type ReadTokens<T extends unknown[], N extends Names> = Has<T, Gap> extends true ? Lost
  : Declaration<T, N> extends [infer Type, infer Constant, infer Name, infer R]
    ? Type extends Bad ? Type
    : IsEnd<R, Type, N> extends true ? { name: Name; type: Type; constant: Constant }
    : Unexpected<R>
  : never;

/** As `Read`, but a bare name is looked up, and keeps its spelling if a macro renames it. */
export type ReadSymbol<Text, N> = N extends Names
  ? Tokens<Clean<Text>, N["macros"]> extends [infer Word extends string]
    // A computed name, as in `f${n}`, may be any of them.
    ? Record<never, never> extends Record<Word, 0> ? Lost
    : Get<N["typedefs"], `symbol ${Word}`> extends [infer Type, infer Constant]
      ? { name: Tokens<Clean<Text>, Table>[0]; type: Type; constant: Constant }
    : IsPartial<N> extends true
      ? { name: Tokens<Clean<Text>, Table>[0]; type: Unknown; constant: false }
    : Doubt<Bad<`'${Word}' is not declared; give its prototype`>, N>
  : Read<Text, N> extends { name: "" } ? Doubt<Bad<"the declaration has no name">, N>
  : Read<Text, N>
  : N;
