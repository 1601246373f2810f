import { lazy, type Pattern } from "../../../parse/mod.ts";

/** The fields of a rule that lead to the rules in it. */
interface Inside {
  kind: string;
  get?(): Pattern;
  item?: Pattern;
  items?: Pattern[];
  operand?: Pattern;
}

/** A copy of a grammar without its `recover` rules. Rules are data, so it needs no second text. */
export function withoutRecovery(start: Pattern): Pattern {
  const copies = new Map<Pattern, Pattern>();
  const copy = (pattern: Pattern): Pattern => {
    if (typeof pattern === "string" || pattern instanceof RegExp) return pattern;
    if (!copies.has(pattern)) copies.set(pattern, rebuild(pattern as unknown as Inside));
    return copies.get(pattern)!;
  };
  const rebuild = (rule: Inside): Pattern => {
    const { kind, get, item, items, operand } = rule;
    if (kind === "recover") return copy(item!);
    if (get) return lazy(() => copy(get()));
    return {
      ...rule,
      ...item && { item: copy(item) },
      ...items && { items: items.map(copy) },
      ...operand && { operand: copy(operand) },
    } as unknown as Pattern;
  };
  return copy(start);
}
