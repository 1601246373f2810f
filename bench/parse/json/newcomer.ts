/** JSON as one would first write it: blank space is a rule, and `map` picks plain tuples apart. */
import { and, lazy, map, or, type Rule, separated } from "../../../parse/mod.ts";
import { NUMBER, STRING, unquote } from "./_terminals.ts";

/** `around` is applied to each value, so that one grammar can be had with and without `recover`. */
export function jsonRule(around = (rule: Rule<unknown>) => rule): Rule<unknown> {
  const blank = /[ \t\r\n]*/;
  const string = map(STRING, unquote);
  const value: Rule<unknown> = lazy(() =>
    or(
      object,
      array,
      string,
      map(NUMBER, Number),
      map("true", () => true),
      map("false", () => false),
      map("null", () => null),
    )
  );
  const element = map(and(blank, around(value), blank), ([, item]) => item);
  const member = map(
    and(blank, string, blank, ":", element),
    ([, key, , , item]) => ({ key, item }),
  );
  const object = map(and("{", separated(member, ","), blank, "}"), ([, members]) => {
    const result: Record<string, unknown> = {};
    for (const { key, item } of members) result[key] = item;
    return result;
  });
  const array = map(and("[", separated(element, ","), blank, "]"), ([, items]) => items);
  return element;
}
