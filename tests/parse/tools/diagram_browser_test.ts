import assert from "node:assert/strict";
import { test } from "node:test";
import { abnf, diagram, diagramPage, ebnf } from "@xtl/xtl/parse";
import { chunk } from "../../../examples/lua/grammar.ts";
import { Chromium, chromiumPath, serveFiles } from "../../../scripts/_chromium.ts";
import { load, needsCorpus } from "./_corpus.ts";

/** Runs in the page. It measures what the browser drew, with the fonts that it has. */
const FIND_FAULTS = `[...document.querySelectorAll("svg")].flatMap((svg) => {
  const all = (selector) => [...svg.querySelectorAll(selector)];
  const meet = (a, b) => a.x + 1 < b.x + b.width && b.x + 1 < a.x + a.width &&
    a.y + 1 < b.y + b.height && b.y + 1 < a.y + a.height;
  const holds = (a, b) => a.x <= b.x && a.y <= b.y &&
    b.x + b.width <= a.x + a.width && b.y + b.height <= a.y + a.height;
  const faults = [];
  const check = (ok, fault, each) => ok || faults.push(svg.ariaLabel + ": " + fault + each.outerHTML);
  const solids = all("g > rect, a > rect, svg > text");
  const frames = all(".frame").map((frame) => frame.getBBox());
  const track = svg.querySelector(".track").getAttribute("d").split("M").slice(1).flatMap((path) => {
    const points = [...path.matchAll(/([\\d.]+) ([\\d.]+)/g)].map(([, x, y]) => [+x, +y]);
    return points.slice(1).map(([x, y], i) => ({
      x: Math.min(x, points[i][0]), width: Math.abs(x - points[i][0]),
      y: Math.min(y, points[i][1]), height: Math.abs(y - points[i][1]),
    }));
  });
  for (const each of all("rect, text, path")) {
    check(holds(svg.viewBox.baseVal, each.getBBox()), "clipped ", each);
  }
  for (const text of all("g > text, a > text")) {
    check(holds(text.parentNode.querySelector("rect").getBBox(), text.getBBox()), "spills ", text);
  }
  const boxes = solids.map((each) => each.getBBox());
  boxes.forEach((box, i) => {
    check(!boxes.slice(0, i).some((other) => meet(box, other)), "overlaps ", solids[i]);
    check(!track.some((line) => meet(box, line)), "is crossed ", solids[i]);
    check(frames.every((frame) => holds(frame, box) || !meet(frame, box)), "cuts a frame ", solids[i]);
  });
  return faults;
})`;

const ODD = ebnf(
  `s ::= ('日本語のテキスト' | 'עברית' | 'WWWW😀😀' | '${"long ".repeat(40)}')+ - (s2 s2)
  s2 ::= t (('and' | 'or') t)* [#x0-#x8#xB#xC#xE-#x1F#x7F-#x84#x86-#x9F#xFDD0-#xFDEF]`,
);

test("in a browser, nothing overlaps or is clipped, and both color schemes apply", {
  skip: !chromiumPath && "needs Chromium",
}, async () => {
  const corpus = needsCorpus.skip ? [] : ["grammars/rfc3986.abnf", "specs/turtle.ebnf"].map(load);
  const pages = [chunk, ODD, ...corpus].flatMap((grammar) =>
    [undefined, 320].map((width) => diagramPage(grammar, { width }))
  );
  await using site = await serveFiles({
    ...Object.fromEntries(pages.map((page, i) => [`/${i}`, page])),
    "/alone.svg": diagram(abnf(`a = 1*4( "<&>" / %x00 )`)),
  });
  await using browser = await Chromium.start();
  for (const path of [...pages.keys(), "alone.svg"]) {
    const page = await browser.open(site.url + path);
    assert.deepEqual(await page.evaluate(FIND_FAULTS), []);
    assert.deepEqual(page.problems, []);
    if (path !== 0 && path !== "alone.svg") continue;
    const ink = `getComputedStyle(document.querySelector("text")).fill`;
    assert.equal(await page.evaluate(ink), "rgb(31, 35, 40)");
    const features = [{ name: "prefers-color-scheme", value: "dark" }];
    await page.send("Emulation.setEmulatedMedia", { features });
    assert.equal(await page.evaluate(ink), "rgb(240, 246, 252)");
    await page.evaluate(`document.querySelector("g > rect").setAttribute("width", 5)`);
    assert.match(String(await page.evaluate(FIND_FAULTS)), /spills/);
  }
});
