/** What a diagram shows, before any of it has a size or a place. */

import type { NamedRule } from "../_notation/scope.ts";

/** A rule, or a piece of one. It is drawn where it is used, or else in a diagram of its own. */
export interface Part {
  readonly name?: string;
  /** Whether it has a diagram of its own, however small it is. */
  readonly alone?: boolean;
  /** Where its diagram stands among the others. Those without a rank come last. */
  readonly rank?: number;
  /** A few words on what kind of rule it is. */
  readonly note?: string;
  /** The rule of a grammar text that it is all of. */
  readonly rule?: NamedRule;
  /** Draws one level, in which other parts stand as uses. */
  draw(): Figure;
}

export interface Box {
  readonly kind: "box";
  readonly style: "literal" | "set" | "words" | "missing";
  readonly text: string;
  readonly caseless?: boolean;
}

export type Figure =
  | Box
  | { readonly kind: "use"; readonly part: Part }
  | { readonly kind: "sequence"; readonly items: readonly Figure[] }
  | { readonly kind: "choice"; readonly items: readonly Figure[] }
  /** The item once or more, with `between` on the way back. */
  | { readonly kind: "loop"; readonly item: Figure; readonly between: Figure; caption?: string }
  /** The caption speaks of the item, and leads in to `aside`, which is off the track. */
  | { readonly kind: "frame"; readonly item: Figure; readonly caption: string; aside?: Figure };

export const BLANK: Figure = { kind: "sequence", items: [] };

/** As many alternatives of one character each become one box. */
const MIN_LISTED = 6;

export function isBlank(figure: Figure): boolean {
  return figure.kind === "sequence" && figure.items.length === 0;
}

export function box(style: Box["style"], text: string): Box {
  return { kind: "box", style, text };
}

export function use(part: Part): Figure {
  return { kind: "use", part };
}

export function sequenceOf(figures: readonly Figure[]): Figure {
  const items = figures.flatMap((each) => each.kind === "sequence" ? each.items : each);
  return items.length === 1 ? items[0] : { kind: "sequence", items };
}

/** An empty alternative comes first, as the way around the others. */
export function choiceOf(figures: readonly Figure[]): Figure {
  const all = figures.flatMap((each) => each.kind === "choice" ? each.items : each);
  const solid = listCharacters(all.filter((each) => !isBlank(each)));
  const items = all.some(isBlank) ? [BLANK, ...solid] : solid;
  if (items.length === 0) return box("words", "nothing");
  return items.length === 1 ? items[0] : { kind: "choice", items };
}

function listCharacters(alternatives: readonly Figure[]): Figure[] {
  const isCharacter = (each: Figure): each is Box =>
    each.kind === "box" && each.style === "literal" && each.text.length === 1 && !each.caseless;
  const characters = alternatives.filter(isCharacter);
  if (characters.length < MIN_LISTED) return [...alternatives];
  const list = box("set", `one of ${characters.map(({ text }) => text).join(" ")}`);
  return alternatives.flatMap((each) =>
    each === characters[0] ? list : isCharacter(each) ? [] : each
  );
}

export function optionalOf(item: Figure): Figure {
  return choiceOf([BLANK, item]);
}

export function repeated(item: Figure, min: number, max: number, between = BLANK): Figure {
  if (max === 0) return BLANK;
  const some: Figure = max === 1 ? item : { kind: "loop", item, between, caption: times(min, max) };
  return min === 0 ? optionalOf(some) : some;
}

function times(min: number, max: number): string | undefined {
  if (max === Infinity) return min > 1 ? `at least ${min} times` : undefined;
  if (min === max) return `${min} times`;
  return min === 0 ? `up to ${max} times` : `${min} to ${max} times`;
}

export function framed(item: Figure, caption: string, aside?: Figure): Figure {
  return { kind: "frame", item, caption, aside };
}

/** The boxes and the uses of a figure, in order. */
export function leavesOf(figure: Figure): Extract<Figure, { kind: "box" | "use" }>[] {
  switch (figure.kind) {
    case "sequence":
    case "choice":
      return figure.items.flatMap(leavesOf);
    case "loop":
      return [figure.item, figure.between].flatMap(leavesOf);
    case "frame":
      return [figure.item, figure.aside ?? BLANK].flatMap(leavesOf);
    default:
      return [figure];
  }
}

export function partsIn(figure: Figure): Part[] {
  return leavesOf(figure).flatMap((leaf) => leaf.kind === "use" ? leaf.part : []);
}

/** A copy of a figure with other figures in place of its uses. */
export function substitute(figure: Figure, replace: (part: Part) => Figure): Figure {
  const inside = (each: Figure): Figure => substitute(each, replace);
  switch (figure.kind) {
    case "box":
      return figure;
    case "use":
      return replace(figure.part);
    case "sequence":
      return sequenceOf(figure.items.map(inside));
    case "choice":
      return choiceOf(figure.items.map(inside));
    case "loop":
      return { ...figure, item: inside(figure.item), between: inside(figure.between) };
    case "frame":
      return framed(inside(figure.item), figure.caption, figure.aside && inside(figure.aside));
  }
}
