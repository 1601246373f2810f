/**
 * The context of a parse. It flows only inward, from a `bind` to what is inside it, so backtracking
 * has nothing to undo, and a remembered result is right wherever the slots that it read are alike.
 */

import { type Binding, type Expr, reachable, type Slot, successorsOf } from "../_core/ir.ts";
import { refusal } from "../_rules/refusal.ts";

/** The binding of each slot, by index. */
export type Context = readonly (Binding | undefined)[];

export function bindIn(context: Context, index: number, text: string): Context {
  return context.with(index, { text, outer: context[index] });
}

/** The key of a remembered result that depends on some slots. */
export function keyIn(context: Context, indexes: readonly number[], place: number): string {
  return JSON.stringify([place, ...indexes.map((index) => context[index]?.text)]);
}

/** The slots of a grammar, and which expressions depend on them. */
export class Slots {
  readonly empty: Context;
  readonly #slots: Slot[];
  readonly #read = new Map<Expr, number[]>();

  /** @throws {GrammarError} If a slot that must be bound can be read where it is not. */
  constructor(root: Expr, exprs: readonly Expr[]) {
    const slotOf = (expr: Expr): Slot | undefined =>
      expr.kind === "bind" ? expr.slot : expr.kind === "scanner" ? expr.scanner.slot : undefined;
    this.#slots = [...new Set(exprs.flatMap((expr) => slotOf(expr) ?? []))];
    this.empty = this.#slots.map(() => undefined);
    this.#slots.forEach((slot, index) => {
      const holders = new Map<Expr, Expr[]>(exprs.map((expr) => [expr, []]));
      for (const expr of exprs) {
        const binds = expr.kind === "bind" && expr.slot === slot;
        const parts = binds ? [expr.items[0]] : successorsOf(expr);
        for (const part of parts) holders.get(part)!.push(expr);
      }
      const readers = exprs.filter((expr) => expr.kind === "scanner" && slotOf(expr) === slot);
      for (const expr of reachable(readers, (each) => holders.get(each)!)) {
        if (expr === root && slot.unbound) throw refusal(undefined, slot.unbound);
        this.#read.set(expr, [...this.#read.get(expr) ?? [], index]);
      }
    });
  }

  indexOf(slot: Slot): number {
    return this.#slots.indexOf(slot);
  }

  /** The indexes of the slots, bound outside `expr`, on which its match depends, if there are any. */
  readBy(expr: Expr): readonly number[] | undefined {
    return this.#read.get(expr);
  }
}
