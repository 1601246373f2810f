/**
 * The type of an enum at compile time. The compiler cannot compute its values, but it can see when
 * they certainly fit 32 bits, as nearly all do. Any other enum is `unknown`.
 */

import type { Scalar, Unknown } from "./shapes.ts";
import type { Characters, Digit, Has, Until } from "./tokens.ts";

/** `Known` has the enumerators that may be wide. */
export type EnumType<T extends unknown[], Known> = Doubts<T, Known> extends infer Found
  ? "wide" extends Found ? Unknown
  : "high" extends Found ? Has<T, "-"> extends true ? Unknown : Scalar<"int32_t" | "uint32_t">
  : Scalar<"int32_t">
  : never;

type UnsignedLong =
  | `${Digit}${string}${`${U}${L}${L | ""}` | `${L}${U}`}`
  | `uint${"64" | "max" | "ptr"}_t`
  | `UINT${"64" | "MAX"}_C`
  | "long"
  | "size_t"
  | "sizeof";
type Long =
  | UnsignedLong
  | `${Digit}${string}${L}`
  | `int${"64" | "max" | "ptr"}_t`
  | `INT${"64" | "MAX"}_C`;
type Unsigned = `${Digit}${string}${U}` | "unsigned" | "uint32_t" | "UINT32_C";
type U = "u" | "U";
type L = "l" | "L";

/** The doubts of all the enumerators: "high" if one may need the 32nd bit, "wide" if more. */
type Doubts<T extends unknown[], Known, Found = never> = Until<T, ","> extends
  [infer Item extends unknown[], infer R]
  ? R extends [",", ...infer Rest] ? Doubts<Rest, Known, Found | DoubtOf<Item, Known>>
  : Found | DoubtOf<Item, Known>
  : never;

type DoubtOf<T extends unknown[], Known> =
  | Magnitude<T[number]>
  | (Has<T, Known> extends true ? "wide"
    : [Has<T, UnsignedLong>, Has<T, "~" | "-">] extends [true, true] ? "wide"
    : Has<T, Long> extends true ? Has<T, "*"> extends true ? "wide" : Shifts<T, "wide">
    : Has<T, Unsigned> extends true
      ? Has<T, "~" | "-" | "*"> extends true ? "high" : Shifts<T, "high">
    : never);

/** The doubt of the shifts, which is `Worst` for any but that of a 1 by less than 32. */
type Shifts<T, Worst> = T extends [infer Left extends string, "<<", infer Count, ...infer R]
  ? [Bare<Lowercase<Left>>, Count] extends ["1", `${"" | 1 | 2}${Digit}` | "30" | "31"]
    ? (Count extends "31" ? "high" : never) | Shifts<R, Worst>
  : Worst
  : T extends [unknown, ...infer R] ? Shifts<R, Worst>
  : never;

/** `Magnitude<"0x80000000u">` is `"high"`, and `Magnitude<"0x100000000">` is `"wide"`. */
type Magnitude<Word> = Word extends `${Digit}${string}`
  ? Bare<Lowercase<Word>> extends infer Text
    ? Text extends `0x${infer Hex}` ? Rank<Trim<Hex>, 7, Characters<"1234567">, string>
    : Text extends `0b${infer Bits}` ? Rank<Trim<Bits>, 31, never, string>
    : Rank<Trim<Text>, 9, "1", "2" | "3">
  : never
  : never;

/** `Safe` digits always fit. With one more, the first digit decides. */
type Rank<Digits, Safe, Small extends string, High extends string> = Drop<Digits, Safe> extends
  `${infer _}${infer More}` ? More extends "" ? Digits extends `${Small}${string}` ? never
    : Digits extends `${High}${string}` ? "high"
    : "wide"
  : "wide"
  : never;

/** `Drop<"abc", 2>` is `"c"`. */
type Drop<Text, Count, Done extends unknown[] = []> = Done["length"] extends Count ? Text
  : Text extends `${infer _}${infer Rest}` ? Drop<Rest, Count, [...Done, 0]>
  : "";

/** `Bare<"1ull">` is `"1"`. */
type Bare<Text> = Text extends `${infer Rest}u` ? Bare<Rest>
  : Text extends `${infer Rest}l` ? Bare<Rest>
  : Text;

/** `Trim<"007">` is `"7"`. */
type Trim<Text> = Text extends `0${infer Rest}` ? Trim<Rest> : Text;
