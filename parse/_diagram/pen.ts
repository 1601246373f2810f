/** The marks of a diagram, as SVG. */

import { blank, escapeControls } from "../_core/display.ts";

/** The radius of a bend in the track. */
export const BEND = 10;

/**
 * Text is set in a monospace font, and is told its width, so that it fits its box whatever font
 * the reader has.
 */
export interface Font {
  readonly name: string;
  readonly cell: number;
  readonly line: number;
}

export const LABEL: Font = { name: "label", cell: 7.8, line: 16 };
export const CAPTION: Font = { name: "caption", cell: 6.6, line: 14 };

export type Point = readonly [x: number, y: number];

/** Text for an element or an attribute, in HTML or in XML. */
export function escapeMarkup(text: string): string {
  const printable = text.replace(/[^\n\t]+/g, (run) => escapeControls(run));
  return printable.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}

export function cellsIn(text: string): number {
  return blank(text).length;
}

export function widthOf(lines: readonly string[], font: Font): number {
  return Math.ceil(lines.reduce((most, line) => Math.max(most, cellsIn(line)), 0) * font.cell);
}

export class Pen {
  readonly #tracks: string[] = [];
  readonly #marks: string[] = [];
  /** A place is drawn at `#origin + #direction * x`. */
  #origin = 0;
  #direction = 1;

  get markup(): string {
    return [`<path class="track" d="${this.#tracks.join("")}"/>`, ...this.#marks].join("\n");
  }

  /** Draws from right to left, with `x` as the place 0. Text stays as it is read. */
  mirrored(x: number, draw: () => void): void {
    const origin = this.#origin;
    [this.#origin, this.#direction] = [this.#x(x), -this.#direction];
    draw();
    [this.#origin, this.#direction] = [origin, -this.#direction];
  }

  /** A line through points that each lie level with or straight above or below the one before. */
  track(...points: Point[]): void {
    const all = points.map(([x, y]): Point => [this.#x(x), y]);
    const steps = all.map(([x, y], i) => {
      if (i === 0 || i === all.length - 1) return `${i === 0 ? "M" : "L"}${x} ${y}`;
      const [before, after] = [all[i - 1], all[i + 1]];
      const radius = Math.min(BEND, Math.abs(after[1] - before[1]) / 2);
      const toward = (to: Point): string =>
        `${x + radius * Math.sign(to[0] - x)} ${y + radius * Math.sign(to[1] - y)}`;
      return radius === 0 ? "" : `L${toward(before)}Q${x} ${y} ${toward(after)}`;
    });
    if (String(all[0]) !== String(all.at(-1))) this.#tracks.push(steps.join(""));
  }

  /** An arrowhead that points against the way of reading. */
  arrow(x: number, y: number): void {
    const [tip, base] = [this.#x(x - 4), this.#x(x + 4)];
    this.#marks.push(`<path class="arrow" d="M${tip} ${y}L${base} ${y - 4}v8z"/>`);
  }

  rectangle(style: string, [x, y]: Point, width: number, height: number, radius: number): void {
    const place = `x="${this.#left(x, width)}" y="${y}" width="${width}" height="${height}"`;
    this.#marks.push(`<rect class="${style}" ${place} rx="${radius}"/>`);
  }

  /** Lines of text in the middle of a space that is `width` wide. */
  text(lines: readonly string[], font: Font, [x, y]: Point, width: number): void {
    lines.forEach((line, i) => {
      const length = widthOf([line], font);
      const left = this.#left(x, width) + (width - length) / 2;
      const place = `x="${left}" y="${y + (i + 1) * font.line - 4}" textLength="${length}"`;
      this.#marks.push(
        `<text class="${font.name}" ${place} lengthAdjust="spacingAndGlyphs">${
          escapeMarkup(line)
        }</text>`,
      );
    });
  }

  /** Marks that belong together, and that are a link if there is an `id` to lead to. */
  group(id: string | undefined, hint: string | undefined, draw: () => void): void {
    this.#marks.push(id ? `<a href="#${id}">` : "<g>");
    if (hint) this.#marks.push(`<title>${hint}</title>`);
    draw();
    this.#marks.push(id ? "</a>" : "</g>");
  }

  #x(x: number): number {
    return this.#origin + this.#direction * x;
  }

  #left(x: number, width: number): number {
    return Math.min(this.#x(x), this.#x(x + width));
  }
}
