/** Decides which parts get a diagram of their own, and names them. */

import { type Figure, leavesOf, type Part, partsIn, substitute, use } from "./figure.ts";

/** The most boxes that are drawn in place: by whether the part has a name, and several uses. */
const MAX_BOXES = { named: 6, namedAndShared: 2, shared: 12 };
const MAX_DEPTH = 40;

/** One diagram. The parts that its figure uses have diagrams too. */
export interface Entry {
  readonly part: Part;
  /** No other entry has it. */
  readonly name: string;
  /** For a link. No other entry has it either. */
  readonly id: string;
  readonly figure: Figure;
}

export type Sheet = ReadonlyMap<Part, Entry>;

interface Draft {
  readonly part: Part;
  /** The part that was first found to use it. */
  readonly owner: Draft | undefined;
  readonly inner: readonly Part[];
  figure: Figure;
  alone: boolean;
  uses: number;
  depth: number;
}

/** The diagrams of the roots, in order, and then those of what they reach and of `extras`. */
export function sheetOf(roots: readonly Part[], extras: readonly Part[] = []): Sheet {
  const drafts = discover([...roots, ...extras]);
  settle(drafts);
  const firsts = new Set(roots);
  const rankOf = ({ part }: Draft): number =>
    firsts.has(part) ? -1 : part.rank ?? Number.MAX_SAFE_INTEGER;
  const [names, ids] = [new Names((n) => ` (${n})`), new Names((n) => `-${n}`)];
  const sheet = new Map<Part, Entry>();
  const alone = [...drafts.values()].filter((draft) => draft.alone);
  for (const draft of alone.sort((a, b) => rankOf(a) - rankOf(b))) {
    const { part, figure } = draft;
    let named: Draft | undefined = draft;
    while (named && named.part.name === undefined) named = named.owner;
    const name = names.claim(part.name ?? `part of ${named?.part.name ?? "a rule"}`);
    const id = ids.claim(name.replace(/[^\w-]+/g, "-").replace(/^-|-$/g, "") || "rule");
    sheet.set(part, { part, name, id, figure });
  }
  return sheet;
}

/** The diagrams that one reaches, with itself first. */
export function reachedIn(sheet: Sheet, start: Part): Sheet {
  const reached = new Set([start]);
  for (const part of reached) {
    for (const each of partsIn(sheet.get(part)!.figure)) reached.add(each);
  }
  return new Map([...reached].map((part) => [part, sheet.get(part)!]));
}

function discover(roots: readonly Part[]): Map<Part, Draft> {
  const drafts = new Map<Part, Draft>();
  const add = (part: Part, owner?: Draft): Draft => {
    const figure = part.draw();
    const alone = !owner || part.alone === true;
    const draft = { part, owner, figure, inner: partsIn(figure), alone, uses: 0, depth: 0 };
    drafts.set(part, draft);
    return draft;
  };
  for (const root of roots) add(root);
  for (const draft of drafts.values()) {
    for (const part of draft.inner) (drafts.get(part) ?? add(part, draft)).uses++;
  }
  return drafts;
}

/**
 * Draws each part into its users, from the leaves up, unless it closes a circle, or is too large or
 * too deep. So no figure is endless, and a grammar that doubles at each level stays small.
 */
function settle(drafts: ReadonlyMap<Part, Draft>): void {
  const finished = new Map<Draft, boolean>();
  for (const root of drafts.values()) {
    const stack = finished.has(root) ? [] : [{ draft: root, next: 0 }];
    while (stack.length > 0) {
      const top = stack[stack.length - 1];
      finished.set(top.draft, top.next === top.draft.inner.length);
      if (finished.get(top.draft)) {
        finish(stack.pop()!.draft, drafts);
        continue;
      }
      const draft = drafts.get(top.draft.inner[top.next++])!;
      if (finished.get(draft) === false) draft.alone = true;
      if (!finished.has(draft) && !draft.alone) stack.push({ draft, next: 0 });
    }
  }
}

function finish(draft: Draft, drafts: ReadonlyMap<Part, Draft>): void {
  draft.figure = substitute(draft.figure, (part) => {
    const { alone, figure, depth } = drafts.get(part)!;
    if (alone) return use(part);
    draft.depth = Math.max(draft.depth, depth + 1);
    return figure;
  });
  const [named, shared] = [draft.part.name !== undefined, draft.uses > 1];
  const most = named
    ? shared ? MAX_BOXES.namedAndShared : MAX_BOXES.named
    : shared
    ? MAX_BOXES.shared
    : Infinity;
  draft.alone ||= draft.depth >= MAX_DEPTH || leavesOf(draft.figure).length > most;
}

/** Tells apart those who want the same name, by a number. */
class Names {
  readonly #counts = new Map<string, number>();
  readonly #suffix: (count: number) => string;

  constructor(suffix: (count: number) => string) {
    this.#suffix = suffix;
  }

  claim(wanted: string): string {
    let name = wanted;
    while (this.#counts.has(name)) {
      const count = this.#counts.get(wanted)! + 1;
      this.#counts.set(wanted, count);
      name = wanted + this.#suffix(count);
    }
    this.#counts.set(name, 1);
    return name;
  }
}
