/** All the diagrams of a sheet as one page, which loads nothing and runs nothing. */

import type { NamedRule } from "../_notation/scope.ts";
import { sourceOf } from "../_readers/source.ts";
import { isReadable } from "../_readers/written.ts";
import type { GrammarError } from "../errors.ts";
import { type Box, leavesOf, partsIn } from "./figure.ts";
import { escapeMarkup } from "./pen.ts";
import type { Entry, Sheet } from "./sheet.ts";
import { DIAGRAM_STYLE, svgOf } from "./svg.ts";

const PAGE_STYLE = `:root {
  color-scheme: light dark;
  --paper: #fff; --ink: #1f2328; --faint: #59636e; --line: #d1d9e0; --shade: #f6f8fa;
  --link: #0550ae; --alarm: #cf222e;
}
@media (prefers-color-scheme: dark) {
  :root {
    --paper: #0d1117; --ink: #f0f6fc; --faint: #aeb6c0; --line: #3d444d; --shade: #151b23;
    --link: #79c0ff; --alarm: #ff7b72;
  }
}
body {
  margin: 0 auto; padding: 1rem 1rem 50vh; background: var(--paper); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
}
h1 { font-size: 1.5rem; margin: 0.5rem 0 }
h2 { font-size: 1.1rem; margin: 0 0 0.6rem }
h2 a { color: inherit }
a { color: var(--link); text-decoration: none }
a:hover, :target h2 a { text-decoration: underline }
small, p { color: var(--faint); font-size: 0.85rem; font-weight: normal }
p { margin: 0.3rem 0 }
nav ul { columns: 13rem; list-style: none; margin: 1rem 0; padding: 0; font-size: 0.9rem }
nav li { padding-left: 1em; text-indent: -1em; break-inside: avoid }
section { border-top: 1px solid var(--line); padding: 1rem 0 }
figure { margin: 0 0 0.6rem; overflow-x: auto }
figure svg { display: block }
pre {
  margin: 0.7rem 0; padding: 0.5rem 0.7rem; background: var(--shade); border-radius: 6px;
  font: 13px/1.4 ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace;
  font-variant-ligatures: none; white-space: pre-wrap;
}
.finding { border-left: 3px solid var(--alarm) }
@media print { section { break-inside: avoid } body { padding: 0 } }`;

export interface PageOptions {
  readonly title: string;
  readonly width: number;
  readonly findings: readonly GrammarError[];
  /** The text of a finding. */
  readonly describe: (finding: GrammarError) => string;
}

export function pageOf(sheet: Sheet, options: PageOptions): string {
  const entries = [...sheet.values()];
  const uses = new Map(entries.map((entry) => [
    entry,
    [...new Set(partsIn(entry.figure))].map((part) => sheet.get(part)!),
  ]));
  const users = new Map(entries.map((entry): [Entry, Entry[]] => [entry, []]));
  for (const [user, used] of uses) for (const entry of used) users.get(entry)!.push(user);
  const owners = options.findings.map((finding) =>
    entries.find(({ part }) => part.rule && isAbout(finding, part.rule))
  );
  const findingsOf = (entry: Entry | undefined): string[] =>
    options.findings.filter((_, i) => owners[i] === entry).map((finding) =>
      `<pre class="finding">${escapeMarkup(options.describe(finding))}</pre>`
    );
  const tally = owners.length === 1 ? "1 finding, in" : `${owners.length} findings, in`;
  const title = escapeMarkup(options.title);
  return [
    "<!DOCTYPE html>",
    '<html lang="en">',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>${title}</title>`,
    `<style>\n${PAGE_STYLE}\nbody { max-width: ${options.width}px }\n${DIAGRAM_STYLE}\n</style>`,
    `<h1>${title}</h1>`,
    keyTo(entries),
    ...linksTo(tally, [...new Set(owners)].filter((owner) => owner !== undefined)),
    ...findingsOf(undefined),
    `<nav aria-label="Rules"><ul>${
      entries.map((each) => `<li>${linkTo(each)}`).join("\n")
    }</ul></nav>`,
    "<main>",
    ...entries.flatMap((entry) => [
      `<section id="${entry.id}">`,
      `<h2>${linkTo(entry)}${entry.part.note ? ` <small>${entry.part.note}</small>` : ""}</h2>`,
      `<figure>${svgOf(entry, sheet, options.width, true)}</figure>`,
      ...sourcesOf(entry),
      ...findingsOf(entry),
      ...linksTo("Uses", uses.get(entry)!),
      ...linksTo("Used by", users.get(entry)!),
      "</section>",
    ]),
    "</main>",
    "</html>",
  ].join("\n");
}

function isAbout(finding: GrammarError, rule: NamedRule): boolean {
  return finding.rule === rule.name &&
    [rule, ...rule.definitions].some(({ source }) => source === sourceOf(finding));
}

function linkTo({ id, name }: Entry): string {
  return `<a href="#${id}">${escapeMarkup(name)}</a>`;
}

function linksTo(lead: string, entries: readonly Entry[]): string[] {
  return entries.length > 0 ? [`<p>${lead} ${entries.map(linkTo).join(", ")}</p>`] : [];
}

function sourcesOf({ part }: Entry): string[] {
  const texts = (part.rule?.definitions ?? []).filter(isReadable)
    .map(({ source, offset, end }) => source.excerpt(offset, end));
  return texts.length > 0 ? [`<pre>${escapeMarkup(texts.join("\n"))}</pre>`] : [];
}

/** Explains the signs that a reader could not guess, of those that the page has. */
function keyTo(entries: readonly Entry[]): string {
  const boxes = entries.flatMap(({ figure }) => leavesOf(figure)).filter((leaf) =>
    leaf.kind === "box"
  );
  const notes: [(box: Box) => boolean | undefined, string][] = [
    [({ caseless }) => caseless, "“Aa” marks text that matches in any case."],
    [({ style, text }) => style === "literal" && text.includes("\u2423"), "“\u2423” is a space."],
    [({ style }) => style === "missing", "A red box is not defined."],
  ];
  const shown = notes.filter(([applies]) => boxes.some(applies)).map(([, note]) => ` ${note}`);
  return `<p>Follow the track from the left. A round box is text or a character, and a square one leads to a rule.${
    shown.join("")
  }</p>`;
}
