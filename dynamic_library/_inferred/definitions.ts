/** Reads the `types` option at compile time, as `_c/scope.ts` does at run time. */

import type { Pair, Struct, Union } from "./shapes.ts";
import type {
  Collect,
  Declarator,
  Declarators,
  Doubt,
  Names,
  PastDecorations,
  Specifiers,
  Unexpected,
  WideNames,
} from "./syntax.ts";
import type { Keys, Table, With } from "./table.ts";
import type {
  Bad,
  Clean,
  Full,
  Gap,
  Has,
  IsName,
  Lost,
  Many,
  Preprocess,
  Tokens,
  Until,
} from "./tokens.ts";

/** The names so far, and the knowledge that there are more. */
type Incomplete<N extends Names = Names<Table, Table, Table>> = Names<
  N["macros"],
  With<N["typedefs"], "?", true>,
  N["structs"]
>;

/** The names that a text of definitions declares, or `Bad`. */
export type Define<Text> = string extends Text ? Incomplete
  : true extends IsTooLong<Text> ? Incomplete
  : Preprocess<Clean<Text>> extends infer Result
    ? Result extends [infer Macros, infer Rest] ? Statements<Rest, Names<Macros, Table, Table>>
    : Result
  : never;

/** Whether it is a whole header, or would exceed the compiler's limits in another way. */
type IsTooLong<Text> = Text extends `${string}#define __STDC_HOSTED__ ${string}` ? true
  :
    | Many<Text, ";", 95>
    | Many<Text, "#", 95>
    | Many<Text, "(", 50>
    | Many<Text, "\\", 90>;

/** Reads up to each semicolon outside braces in turn, since long lists of tokens are slow. */
type Statements<Text, N, Open extends unknown[] = [], Depth = []> = N extends Names
  ? (Text extends `${infer Head};${infer Rest}` ? [Head, Rest] : [Text, null]) extends
    [infer Head, infer Rest] ? Many<Head, ",", 45> extends true ? Incomplete<N>
    : Tokens<Head, N["macros"]> extends infer T extends unknown[]
      ? [...Open, ...T] extends Full ? Incomplete<N>
      : Rest extends null ? Statement<[...Open, ...T], N>
      : Nesting<T, Depth> extends [] ? Statements<Rest, Statement<[...Open, ...T, ";"], N>>
      : Statements<Rest, N, [...Open, ...T, ";"], Nesting<T, Depth>>
    : never
  : never
  : N;

/** The braces that are open after the tokens: `Nesting<["{", "x"], []>` is `["{"]`. */
type Nesting<T, Depth> = T extends [infer Word, ...infer R]
  ? Word extends "{" ? Nesting<R, [...Extract<Depth, unknown[]>, Word]>
  : Word extends "}" ? Nesting<R, Depth extends [unknown, ...infer Less] ? Less : []>
  : Nesting<R, Depth>
  : Depth;

/** What is not followed is passed over, and may have declared any name. */
type Statement<T extends unknown[], N extends Names> = Has<T, Gap> extends true ? Incomplete<N>
  : Doubt<Definitions<T, N>, N> extends infer Next ? Next extends Lost ? Incomplete<N> : Next
  : never;

type Definitions<T, N> = N extends Names ? T extends [] ? N
  : T extends [";", ...infer Rest] ? Definitions<Rest, N>
  : Definition<T, N> extends [infer Next, infer R] ? Next extends Bad ? Next
    : R extends [] | [";", ...unknown[]] ? Definitions<R, Next>
    : R extends ["{", ...infer Body]
      ? Until<Body, never>[1] extends ["}", ...infer Rest] ? Definitions<Rest, Next>
      : Unexpected<[]>
    : Unexpected<R>
  : never
  : N;

type Definition<T, N extends Names> =
  (T extends ["typedef", ...infer R] ? [true, R] : [false, T]) extends [infer Typedef, infer Own]
    ? Specifiers<Own, N> extends [infer Type, infer Constant, infer R]
      ? Register<Own, Type, R, N> extends [infer Named, infer Next]
        ? Next extends Names
          ? Declarators<Named, Constant, R, Next, "="> extends [infer Line, infer After]
            ? [AddNames<Typedef, Line, Next>, Typedef extends true ? After : PastDecorations<After>]
          : never
        : [Next, []]
      : never
    : never
    : never;

/** Records a struct or an enum under its tag, or lends a struct without one its typedef's name. */
type Register<Own, Type, R, N extends Names> = Own extends ["const", ...infer Rest]
  ? Register<Rest, Type, R, N>
  : Own extends ["enum", infer Tag extends string, ...infer Rest]
    ? Has<[Tag, Rest[0]], "{"> extends true ? [Type, WithEnum<Tag, Rest, Type, N>] : [Type, N]
  : [Own, Type] extends
    [["struct" | "union", ...unknown[]], Struct<infer Name, infer List extends unknown[]>]
    ? Name extends Keys<N["structs"]> ? [Type, Bad<`struct '${Name & string}' is defined twice`>]
    : [
      Name extends "" ? Renamed<Type, Declarator<R, N>[1], List> : Type,
      Names<N["macros"], N["typedefs"], Collect<Type, N["structs"]>>,
    ]
  : [Type, N];

type Renamed<Type, Name, List> = Type extends { union: true } ? Union<Name, List>
  : Struct<Name, List>;

type WithEnum<Tag extends string, T extends unknown[], Type, N extends Names> = Names<
  N["macros"],
  With<
    Type extends { kind: "unknown" }
      ? With<N["typedefs"], "wide", WideNames<N> | NamesIn<T[number]>>
      : N["typedefs"],
    `enum ${Tag}`,
    Type
  >,
  N["structs"]
>;
type NamesIn<Word> = Word extends string ? IsName<Word> extends true ? Word : never : never;

type AddNames<Typedef, Line, N extends Names, Known = N["typedefs"]> = Line extends
  [[infer Type, infer Constant, infer Name extends string, unknown], ...infer Rest]
  ? Type extends Bad ? Type
  : Name extends "" ? Typedef extends true ? Bad<"a typedef has no name">
    : AddNames<Typedef, Rest, N, Known>
  : AddNames<
    Typedef,
    Rest,
    N,
    With<Known, Typedef extends true ? Name : `symbol ${Name}`, Pair<Type, Constant>>
  >
  : Names<N["macros"], Known, N["structs"]>;
