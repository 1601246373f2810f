/** Turns text into tokens at compile time, as `_c/directives.ts` and `_c/extensions.ts` do. */

import type {
  ANNOTATIONS,
  ASM,
  BASES,
  IGNORED,
  REFUSED_ATTRIBUTES,
  RETYPING,
  SIGNS,
  SIZES,
  SYNONYMS,
  TAGS,
} from "../_c/words.ts";
import type { Pair } from "./shapes.ts";
import type { Get, Keys, Table, With } from "./table.ts";

/** A mistake. It absorbs all that is derived from it. */
export type Bad<Why extends string = string> = { kind: "bad"; why: Why };

/** What may well be right, but is beyond this reader. Its values are `unknown`. */
export type Lost = Bad<"lost">;

/** The token that stands for text which is not followed. */
export type Gap = "§";
type Gaps = [Gap];

/** A list that is too long for the compiler to walk. */
export type Full = { 900: unknown };

export type Sign = typeof SIGNS[number];
export type Size = typeof SIZES[number];
export type Base = typeof BASES[number];
export type Reserved = Sign | Size | Base | typeof TAGS[number] | "const" | "typedef";

/** `Characters<"ab">` is `"a" | "b"`. */
export type Characters<Text, Found = never> = Text extends `${infer First}${infer Rest}`
  ? Characters<Rest, Found | First>
  : Found;
export type Digit = Characters<"0123456789">;
type Letter = Characters<"abcdefghijklmnopqrstuvwxyz_">;

/** `IsName<"x1">` is `true`, and `IsName<"int">` is `false`. */
export type IsName<Word extends string> = Word extends Reserved | `${Digit}${string}` ? false
  : Characters<Lowercase<Word>> extends Letter | Digit ? true
  : false;

/** `Has<["a", "b"], "b" | "c">` is `true`. */
export type Has<T extends unknown[], Words> = [Extract<T[number], Words>] extends [never] ? false
  : true;

/** Whether a mark is in a text at least `Tens` times ten times. */
export type Many<Text, M extends string, Tens, Seen extends unknown[] = []> = Seen["length"] extends
  Tens ? true
  : Text extends `${Five<M>}${Five<M>}${infer Rest}` ? Many<Rest, M, Tens, [...Seen, 0]>
  : false;
type Five<M extends string> = `${string}${M}${string}${M}${string}${M}${string}${M}${string}${M}`;

// Text

/** `Replace<"a,b", ",", " ">` is `"a b"`. */
type Replace<Text, From extends string, To extends string, Done extends string = ""> = Text extends
  `${infer Head}${From}${infer Tail}` ? Replace<Tail, From, To, `${Done}${Head}${To}`>
  : `${Done}${Text & string}`;

/** Joins continued lines, drops comments and empties strings. Awkward quotes leave only a gap. */
export type Clean<Text> = Text extends `${string}${`\\"` | `'${Characters<`"{}()[];#`>}'`}${string}`
  ? Gap
  : Uncomment<`${Replace<Replace<Text, "\\\r\n", "">, "\\\n", "">}\n//`>;

/** `Uncomment<"a // b">` is `"a  "`. The text must end in a comment. */
type Uncomment<Text, Done extends string = "", Steps extends unknown[] = []> = Steps extends Full
  ? Gap
  : Text extends `${infer Head}/${infer Tail}`
    ? Skip<Head, Tail> extends [infer Kept extends string, infer Rest]
      ? Uncomment<Rest, `${Done}${Kept}`, [...Steps, 0]>
    : never
  : `${Done}${Text & string}`;

/** Passes one string, comment or slash: `[what is kept, the remaining text]`. */
type Skip<Head extends string, Tail extends string> = Head extends `${infer Before}"${infer Inside}`
  ? `${Inside}/${Tail}` extends `${string}"${infer Rest}` ? [`${Before} "" `, Rest]
  : [`${Before} " `, ""]
  : Tail extends `*${string}*/${infer Rest}` ? [`${Head} `, Rest]
  : Tail extends `/${string}\n${infer Rest}` ? [`${Head} \n`, Rest]
  : Tail extends `/${string}` ? [`${Head} `, ""]
  : [`${Head}/`, Tail];

type Marks = [
  "*",
  "(",
  ")",
  "[",
  "]",
  "{",
  "}",
  ",",
  ";",
  "...",
  "=",
  ":",
  "<<",
  "|",
  "~",
  "-",
  "+",
];

/** `Spaced<"f(x)">` is `"f ( x ) "`. */
type Spaced<Text, Left = Marks> = Text extends
  `${string}${Extract<Left, string[]>[number]}${string}`
  ? Left extends [infer Mark extends string, ...infer Rest]
    ? Spaced<Replace<Text, Mark, ` ${Mark} `>, Rest>
  : never
  : Replace<Replace<Replace<Text, "\t", " ">, "\r", " ">, "\ufeff", " ">;

/** `Split<"int  x">` is `["int", "x"]`. */
type Split<Text, Done extends unknown[] = []> = Text extends `${infer Word} ${infer Rest}`
  ? Split<Rest, Word extends "" ? Done : [...Done, Word]>
  : Text extends "" ? Done
  : [...Done, Text];

/** The words of a text, taken a line at a time to stay within the compiler's depth. */
type Words<Text, Done extends unknown[] = []> = Done extends Full ? Done
  : Text extends `\n\n\n\n${infer Rest}` ? Words<Rest, Done>
  : Text extends `${infer Line}\n${infer Rest}` ? Words<Rest, WithLine<Line, Done>>
  : WithLine<Text, Done>;
type WithLine<Line, Done extends unknown[]> = Many<Spaced<Line>, " ", 95> extends true
  ? [...Done, Gap]
  : Split<Spaced<Line>, Done>;

/** `Tokens<"extern int x", Table>` is `["int", "x"]`. */
export type Tokens<Text, Macros> = Words<Text> extends infer T extends unknown[]
  ? T extends Full ? [Gap]
  : string extends T[number] ? [Gap]
  : (Has<T, Keys<Macros>> extends true ? Expand<T, Macros> : T) extends infer E extends unknown[]
    ? E extends Full ? [Gap]
    : Has<E, Special | Calls<Macros>> extends true ? Simplify<E, Calls<Macros>>
    : E
  : never
  : never;

// Brackets

type Open = "(" | "[" | "{";
type Close = ")" | "]" | "}";

/** Reads up to one of `Stop` outside brackets: `Until<["a", ",", "b"], ",">` is `[["a"], [",", "b"]]`. */
export type Until<T, Stop, Depth extends unknown[] = [], Done extends unknown[] = []> = T extends
  [infer W, ...infer R] ? [Depth, W] extends [[], Stop | Close] ? [Done, T]
  : W extends Open ? Until<R, Stop, [...Depth, W], [...Done, W]>
  : W extends Close
    ? Until<R, Stop, Depth extends [unknown, ...infer Less] ? Less : [], [...Done, W]>
  : Until<R, Stop, Depth, [...Done, W]>
  : [Done, []];

// Macros. Each is [parameters or null, body]. The key "()" lists those with parameters.

/** The names of the macros that have parameters. */
type Calls<Macros> = Exclude<Get<Macros, "()">, null>;

/** Takes the directives out of a text: `[macros, the other lines]`, or `Bad`. */
export type Preprocess<Text, Macros = Table, Done extends string = ""> = Text extends
  `${infer Head}#${infer Line}\n${infer Rest}`
  ? Obey<Line, Words<Line>, Macros> extends infer Next
    ? [Next] extends [Bad] ? Next : Preprocess<Rest, Next, `${Done}${Head}\n`>
  : never
  : [Macros, `${Done}${Text & string}`];

type Obey<Line, T, Macros> = T extends
  ["define" | "undef", infer Name extends string, ...infer Body]
  ? Name extends Keys<Macros> ? With<Macros, Name, Pair<null, Gaps>>
  : T extends ["undef", ...unknown[]] ? Macros
  : Line extends `${string}define${string}${Name}${infer After}`
    ? After extends `(${string}` ? WithCall<Macros, Name, Body>
      // A path such as `u.member` is for use after the struct, and a fraction is no part of a type.
    : After extends `${string}.${string}` ? Macros
    : With<Macros, Name, Pair<null, Body>>
  : never
  : T extends [] | ["pragma" | "line" | "ident" | `${Digit}${string}`, ...unknown[]] ? Macros
  : Bad<"only the C preprocessor can read this directive; use the output of cc -E -P -dD">;

type WithCall<Macros, Name, T> = T extends ["(", ...infer R]
  ? Arguments<R> extends [infer List extends unknown[][], infer Body] ? With<
      With<Macros, Name, Pair<List, "..." extends List[number][number] ? Gaps : Body>>,
      "()",
      Calls<Macros> | Name
    >
  : Bad<"the parameters of a macro have no end">
  : never;

/** Reads `a, b c ) d` as `[[["a"], ["b", "c"]], ["d"]]`. */
type Arguments<T, Done extends unknown[] = []> = Until<T, ","> extends [infer Item, infer R]
  ? R extends [",", ...infer Rest] ? Arguments<Rest, [...Done, Item]>
  : R extends [")", ...infer Rest] ? [[...Done, Item], Rest]
  : Lost
  : never;

type Expand<T, Macros, Hidden extends unknown[] = [], Done extends unknown[] = []> = Hidden extends
  { 8: unknown } ? [Gap]
  : Done extends Full ? [Gap]
  : T extends [infer W, ...infer R]
    ? [W, W extends Hidden[number] ? false : true] extends [Keys<Macros>, true]
      ? Use<Get<Macros, W>, R, Macros, Hidden> extends [infer Body, infer After]
        ? Expand<Body, Macros, [...Hidden, W]> extends infer E extends unknown[]
          ? Expand<After, Macros, Hidden, [...Done, ...E]>
        : never
      : Expand<R, Macros, Hidden, [...Done, W]>
    : Expand<R, Macros, Hidden, [...Done, W]>
  : Done;

/** `[the body of a macro with its arguments in place, the tokens after them]`, if it applies. */
type Use<Macro, T, Macros, Hidden extends unknown[]> = Macro extends [null, infer Body] ? [Body, T]
  : [Macro, T] extends [[infer Parameters, infer Body], ["(", ...infer R]]
    ? Arguments<R> extends [infer List, infer After]
      ? [Substitute<Body, Bind<Parameters, List, Macros, Hidden>>, After]
    : [[Gap], []]
  : false;

/** The expanded argument of each parameter, by name. */
type Bind<Parameters, List, Macros, Hidden extends unknown[], Done = Table> =
  [Parameters, List] extends [[[infer Name], ...infer Others], [infer Given, ...infer Rest]]
    ? Bind<Others, Rest, Macros, Hidden, With<Done, Name, Expand<Given, Macros, Hidden>>>
    : Done;

type Substitute<T, Given, Done extends unknown[] = []> = T extends [infer W, ...infer R]
  ? Substitute<
    R,
    Given,
    [...Done, ...(W extends Keys<Given> ? Extract<Get<Given, W>, unknown[]> : [W])]
  >
  : Done;

// Extensions

type Dropped = typeof IGNORED[number] | "static";
type Annotation = typeof ANNOTATIONS[number] | typeof ASM[number];
type Unfollowed =
  | "_Atomic"
  | "typeof"
  | "__typeof"
  | "__typeof__"
  | `${string}${"#" | "@"}${string}`;
type Special = Dropped | Annotation | Unfollowed | keyof typeof SYNONYMS;
type Spellings<Word extends string> = Word | `__${Word}__`;
type Retyping = Spellings<typeof RETYPING[number] | typeof REFUSED_ATTRIBUTES[number]>;

/** Drops attributes. Those that change a type leave a gap, as `packed` does near an enum. */
type Simplify<T, Calls, Done extends unknown[] = []> = T extends [infer W, ...infer R]
  ? W extends Dropped ? Simplify<R, Calls, Done>
  : W extends Unfollowed ? Simplify<R, Calls, [...Done, Gap]>
  : W extends keyof typeof SYNONYMS ? Simplify<R, Calls, [...Done, typeof SYNONYMS[W]]>
  : [W, R] extends [Annotation | Calls, ["(", ...infer Inside]]
    ? Until<Inside, never> extends [infer List extends unknown[], [")", ...infer After]] ? Simplify<
        After,
        Calls,
        W extends Calls ? [...Done, Gap]
          : Has<
            List,
            Retyping | ("enum" extends Done[number] ? Spellings<"packed"> : never)
          > extends true ? [...Done, Gap]
          : Done
      >
    : [...Done, Gap]
  : Simplify<R, Calls, [...Done, W]>
  : Done;
