/**
 * Reads C declarations at compile time, into the shapes of `_c/c_type.ts`. It follows `grammar.ts`
 * and `scope.ts` step for step. A mistake becomes a `Bad` type, which absorbs all that is derived
 * from it.
 */

import type { BASES, IGNORED, SCALARS, SIGNS, SIZES, TAGS } from "../_c/words.ts";

export type Bad<Why extends string = string> = { kind: "bad"; why: Why };

/**
 * Macros, typedefs and structs, each by name. An object literal or an alias would keep the names
 * before it as arguments, and a long text would then exceed the compiler's depth.
 */
export interface Names<Macros = unknown, Typedefs = unknown, Structs = unknown> {
  macros: Macros;
  typedefs: Typedefs;
  structs: Structs;
}

// Words

type Sign = typeof SIGNS[number];
type Size = typeof SIZES[number];
type Base = typeof BASES[number];
type Reserved = Sign | Size | Base | typeof TAGS[number] | "const" | "typedef";
type Exotic = `${"float" | "double"} ${"complex" | "_Complex"}` | `${Sign} __int${64 | 128}`;
type Marks = ["*", "(", ")", "[", "]", "{", "}", ",", ";", "..."];

/** `Characters<"ab">` is `"a" | "b"`. */
type Characters<Text, Found = never> = Text extends `${infer First}${infer Rest}`
  ? Characters<Rest, Found | First>
  : Found;
type Digit = Characters<"0123456789">;
type Letter = Characters<"abcdefghijklmnopqrstuvwxyz_">;

/** `IsName<"x1">` is `true`, and `IsName<"int">` is `false`. */
type IsName<Word extends string> = Word extends Reserved | `${Digit}${string}` ? false
  : Characters<Lowercase<Word>> extends Letter | Digit ? true
  : false;

/** `Replace<"a,b", ",", " ">` is `"a b"`. */
type Replace<Text, From extends string, To extends string, Done extends string = ""> = Text extends
  `${infer Head}${From}${infer Tail}` ? Replace<Tail, From, To, `${Done}${Head}${To}`>
  : `${Done}${Text & string}`;

/** `Uncomment<"a // b">` is `"a  "`. */
type Uncomment<Text, Done extends string = ""> = Text extends `${infer Head}/${infer Tail}`
  ? Tail extends `*${string}*/${infer Rest}` ? Uncomment<Rest, `${Done}${Head} `>
  : Tail extends `/${string}\n${infer Rest}` ? Uncomment<Rest, `${Done}${Head} \n`>
  : Tail extends `/${string}` ? `${Done}${Head} `
  : Uncomment<Tail, `${Done}${Head}/`>
  : `${Done}${Text & string}`;

/** `Spaced<"f(x)">` is `"f ( x ) "`. */
type Spaced<Text, Left = Marks> = Left extends [infer Mark extends string, ...infer Rest]
  ? Spaced<Replace<Text, Mark, ` ${Mark} `>, Rest>
  : Replace<Replace<Replace<Text, "\t", " ">, "\r", " ">, "\n", " ">;

/** `Split<"extern int  x", {}>` is `["int", "x"]`. */
type Split<Text, Macros, Done extends unknown[] = []> = Text extends `${infer Word} ${infer Rest}`
  ? Split<Rest, Macros, [...Done, ...Expand<Word, Macros>]>
  : [...Done, ...Expand<Text, Macros>];
type Expand<Word, Macros> = Word extends "" | typeof IGNORED[number] ? []
  : Word extends keyof Macros ? Extract<Macros[Word], unknown[]>
  : [Word];

/** The tokens of a text, taken a line at a time to stay within the compiler's depth. */
type Tokens<Text, Macros, Done extends unknown[] = []> = Text extends `${infer Line}\n${infer Rest}`
  ? Tokens<Rest, Macros, Split<Spaced<Line>, Macros, Done>>
  : Split<Spaced<Text>, Macros, Done>;

/** `With<{ a: 1 }, "b", 2>` is `{ a: 1; b: 2 }`. */
type With<Table, Key, Value> = Key extends keyof Table
  ? Omit<Table, Key> & Record<Key & string, Value>
  : Table & Record<Key & string, Value>;

/** Takes the `#define` lines out of a text: `[macros, the other lines]`. */
type Preprocess<Text, Macros = unknown, Done extends string = ""> = Text extends
  `${infer Head}#define${infer Line}\n${infer Rest}`
  ? Line extends `${" " | "\t"}${string}`
    ? Split<Spaced<Line>, unknown> extends [infer Name extends string, ...unknown[]]
      ? Line extends `${string}${Name}${infer Body}` ? Body extends `(${string}` ? [Macros, "#"]
        : Preprocess<Rest, With<Macros, Name, Tokens<Body, Macros>>, `${Done}${Head}\n`>
      : never
    : [Macros, "#"]
  : [Macros, "#"]
  : [Macros, `${Done}${Text & string}`];

// Specifiers. Each reader gives [type, constant, the remaining tokens].

type Unexpected<T> = Bad<
  T extends [infer Word extends string, ...unknown[]] ? `unexpected '${Word}'` : "unexpected end"
>;

/** Reads `["const", "long", "int", "x"]` up to the `"x"`. */
type Specifiers<
  T,
  N extends Names,
  Constant = false,
  A extends string = "",
  B extends string = "",
  C extends string = "",
> = T extends ["const", ...infer R] ? Specifiers<R, N, true, A, B, C>
  : T extends [infer W extends Sign, ...infer R] ? Specifiers<R, N, Constant, `${A} ${W}`, B, C>
  : T extends [infer W extends Size, ...infer R] ? Specifiers<R, N, Constant, A, `${B} ${W}`, C>
  : T extends [infer W extends Base, ...infer R] ? Specifiers<R, N, Constant, A, B, `${C} ${W}`>
  : `${A}${B}${C}` extends ` ${infer Words}` ? [Builtin<Whole<Words, T>>, Constant, T]
  : T extends ["enum", ...infer R] ? Enum<R, Constant>
  : T extends [infer Tag extends "struct" | "union", ...infer R] ? Tagged<Tag, R, N, Constant>
  : T extends [infer W extends string, ...infer R]
    ? IsName<W> extends false ? [Unexpected<T>, false, []]
    : N["typedefs"] extends Record<W, [infer Type, infer Fixed]>
      ? Trailing<Type, Fixed extends true ? true : Constant, R>
    : Trailing<Builtin<W>, Constant, R>
  : [Unexpected<T>, false, []];

/** Adds a word that is part of the type, and not a name: `Whole<"double", ["complex"]>`. */
type Whole<Words extends string, T> = T extends [infer Next extends string, ...unknown[]]
  ? `${Words} ${Next}` extends Exotic ? `${Words} ${Next}` : Words
  : Words;

type Trailing<Type, Constant, T> = T extends ["const", ...infer R] ? Trailing<Type, true, R>
  : [Type, Constant, T];

/** `Builtin<"unsigned">` is the scalar `uint32_t`, and `Builtin<"FILE">` an opaque struct. */
type Builtin<Words extends string> = Words extends "void" ? { kind: "void" }
  : Words extends keyof typeof SCALARS ? { kind: "scalar"; name: typeof SCALARS[Words] }
  : Words extends `${string} ${string}` ? Bad<`'${Words}' is not supported`>
  : { kind: "struct"; name: Words; members: null };

type Enum<T, Constant> = OptionalName<T> extends [infer Name, infer R]
  ? R extends ["{", ...infer Body] ? Enumerators<Body, Constant>
  : Name extends "" ? [Unexpected<R>, false, []]
  : Trailing<Builtin<"int">, Constant, R>
  : never;
type Enumerators<T, Constant> = T extends ["}", ...infer R] ? Trailing<Builtin<"int">, Constant, R>
  : T extends ["{", ...unknown[]] | [] ? [Unexpected<T>, false, []]
  : T extends [unknown, ...infer R] ? Enumerators<R, Constant>
  : never;

/** `OptionalName<["x", ";"]>` is `["x", [";"]]`, and `OptionalName<[";"]>` is `["", [";"]]`. */
type OptionalName<T> = T extends [infer W extends string, ...infer R]
  ? IsName<W> extends true ? [W, R] : ["", T]
  : ["", T];

type Tagged<Tag, T, N extends Names, Constant> = OptionalName<T> extends [infer Name, infer R]
  ? R extends ["{", ...infer Body]
    ? Tag extends "union" ? [Bad<"unions are not supported">, false, []]
    : Members<Body, N> extends [infer List, infer After] ? List extends Bad ? [List, false, []]
      : Trailing<{ kind: "struct"; name: Name; members: List }, Constant, After>
    : never
  : Name extends "" ? [Unexpected<R>, false, []]
  : Trailing<{ kind: "struct"; name: Name; members: null }, Constant, R>
  : never;

/** Reads members through the closing brace: `[members, the remaining tokens]`. */
type Members<T, N extends Names, Done extends unknown[] = []> = Specifiers<T, N> extends
  [infer Type, infer Constant, infer R]
  ? Declarators<Type, Constant, R, N> extends [infer Line, infer After]
    ? AddMembers<Line, N, Done> extends infer List
      ? List extends unknown[] ? After extends [";", "}", ...infer Rest] ? [List, Rest]
        : After extends [";", ...infer Rest] ? Members<Rest, N, List>
        : [Unexpected<After>, []]
      : [List, []]
    : never
  : never
  : never;
type AddMembers<Line, N extends Names, Done extends unknown[]> = Line extends
  [[infer Type, unknown, infer Name], ...infer Rest] ? Sized<Type, N> extends Bad ? Sized<Type, N>
  : Name extends "" ? Bad<"a member has no name">
  : AddMembers<Rest, N, [...Done, { name: Name; type: Type }]>
  : Done;

// Declarators

/** Reads `["*", "x", "[", "2", "]"]` as `[["*", { length: 2 }], "x", []]`. */
type Declarator<T, N extends Names, Prefixes extends unknown[] = []> = T extends
  [infer W extends "*" | "const", ...infer R] ? Declarator<R, N, [...Prefixes, W]>
  : Core<T, N> extends [infer Inner extends unknown[], infer Name, infer R]
    ? Suffixes<R, N> extends [infer Steps extends unknown[], infer After]
      ? [[...Prefixes, ...Steps, ...Inner], Name, After]
    : never
  : never;

type Core<T, N extends Names> = T extends ["(", "*", ...infer R]
  ? Declarator<R, N, ["*"]> extends [infer Steps extends unknown[], infer Name, infer After]
    ? After extends [")", ...infer Rest] ? [Steps, Name, Rest]
    : [[...Steps, Unexpected<After>], Name, []]
  : never
  : T extends ["(", infer W extends string, ")", "(", ...infer R]
    ? IsName<W> extends true ? [[], W, ["(", ...R]] : [[], "", T]
  : [[], ...OptionalName<T>];

type Suffixes<T, N extends Names, Done extends unknown[] = []> = T extends ["[", "]", ...infer R]
  ? Suffixes<R, N, [{ length: null }, ...Done]>
  : T extends ["[", infer W, "]", ...infer R] ? Suffixes<R, N, [Length<W>, ...Done]>
  : T extends ["(", ")", ...infer R] ? Suffixes<R, N, [{ parameters: [] }, ...Done]>
  : T extends ["(", ...infer R]
    ? ParameterList<R, N> extends [infer Step, infer After] ? Suffixes<After, N, [Step, ...Done]>
    : never
  : [Done, T];

/** `Length<"2">` is `{ length: 2 }`. A computed length, as in `int[${n}]`, is any number. */
type Length<Word> = `${number}` extends Word ? { length: number }
  : Word extends `0${string}` ? Unexpected<[Word]>
  : Word extends `${infer Count extends number}`
    ? Characters<Word> extends Digit ? { length: Count } : Unexpected<[Word]>
  : Unexpected<[Word]>;

type ParameterList<T, N extends Names, Done extends unknown[] = []> = T extends
  ["...", ...unknown[]] ? [Bad<"variadic functions are not supported">, []]
  : Declaration<T, N> extends [infer Type, infer Constant, infer Name, infer R]
    ? [Done, Type, Name, R] extends [[], { kind: "void" }, "", [")", ...infer Rest]]
      ? [{ parameters: [] }, Rest]
    : Decay<Type, Constant, N> extends infer P ? P extends Bad ? [P, []]
      : R extends [",", ...infer Rest] ? ParameterList<Rest, N, [...Done, { name: Name; type: P }]>
      : R extends [")", ...infer Rest] ? [{ parameters: [...Done, { name: Name; type: P }] }, Rest]
      : [Unexpected<R>, []]
    : never
  : never;

/** An array or a function as a parameter is a pointer. */
type Decay<Type, Constant, N extends Names> = Type extends { kind: "array"; of: infer Element }
  ? { kind: "pointer"; to: Element; constant: Constant }
  : Type extends { kind: "function" } ? { kind: "pointer"; to: Type; constant: Constant }
  : Sized<Type, N>;

/** The type itself if its size is known, or else `Bad`. */
export type Sized<Type, N extends Names> = Type extends
  { kind: "struct"; name: infer Name extends string; members: null }
  ? Name extends keyof N["structs"] ? Type : Bad<`the type '${Name}' is not known`>
  : Type extends { kind: "void" | "function" } | { length: null } ? Bad<"the type has no size">
  : Type;

/** Applies the steps of a declarator to a type: `[type, constant]`. */
type Derive<Type, Constant, Steps, N extends Names> = Type extends Bad ? [Type, false]
  : Steps extends [infer Step, ...infer R] ? Step extends "const" ? Derive<Type, true, R, N>
    : Step extends "*" ? Derive<{ kind: "pointer"; to: Type; constant: Constant }, false, R, N>
    : Step extends Bad ? [Step, false]
    : Step extends { length: infer Count } ? Sized<Type, N> extends Bad ? [Sized<Type, N>, false]
      : Derive<{ kind: "array"; of: Type; length: Count }, Constant, R, N>
    : Step extends { parameters: infer List }
      ? Returnable<Type, N> extends Bad ? [Returnable<Type, N>, false]
      : Derive<{ kind: "function"; result: Type; parameters: List }, false, R, N>
    : never
  : [Type, Constant];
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

/** Reads `a, *b`: `[a list of [type, constant, name], the remaining tokens]`. */
type Declarators<Type, Constant, T, N extends Names, Done extends unknown[] = []> =
  Declare<Type, Constant, T, N> extends [infer Derived, infer Fixed, infer Name, infer R]
    ? R extends [",", ...infer Rest]
      ? Declarators<Type, Constant, Rest, N, [...Done, [Derived, Fixed, Name]]>
    : [[...Done, [Derived, Fixed, Name]], R]
    : never;

// Whole texts

/** Whether the tokens after a declaration are only attributes and a semicolon. */
type IsEnd<T> = T extends [] | [";"] ? true
  : T extends [...infer Attributes, ";"] ? AreAttributes<Attributes>
  : AreAttributes<T>;
type AreAttributes<T> = T extends [`__${string}`, ...unknown[]]
  ? Extract<T[number], ";" | `${string}"${string}`> extends never ? true : false
  : false;

/** `Read<"int x", Define<"">>` is `{ name: "x"; type: int32_t; constant: false }`. */
export type Read<Text, N> = N extends Names
  ? Declaration<Tokens<Uncomment<Text>, N["macros"]>, N> extends
    [infer Type, infer Constant, infer Name, infer R] ? Type extends Bad ? Type
    : IsEnd<R> extends true ? { name: Name; type: Type; constant: Constant }
    : Unexpected<R>
  : never
  : N;

/** The names that a text of definitions declares, or `Bad`. */
export type Define<Text> = Preprocess<`${Uncomment<Text>}\n`> extends [infer Macros, infer Rest]
  ? Statements<Rest, Names<Macros>>
  : never;

/** Reads up to each semicolon outside braces in turn, since long lists of tokens are slow. */
type Statements<Text, N, Open extends unknown[] = [], Depth = []> = N extends Names
  ? Text extends `${infer Head};${infer Rest}`
    ? Tokens<Head, N["macros"]> extends infer T extends unknown[]
      ? Nesting<T, Depth> extends [] ? Statements<Rest, Definitions<[...Open, ...T, ";"], N>>
      : Statements<Rest, N, [...Open, ...T, ";"], Nesting<T, Depth>>
    : never
  : Definitions<Tokens<Text, N["macros"], Open>, N>
  : N;

/** The braces that are open after the tokens: `Nesting<["{", "x"], []>` is `["{"]`. */
type Nesting<T, Depth> = T extends [infer Word, ...infer R]
  ? Word extends "{" ? Nesting<R, [...Extract<Depth, unknown[]>, Word]>
  : Word extends "}" ? Nesting<R, Depth extends [unknown, ...infer Less] ? Less : []>
  : Nesting<R, Depth>
  : Depth;

type Definitions<T, N> = N extends Names ? T extends [] ? N
  : Definition<T, N> extends [infer Next, infer R] ? Next extends Bad ? Next
    : R extends [] ? Next
    : R extends [";", ...infer Rest] ? Definitions<Rest, Next>
    : Unexpected<R>
  : never
  : N;

type Definition<T, N extends Names> =
  (T extends ["typedef", ...infer R] ? [true, R] : [false, T]) extends [infer Typedef, infer Own]
    ? Specifiers<Own, N> extends [infer Type, infer Constant, infer R]
      ? Register<Own, Type, R, N> extends [infer Named, infer Next]
        ? Next extends Names
          ? Declarators<Named, Constant, R, Next> extends [infer Line, infer After]
            ? [AddTypedefs<Typedef, Line, Next>, After]
          : never
        : [Next, []]
      : never
    : never
    : never;

type Struct<Name, List> = { kind: "struct"; name: Name; members: List };

/** Records a struct under its tag, or lends one without a tag the name of its typedef. */
type Register<Own, Type, R, N extends Names> = Own extends ["const", ...infer Rest]
  ? Register<Rest, Type, R, N>
  : [Own, Type] extends
    [["struct", ...unknown[]], { name: infer Name; members: infer List extends unknown[] }]
    ? Name extends "" ? [Struct<Declarator<R, N>[1], List>, N]
    : Name extends keyof N["structs"] ? [Type, Bad<`struct '${Name & string}' is defined twice`>]
    : [
      Type,
      Names<N["macros"], N["typedefs"], With<N["structs"], Name, List>>,
    ]
  : [Type, N];

type AddTypedefs<Typedef, Line, N extends Names, Table = N["typedefs"]> = Line extends
  [[infer Type, infer Constant, infer Name extends string], ...infer Rest] ? Type extends Bad ? Type
  : [Typedef, Name] extends [false, ""] ? AddTypedefs<Typedef, Rest, N, Table>
  : Typedef extends false ? Bad<`'${Name}' is not a type`>
  : Name extends "" ? Bad<"a typedef has no name">
  : AddTypedefs<Typedef, Rest, N, With<Table, Name, [Type, Constant]>>
  : Names<N["macros"], Table, N["structs"]>;
