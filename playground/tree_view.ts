/** The tree, as an outline that is one stop for Tab, and within which the arrow keys move. */

import { element } from "./dom.ts";
import type { Row, Span } from "./messages.ts";

/** Deeper levels would leave no room for their text. */
const MAX_INDENT = 40;

export interface TreeEvents {
  /** The pointer or the keyboard has come to a node, or has left the tree. */
  point(span: Span | undefined): void;
  choose(span: Span): void;
}

export class TreeView {
  readonly #list: HTMLElement;
  readonly #events: TreeEvents;
  #rows: readonly Row[] = [];
  #items: HTMLElement[] = [];
  #current = 0;

  constructor(list: HTMLElement, events: TreeEvents) {
    this.#list = list;
    this.#events = events;
    const indexOf = ({ target }: Event): number =>
      this.#items.indexOf((target as Element).closest("li")!);
    const leave = (): void =>
      events.point(document.activeElement === list ? this.#rows[this.#current]?.span : undefined);
    list.onmouseover = (event) => events.point(this.#rows[indexOf(event)]?.span);
    list.onmouseleave = list.onblur = leave;
    list.onfocus = () => this.#moveTo(this.#current, list.matches(":focus-visible"));
    list.onclick = (event) => {
      this.#moveTo(indexOf(event));
      if ((event.target as Element).className === "twist") this.#setOpen(!this.#isOpen);
    };
    list.onkeydown = (event) => {
      const plain = !event.altKey && !event.ctrlKey && !event.metaKey;
      if (plain && this.#press(event.key)) event.preventDefault();
    };
  }

  show(rows: readonly Row[]): void {
    this.#rows = rows;
    this.#items = rows.map(({ depth, rule, detail }, i) => {
      const item = element(
        "li",
        { id: `node-${i}`, role: "treeitem", ariaLevel: String(depth + 1) },
        element("span", { className: "twist", ariaHidden: "true" }),
        element("b", {}, rule),
        ` ${detail}`,
      );
      if (rows[i + 1]?.depth > depth) item.ariaExpanded = "true";
      item.style.paddingLeft = `${Math.min(depth, MAX_INDENT)}em`;
      return item;
    });
    this.#current = 0;
    this.#list.replaceChildren(...this.#items);
    this.#list.removeAttribute("aria-activedescendant");
    this.#list.hidden = rows.length === 0;
  }

  get #isOpen(): boolean {
    return this.#items[this.#current].ariaExpanded === "true";
  }

  /** Tells whether the key has a meaning here. */
  #press(key: string): boolean {
    const [at, items, rows] = [this.#current, this.#items, this.#rows];
    const parent = rows.findLastIndex(({ depth }, i) => i < at && depth < rows[at].depth);
    const actions: Record<string, (() => void) | undefined> = {
      ArrowDown: () => this.#moveTo(items.findIndex((item, i) => i > at && !item.hidden)),
      ArrowUp: () => this.#moveTo(items.findLastIndex((item, i) => i < at && !item.hidden)),
      ArrowRight: () => this.#isOpen ? this.#moveTo(at + 1) : this.#setOpen(true),
      ArrowLeft: () => this.#isOpen ? this.#setOpen(false) : this.#moveTo(parent),
      Home: () => this.#moveTo(0),
      End: () => this.#moveTo(items.findLastIndex((item) => !item.hidden)),
      Enter: () => this.#events.choose(rows[at].span),
    };
    actions[key]?.();
    return key in actions;
  }

  #moveTo(index: number, reveal = true): void {
    const item = this.#items[index];
    if (!item) return;
    this.#items[this.#current].ariaSelected = null;
    this.#current = index;
    item.ariaSelected = "true";
    this.#list.setAttribute("aria-activedescendant", item.id);
    if (reveal) item.scrollIntoView({ block: "nearest" });
    this.#events.point(this.#rows[index].span);
  }

  #setOpen(open: boolean): void {
    const current = this.#items[this.#current];
    if (current.ariaExpanded === null) return;
    current.ariaExpanded = String(open);
    let closedAt = Infinity;
    this.#items.forEach((item, i) => {
      const { depth } = this.#rows[i];
      item.hidden = depth > closedAt;
      if (!item.hidden) closedAt = item.ariaExpanded === "false" ? depth : Infinity;
    });
  }
}
