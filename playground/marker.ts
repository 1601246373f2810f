/** Marks a part of a text area, on a copy of its text that lies behind it. */

import { element } from "./dom.ts";
import type { Span } from "./messages.ts";

export class Marker {
  readonly #area: HTMLTextAreaElement;
  readonly #backdrop: HTMLElement;

  constructor(area: HTMLTextAreaElement, backdrop: HTMLElement) {
    this.#area = area;
    this.#backdrop = backdrop;
    area.addEventListener("scroll", () => this.#follow());
  }

  /** A node is scrolled into view. A mistake is not, since the user is typing. */
  mark(span: Span | undefined, kind: "node" | "mistake" = "node"): void {
    if (!span) return this.#backdrop.replaceChildren();
    const area = this.#area;
    const { start, end } = span;
    const text = area.value.slice(start, end);
    const mark = element("mark", { className: /[^\n]/.test(text) ? kind : `${kind} point` }, text);
    // The rest of the line takes part in where that wraps.
    const lineEnd = area.value.indexOf("\n", end);
    const rest = area.value.slice(end, lineEnd < 0 ? undefined : lineEnd);
    this.#backdrop.replaceChildren(element("div", {}, area.value.slice(0, start), mark, rest));
    const top = mark.offsetTop - area.scrollTop;
    if (kind === "node" && (top < 0 || top > area.clientHeight - 20)) {
      area.scrollTop = mark.offsetTop - area.clientHeight / 3;
    }
    this.#follow();
  }

  #follow(): void {
    const copy = this.#backdrop.firstElementChild as HTMLElement | null;
    if (copy) copy.style.top = `${-this.#area.scrollTop}px`;
  }
}
