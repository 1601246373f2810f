/**
 * The type of an enum at compile time. The compiler cannot compute its values, but it can see when
 * they certainly fit 32 bits, as nearly all do. Any other enum is `unknown`.
 */

import type { Scalar, Unknown } from "./shapes.ts";
import type { Characters, Digit, Has } from "./tokens.ts";

/** `Known` has the enumerators that may be wide. */
export type EnumType<T extends unknown[], Known> = MayBeWide<T, Known> extends true ? Unknown
  : Scalar<MayBeHigh<T> extends true ? "int32_t" | "uint32_t" : "int32_t">;

type Long =
  | `${Digit}${string}${"l" | "L"}${"" | "u" | "U"}`
  | `${"" | "u"}int${"64" | "max" | "ptr"}_t`
  | `${"" | "U"}INT${"64" | "MAX"}_C`
  | "long"
  | "size_t"
  | "sizeof";
type Unsigned = `${Digit}${string}${"u" | "U"}` | "unsigned" | "uint32_t" | "UINT32_C";

type MayBeWide<T extends unknown[], Known> = "wide" extends Magnitude<T[number]> ? true
  : Has<T, Known> extends true ? true
  : [MayBeHigh<T>, Has<T, "-">] extends [true, true] ? true
  : Has<T, Long> extends false ? false
  : Has<T, "~" | "*" | "-"> extends true ? true
  : ShiftsFar<T>;

/** Whether a value may need the highest of 32 bits. */
type MayBeHigh<T extends unknown[]> = "high" extends Magnitude<T[number]> ? true
  : Has<T, Long | Unsigned> extends true ? Has<T, "~" | "<<" | "-">
  : false;

/** Whether there is any shift but that of a 1 by less than 32. */
type ShiftsFar<T> = T extends [infer Left extends string, "<<", infer Count, ...infer R]
  ? [Bare<Lowercase<Left>>, Count] extends ["1", `${"" | 1 | 2}${Digit}` | "30" | "31"]
    ? ShiftsFar<R>
  : true
  : T extends [unknown, ...infer R] ? ShiftsFar<R>
  : false;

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
