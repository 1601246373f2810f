/** Gives figures their sizes and places, within a width. */

import { escapeControls } from "../_core/display.ts";
import { type Box, type Figure, isBlank, type Part } from "./figure.ts";
import { BEND, CAPTION, cellsIn, type Font, LABEL, type Pen, widthOf } from "./pen.ts";

/** Between neighbors in a row, and between rows. */
const GAP = 12;
const LEADING = 8;
/** Within a box or a frame. */
const PADDING = 10;
/** A track that turns back does so this far from the edge, and takes `TURN` in all. */
const INSET = 3;
const TURN = 14;
const CASELESS = "Aa";
/** The cells of a line of text. */
const MIN_LINE = 12;
const MAX_LINE = 64;

/** The track enters at the left edge, at the height 0, and leaves at the right, `drop` lower. */
export interface Shape {
  readonly width: number;
  /** How far it reaches above and below the height 0. */
  readonly up: number;
  readonly down: number;
  readonly drop: number;
  draw(pen: Pen, x: number, y: number): void;
}

/** The name of a part that has a diagram of its own, and the `id` of that if it can be linked. */
export type Links = (part: Part) => { readonly name: string; readonly id?: string };

/** The result is wider than `room` only where the figure is nested too deep to fit. */
export function layOut(figure: Figure, room: number, links: Links): Shape {
  const within = (item: Figure, margin: number): Shape => layOut(item, room - 2 * margin, links);
  switch (figure.kind) {
    case "box":
      return boxShape(figure, room);
    case "use": {
      const { name, id } = links(figure.part);
      return boxShape({ style: "rule", text: name }, room, id);
    }
    case "sequence":
      return wrapped(figure.items.map((item) => within(item, TURN)), room);
    case "choice":
      return branches(figure.items.map((item) => within(item, 2 * BEND)), isBlank(figure.items[0]));
    case "loop": {
      const caption = linesOf(figure.caption ?? "", CAPTION, room - 2 * TURN);
      return loop(within(figure.item, TURN), within(figure.between, TURN + GAP), caption);
    }
    case "frame": {
      const caption = linesOf(figure.caption, CAPTION, room - 2 * PADDING);
      const aside = figure.aside && within(figure.aside, PADDING);
      return frame(within(figure.item, PADDING), caption, aside);
    }
  }
}

/** Breaks a text at spaces, and within a word that is too long. */
function linesOf(text: string, font: Font, room: number): string[] {
  const most = Math.min(Math.max(Math.floor(room / font.cell), MIN_LINE), MAX_LINE);
  const lines: string[] = [];
  let free = 0;
  for (const word of escapeControls(text).match(/[^ ]+ ?| /g) ?? []) {
    for (const unit of cellsIn(word.trimEnd()) > most ? word : [word]) {
      if (lines.length === 0 || cellsIn(unit.trimEnd()) > Math.max(free, 0)) {
        lines.push("");
        free = most;
      }
      lines[lines.length - 1] += unit;
      free -= cellsIn(unit);
    }
  }
  return lines.map((line) => line.trimEnd());
}

function boxShape(
  { style, text, caseless }: Pick<Box, "text" | "caseless"> & { style: string },
  room: number,
  id?: string,
): Shape {
  const tag = caseless ? widthOf([CASELESS], CAPTION) + 6 : 0;
  const lines = linesOf(text, LABEL, room - 2 * PADDING - tag);
  const width = widthOf(lines, LABEL) + 2 * PADDING + tag;
  const half = Math.max(lines.length, 1) * LABEL.line / 2 + 4;
  const draw: Shape["draw"] = (pen, x, y) =>
    pen.group(id, caseless ? "In any case" : undefined, () => {
      const round = style === "literal" || style === "set";
      pen.rectangle(style, [x, y - half], width, 2 * half, round ? 12 : 2);
      pen.text(lines, LABEL, [x, y - half + 4], width - tag);
      if (!caseless) return;
      pen.text([CASELESS], CAPTION, [x + width - tag - PADDING + 3, y - CAPTION.line / 2], tag);
    });
  return { width, up: half, down: half, drop: 0, draw };
}

function widest(shapes: readonly Shape[]): number {
  return shapes.reduce((most, { width }) => Math.max(most, width), 0);
}

/** Draws a shape, with track from `left` up to it and from it on to `right`. */
function drawBetween(
  pen: Pen,
  shape: Shape,
  left: number,
  x: number,
  right: number,
  y: number,
): void {
  pen.track([left, y], [x, y]);
  shape.draw(pen, x, y);
  pen.track([x + shape.width, y + shape.drop], [right, y + shape.drop]);
}

function row(items: readonly Shape[]): Shape {
  const size = { width: 0, up: 0, down: 0, drop: 0 };
  const places = items.map((item, i) => {
    const place = { x: size.width + (i > 0 ? GAP : 0), y: size.drop, from: size.width };
    size.width = place.x + item.width;
    size.up = Math.max(size.up, item.up - place.y);
    size.down = Math.max(size.down, item.down + place.y);
    size.drop += item.drop;
    return place;
  });
  const draw: Shape["draw"] = (pen, x, y) =>
    places.forEach((place, i) => {
      pen.track([x + place.from, y + place.y], [x + place.x, y + place.y]);
      items[i].draw(pen, x + place.x, y + place.y);
    });
  return { ...size, draw };
}

/** A row, or if that is too wide several, with the track winding back between them. */
function wrapped(items: readonly Shape[], room: number): Shape {
  const whole = row(items);
  if (whole.width <= room || items.length === 0) return whole;
  const groups: Shape[][] = [];
  let free = -Infinity;
  for (const item of items) {
    if (item.width > free) {
      groups.push([]);
      free = room - 2 * TURN;
    }
    groups.at(-1)!.push(item);
    free -= item.width + GAP;
  }
  const rows = groups.map(row);
  const width = widest(rows) + 2 * TURN;
  const heights = [0];
  const lanes = rows.slice(1).map((next, i) => {
    const lane = heights[i] + Math.max(rows[i].down + GAP, rows[i].drop + 2 * BEND);
    heights.push(lane + Math.max(next.up + GAP, 2 * BEND));
    return lane;
  });
  const draw: Shape["draw"] = (pen, x, y) =>
    rows.forEach((each, i) => {
      const [left, level] = [x + TURN, y + heights[i]];
      const [end, exit] = [left + each.width, level + each.drop];
      const isLast = i === lanes.length;
      drawBetween(pen, each, i === 0 ? x : left, left, isLast ? x + width : end, level);
      if (isLast) return;
      const [far, near] = [end + TURN - INSET, x + INSET];
      const [lane, next] = [y + lanes[i], y + heights[i + 1]];
      pen.track([end, exit], [far, exit], [far, lane], [near, lane], [near, next], [left, next]);
      pen.arrow(Math.round((near + far) / 2), lane);
    });
  const [last, bottom] = [rows.at(-1)!, heights.at(-1)!];
  return { width, up: rows[0].up, down: bottom + last.down, drop: bottom + last.drop, draw };
}

/** With `bypass`, the first item passes above the track, and the second lies on it. */
function branches(items: readonly Shape[], bypass: boolean): Shape {
  const width = widest(items) + 4 * BEND;
  const tops = [0];
  items.slice(1).forEach((item, i) => {
    tops.push(tops[i] + Math.max(items[i].down + LEADING + item.up, items[i].drop + 2 * BEND));
  });
  const main = Number(bypass);
  const { drop } = items[main];
  const draw: Shape["draw"] = (pen, x, y) =>
    items.forEach((item, i) => {
      const [entry, left, right] = [y + tops[i] - tops[main], x + BEND, x + width - BEND];
      const [end, exit] = [left + BEND + item.width, entry + item.drop];
      pen.track([x, y], [left, y], [left, entry], [left + BEND, entry]);
      item.draw(pen, left + BEND, entry);
      pen.track([end, exit], [right, exit], [right, y + drop], [x + width, y + drop]);
    });
  const down = tops.at(-1)! + items.at(-1)!.down - tops[main];
  return { width, up: tops[main] + items[0].up, down, drop, draw };
}

function loop(item: Shape, between: Shape, caption: readonly string[]): Shape {
  const inner = Math.max(item.width, between.width + 2 * GAP, widthOf(caption, CAPTION) - GAP);
  const width = inner + 2 * TURN;
  const back = Math.max(item.down + LEADING + Math.max(between.up, 4), item.drop + 2 * BEND);
  const bottom = back + Math.max(between.down, 4);
  const draw: Shape["draw"] = (pen, x, y) => {
    const centered = (shape: Shape): number => Math.round((width - shape.width) / 2);
    drawBetween(pen, item, x, x + centered(item), x + width, y);
    const [left, right, start] = [x + INSET, x + width - INSET, x + width - centered(between)];
    const [exit, lane, last] = [y + item.drop, y + back, y + back + between.drop];
    pen.track([right - BEND, exit], [right, exit], [right, lane], [start, lane]);
    pen.mirrored(start, () => between.draw(pen, 0, lane));
    pen.track([start - between.width, last], [left, last], [left, y], [left + BEND, y]);
    pen.arrow(between.width === 0 ? start : start + 8, lane);
    pen.text(caption, CAPTION, [x, y + bottom + 2], width);
  };
  const down = bottom + (caption.length > 0 ? caption.length * CAPTION.line + 2 : 0);
  return { width, up: item.up, down, drop: item.drop, draw };
}

function frame(item: Shape, caption: readonly string[], aside: Shape | undefined): Shape {
  const width = Math.max(item.width, widthOf(caption, CAPTION), aside?.width ?? 0) + 2 * PADDING;
  const [up, top] = [item.up + LEADING, item.down + 4];
  const below = top + caption.length * CAPTION.line + 4;
  const down = below + (aside ? aside.up + aside.down + LEADING : 0);
  const draw: Shape["draw"] = (pen, x, y) => {
    const centered = (shape: Shape): number => x + Math.round((width - shape.width) / 2);
    pen.rectangle("frame", [x, y - up], width, up + down, 4);
    drawBetween(pen, item, x, centered(item), x + width, y);
    pen.text(caption, CAPTION, [x, y + top], width);
    aside?.draw(pen, centered(aside), y + below + aside.up);
  };
  return { width, up, down, drop: item.drop, draw };
}
