/** One diagram as an SVG element. */

import { layOut } from "./layout.ts";
import { escapeMarkup, Pen } from "./pen.ts";
import type { Entry, Sheet } from "./sheet.ts";

/** Around the diagram, and from each end of its track to what lies on it. */
const MARGIN = 12;
const LEAD = 14;

export const DEFAULT_WIDTH = 840;
export const MIN_WIDTH = 200;

/** Every selector is scoped, since the style of an SVG element holds for the page around it. */
export const DIAGRAM_STYLE = `.xtl-diagram {
  --paper: #fff; --ink: #1f2328; --faint: #59636e; --track: #6e7781;
  --literal: #dafbe1; --set: #fff8c5; --rule: #ddf4ff; --missing: #ffebe9; --alarm: #cf222e;
}
@media (prefers-color-scheme: dark) {
  .xtl-diagram {
    --paper: #0d1117; --ink: #f0f6fc; --faint: #aeb6c0; --track: #9198a1;
    --literal: #12391f; --set: #3d3008; --rule: #12304f; --missing: #4a1419; --alarm: #ff7b72;
  }
}
.xtl-diagram .track { fill: none; stroke: var(--track); stroke-width: 1.5 }
.xtl-diagram .arrow { fill: var(--track) }
.xtl-diagram rect { fill: var(--paper); stroke: var(--track) }
.xtl-diagram .paper { stroke: none }
.xtl-diagram .literal { fill: var(--literal) }
.xtl-diagram .set { fill: var(--set) }
.xtl-diagram .rule { fill: var(--rule) }
.xtl-diagram .missing { fill: var(--missing); stroke: var(--alarm); stroke-dasharray: 4 2 }
.xtl-diagram .frame { fill: none; stroke-dasharray: 2 3 }
.xtl-diagram text {
  font: 13px ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace;
  font-variant-ligatures: none; white-space: pre; direction: ltr; fill: var(--ink);
}
.xtl-diagram .caption { font-size: 11px; fill: var(--faint) }
.xtl-diagram .words ~ text { font-style: italic }
.xtl-diagram a:hover rect, .xtl-diagram a:focus rect { stroke: var(--ink); stroke-width: 2 }`;

/**
 * In a page, a diagram has links and leaves its style to the page. By itself it has its style and
 * its own background, so that it can be read on a page of either color.
 */
export function svgOf(entry: Entry, sheet: Sheet, room: number, inPage: boolean): string {
  const margin = inPage ? 2 : MARGIN;
  const shape = layOut(entry.figure, room - 2 * (margin + LEAD), (part) => {
    const { name, id } = sheet.get(part)!;
    return { name, id: inPage ? id : undefined };
  });
  const [left, entrance] = [margin + LEAD, margin + Math.max(shape.up, 8)];
  const [right, exit] = [left + shape.width, entrance + shape.drop];
  const width = right + LEAD + margin;
  const height = Math.max(entrance + shape.down, exit + 8) + margin;
  const pen = new Pen();
  pen.track([margin, entrance], [left, entrance]);
  shape.draw(pen, left, entrance);
  pen.track([right, exit], [right + LEAD, exit]);
  for (const [x, y] of [[margin, entrance], [right + LEAD, exit]]) {
    pen.track([x, y - 7], [x, y + 7]);
  }
  const size = `width="${width}" height="${height}"`;
  const label = escapeMarkup(`Railroad diagram of ${entry.name}`);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="xtl-diagram" ${size} ` +
    `viewBox="0 0 ${width} ${height}" role="${inPage ? "group" : "img"}" aria-label="${label}">`,
    ...inPage
      ? []
      : [`<style>\n${DIAGRAM_STYLE}\n</style>`, `<rect class="paper" ${size} rx="6"/>`],
    pen.markup,
    "</svg>",
  ].join("\n");
}
