/** The rules of Lua that are no matter of syntax: `break`, `goto`, `...` and constants. */

import { locator, type ParseError, type Span } from "../../parse/mod.ts";
import type { Block, Exp, Field, FuncBody, FuncName, Name, Stat } from "./tree.ts";

type Node = Stat | Exp | Field | Block | FuncBody | FuncName;

interface Scope {
  /** Whether each local variable is a constant. */
  readonly locals: Map<string, boolean>;
  readonly outer: Scope | undefined;
  /** The blocks of this function that are open, each with the index of its current statement. */
  readonly blocks: readonly { stats: Stat[]; index: number; goesOn: boolean }[];
  readonly inLoop: boolean;
  readonly hasVararg: boolean;
}

/** The errors that `luac` finds in a tree that parses, apart from its limits. */
export function checkScopes(chunk: Block, source: string): ParseError[] {
  const faults: [Span, string][] = [];

  function inner(outer: Scope, names: readonly Name[], change: Partial<Scope> = {}): Scope {
    return {
      ...outer,
      outer,
      locals: new Map(names.map(({ value }) => [value, false])),
      ...change,
    };
  }

  function checkAssigned(name: Name, scope: Scope | undefined): void {
    while (scope && !scope.locals.has(name.value)) scope = scope.outer;
    if (scope?.locals.get(name.value)) faults.push([name, `${name.value} is a constant`]);
  }

  function checkGoto(name: Name, { blocks }: Scope): void {
    for (const { stats, index, goesOn } of blocks.toReversed()) {
      const target = stats.findIndex((stat) => isLabel(stat, name));
      if (target < 0) continue;
      const atEnd = !goesOn && stats.slice(target).every(({ rule }) => /label|empty/.test(rule));
      if (!atEnd && stats.slice(index + 1, target).some(({ rule }) => rule.startsWith("local"))) {
        faults.push([name, "this goto jumps into the scope of a local variable"]);
      }
      return;
    }
    faults.push([name, `no label ${name.value} is visible here`]);
  }

  /** `until` is the condition of a `repeat`, which sees the variables of the block. */
  function visitBlock({ value: stats }: Block, outer: Scope, until?: Exp): void {
    const block = { stats, index: 0, goesOn: until !== undefined };
    const scope = inner(outer, [], { blocks: [...outer.blocks, block] });
    for (; block.index < stats.length; block.index++) visit(stats[block.index], scope);
    visit(until, scope);
  }

  function visit(value: unknown, scope: Scope): void {
    if (Array.isArray(value)) return value.forEach((item) => visit(item, scope));
    if (typeof value !== "object") return;
    const node = value as Node;
    switch (node.rule) {
      case "error":
        return;
      case "block":
        return visitBlock(node, scope);
      case "funcbody": {
        const [parameters = [], body] = node.value;
        const names = parameters.filter((each): each is Name => each.rule === "Name");
        const hasVararg = names.length < parameters.length;
        return visitBlock(body, inner(scope, names, { blocks: [], inLoop: false, hasVararg }));
      }
      case "while":
        return visit(node.value, { ...scope, inLoop: true });
      case "repeat":
        return visitBlock(node.value[0], { ...scope, inLoop: true }, node.value[1]);
      case "numeric for":
      case "generic for":
        visit(node.value.slice(1, -1), scope);
        return visit(node.value.at(-1), inner(scope, [node.value[0]].flat(), { inLoop: true }));
      case "local": {
        const [names, values] = node.value;
        visit(values, scope);
        for (const [name, attrib] of names) scope.locals.set(name.value, attrib !== undefined);
        const [, second] = names.filter(([, attrib]) => attrib?.value === "close");
        if (second) faults.push([second[0], "a statement may have one variable to close"]);
        return;
      }
      case "local function":
        scope.locals.set(node.value[0].value, false);
        break;
      case "funcname":
        if (node.value[0].length === 1 && !node.value[1]) checkAssigned(node.value[0][0], scope);
        return;
      case "assignment":
        for (const target of node.value[0]) {
          if (target.rule === "Name") checkAssigned(target, scope);
        }
        break;
      case "label":
        if (
          scope.blocks.some(({ stats, index }) =>
            stats.slice(0, index).some((stat) => isLabel(stat, node.value))
          )
        ) {
          faults.push([node, `the label ${node.value.value} is defined already`]);
        }
        return;
      case "goto":
        return checkGoto(node.value[0], scope);
      case "break":
        if (!scope.inLoop) faults.push([node, "this break is outside every loop"]);
        return;
      case "vararg":
        if (!scope.hasVararg) faults.push([node, "this function has no ... among its parameters"]);
        return;
    }
    visit(node.value, scope);
  }

  visitBlock(chunk, {
    locals: new Map(),
    outer: undefined,
    blocks: [],
    inLoop: false,
    hasVararg: true,
  });
  const { error } = locator(source);
  return faults.map(([span, reason]) => error(span, reason));
}

function isLabel(stat: Stat, name: Name): boolean {
  return stat.rule === "label" && stat.value.value === name.value;
}
