/** A linked grammar as steps that make text, each with the length of the shortest that it makes. */

import { type CharSet, codePointsOf, difference, MAX_UNIT } from "../_core/char_set.ts";
import { type Expr, repetition, sequence, unwrap } from "../_core/ir.ts";
import { CALL, CHAR, type Network, RETURN, SPLIT } from "../_network/network.ts";
import { rivalOf, SKIPPED } from "../_notation/link.ts";
import type { Restrictions } from "./restrictions.ts";

type Form =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "char"; readonly set: CharSet }
  | { readonly kind: "sequence" }
  /** No other step has the same items, so each stands for one alternative of the grammar. */
  | { readonly kind: "choice" }
  /** `min` is at least 1. */
  | { readonly kind: "loop"; readonly min: number; readonly max: number }
  /** A place for skipped text. The item makes one piece of it, which is a match of `skip`. */
  | { readonly kind: "gap"; readonly skip: Expr }
  /** What follows the item must not make a longer match of `rival`. */
  | { readonly kind: "token"; readonly rival: Expr }
  /** The items are what `without` is excluded from, and the states of the difference. */
  | { readonly kind: "except"; readonly without: Expr };

export type Step<K extends Form["kind"] = Form["kind"]> = Extract<Form, { kind: K }> & {
  items: readonly Step[];
  /** `Infinity` if it makes no text. It is too low where a restriction is not regular. */
  least: number;
  /** Of a choice, a shortest alternative. Taking these alone never leads in a circle. */
  exit?: Step;
  /** Whether it reaches no rule that recurs. */
  flat: boolean;
};

const ABOVE_OCTETS = [0x100, 0x10ffff];

function step(form: Form, items: readonly Step[] = []): Step {
  return { ...form, items, least: Infinity, flat: false };
}

/** With `bytes`, a terminal above 255 makes nothing. */
export function stepsOf(root: Expr, restrictions: Restrictions, bytes: boolean): Step {
  const steps = new Map<Expr, Step>();
  const unfilled: [Step, readonly Expr[]][] = [];
  const char = (set: CharSet): Step =>
    step({ kind: "char", set: bytes ? difference(set, ABOVE_OCTETS) : set });
  const later = (form: Form, parts: readonly Expr[]): Step => {
    unfilled.push([step(form), parts]);
    return unfilled.at(-1)![0];
  };
  const stepOf = (expr: Expr): Step => {
    if (!steps.has(expr)) steps.set(expr, convert(expr));
    return steps.get(expr)!;
  };
  const convert = (expr: Expr): Step => {
    switch (expr.kind) {
      case "literal":
        return bytes && codePointsOf(expr.text).some((code) => code > 0xff)
          ? char([])
          : step({ kind: "text", text: expr.text });
      case "set":
        return char(expr.set);
      case "sequence":
        return later({ kind: "sequence" }, expr.items);
      case "choice":
        return later({ kind: "choice" }, expr.items.map((item) => sequence([item])));
      case "repeat": {
        const { item, next, min, max } = expr;
        if (max === 0) return step({ kind: "sequence" });
        if (min === 0) {
          return convert({ kind: "choice", items: [{ ...expr, min: 1 }, sequence([])] });
        }
        if (item === next) return later({ kind: "loop", min, max }, [item]);
        return later({ kind: "sequence" }, [item, repetition(next, min - 1, max - 1)]);
      }
      case "call":
        return later({ kind: "sequence" }, [expr.definition.body]);
      case "except":
        return Object.assign(later({ kind: "except", without: expr.without }, [expr.item]), {
          items: [stepsOfNetwork(restrictions.network(expr), char)],
        });
      case "action":
      case "label": {
        const rival = rivalOf(expr);
        if (rival) return later({ kind: "token", rival }, [expr.item]);
        if (!isGap(expr)) return later({ kind: "sequence" }, [expr.item]);
        const piece = (expr.item as Expr<"repeat">).item;
        return later({ kind: "gap", skip: unwrap(piece) }, [piece]);
      }
      default:
        throw new Error(`Cannot draw samples: grammar text has no ${expr.kind}`);
    }
  };
  const first = stepOf(root);
  for (const [each, parts] of unfilled) each.items = [...parts.map(stepOf), ...each.items];
  measure(first);
  return first;
}

/** The items that stand for parts of the grammar. */
export function writtenItems({ kind, items }: Step): readonly Step[] {
  return kind === "except" ? [items[0]] : items;
}

function isGap(expr: Expr): boolean {
  return expr.kind === "action" && expr.action.kind === "node" && expr.action.name === SKIPPED;
}

/** Each state makes the text from itself to the end of its rule. */
function stepsOfNetwork(network: Network, char: (set: CharSet) => Step): Step {
  const { ops, args, next, targets, sets } = network;
  const states = Array.from(ops, (op) => step({ kind: op === SPLIT ? "choice" : "sequence" }));
  states.forEach((each, state) => {
    const [op, arg] = [ops[state], args[state]];
    if (op === RETURN) return;
    each.items = op === SPLIT
      ? Array.from(targets.subarray(next[state], arg), (target) => states[target])
      : [
        ...op === CHAR ? [char(sets[arg])] : op === CALL ? [states[arg]] : [],
        states[next[state]],
      ];
  });
  return states[network.entry];
}

/** The facts change in one direction, so revisiting the users of whatever changed reaches a fixed point. */
function measure(root: Step): void {
  const users = new Map<Step, Step[]>([[root, []]]);
  for (const user of users.keys()) {
    for (const item of user.items) {
      if (!users.has(item)) users.set(item, []);
      users.get(item)!.push(user);
    }
  }
  const pending = new Set([...users.keys()].reverse());
  for (const each of pending) {
    pending.delete(each);
    const [least, flat] = [leastOf(each), writtenItems(each).every((item) => item.flat)];
    if (least >= each.least && flat === each.flat) continue;
    if (each.kind === "choice" && least < each.least) {
      each.exit = each.items.find((item) => item.least === least);
    }
    Object.assign(each, { least, flat });
    for (const user of users.get(each)!) pending.add(user);
  }
}

function leastOf(step: Step): number {
  switch (step.kind) {
    case "text":
      return step.text.length;
    case "char":
      return step.set.length === 0 ? Infinity : step.set[0] > MAX_UNIT ? 2 : 1;
    case "choice":
      return step.items.reduce((least, item) => Math.min(least, item.least), Infinity);
    case "loop":
      return step.min * step.items[0].least;
    case "gap":
      return 0;
    case "except":
      return Math.max(step.items[0].least, step.items[1].least);
    default:
      return step.items.reduce((sum, item) => sum + item.least, 0);
  }
}
