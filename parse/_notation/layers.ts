/** Which definitions of a rule are in force, where one grammar text extends others. */

import { quote } from "../_core/display.ts";
import { soleReference, spell, type WrittenRule } from "../_readers/written.ts";

/** A set of definitions: those of one text, or the rules that a user supplies for it. */
export interface Layer {
  readonly rules: readonly WrittenRule[];
  /** Whether a second definition of a name adds alternatives. */
  readonly accumulates: boolean;
  /** All the layers that this one was written to extend. */
  readonly below: ReadonlySet<Layer>;
}

/** The definitions of one name in one layer. */
interface Group {
  readonly layer: Layer;
  /** With the one that is not incremental first, if there is one. */
  readonly rules: readonly WrittenRule[];
}

export function keyOf(name: string, caseless: boolean): string {
  const bare = name[0] === "<" && name.endsWith(">") ? name.slice(1, -1) : name;
  return caseless ? bare.toLowerCase() : bare;
}

/**
 * The definitions of each name, whose bodies are its alternatives. Names are in the order in which
 * they first appear. If the first definition is incremental, no layer has the rule that it adds to.
 */
export function combine(layers: readonly Layer[], caseless: boolean): Map<string, WrittenRule[]> {
  const inForce = new Map<string, Group[]>();
  for (const layer of layers) {
    for (const [key, rules] of groupsOf(layer, caseless)) {
      const earlier = inForce.get(key) ?? [];
      // "nstring = <defined in RFC 3501>" only points to the rule of the base.
      const cited = soleReference(rules[0].body)?.cites;
      const points = cited !== undefined && keyOf(cited, caseless) === key && earlier.length > 0;
      if (rules[0].incremental || points) {
        inForce.set(key, [...earlier, { layer, rules: rules.slice(points ? 1 : 0) }]);
        continue;
      }
      // What a fellow extension adds is not this one's to replace, whichever is listed first.
      const fellows = earlier.filter((group) =>
        group.rules[0]?.incremental && !layer.below.has(group.layer)
      );
      inForce.set(key, [{ layer, rules }, ...fellows]);
    }
  }
  return new Map([...inForce].map(([key, groups]) => [key, groups.flatMap(({ rules }) => rules)]));
}

function groupsOf(layer: Layer, caseless: boolean): Map<string, WrittenRule[]> {
  const groups = new Map<string, WrittenRule[]>();
  for (const rule of layer.rules) {
    const key = keyOf(rule.name, caseless);
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    if (rule.incremental || layer.accumulates) group.push(rule);
    else if (group.length === 0 || group[0].incremental) group.unshift(rule);
    else if (spell(rule.body, caseless) !== spell(group[0].body, caseless)) {
      const line = rule.source.lineOf(group[0].offset);
      const advice = caseless ? '"=/" adds alternatives' : 'join the two with "|"';
      const reason = `rule ${quote(rule.name)} is already defined on line ${line}; ${advice}`;
      throw rule.source.error(reason, rule.offset, rule.name);
    }
  }
  return groups;
}
