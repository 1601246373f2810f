/** Turns what the user does into questions for the worker, and shows its answers. */

import { byId, element } from "./dom.ts";
import { Engine } from "./engine.ts";
import { type Example, examplesWith } from "./examples.ts";
import { Marker } from "./marker.ts";
import type { Answer, Sample, Span, View } from "./messages.ts";
import { TreeView } from "./tree_view.ts";

const OWN = "Your own";
/** The padding of the page of diagrams, and its scroll bar. */
const FRAME_MARGINS = 52;
const VIEWS: readonly View[] = ["tree", "diagrams", "samples"];

const data: { worker: string; json: string } = JSON.parse(byId("data").textContent!);
const examples: Record<string, Example> = {
  ...examplesWith(data.json),
  [OWN]: JSON.parse(inTab((storage) => storage.getItem(OWN)) ?? "null") ??
    { grammar: "", flags: "", input: "" },
};
const [example, rule] = ["example", "rule"].map(byId<HTMLSelectElement>);
const [grammar, input] = ["grammar", "input"].map(byId<HTMLTextAreaElement>);
const [flags, crlf, seed, nearMisses] = ["flags", "crlf", "seed", "near-misses"]
  .map(byId<HTMLInputElement>);

/** A text area turns each CR into LF, so a sample is kept here until it is edited. */
let sample: string | undefined;
let mistake: Span | undefined;
/** Drawing a view again would lose the focus in it, and how far it is scrolled. */
const shown = new Map<string, string>();

const engine = new Engine(data.worker, show);
const marker = new Marker(input, byId("backdrop"));
const tree = new TreeView(byId("tree"), {
  point: (span) => span ? marker.mark(span) : marker.mark(mistake, "mistake"),
  choose({ start, end }) {
    input.focus();
    input.setSelectionRange(start, end);
  },
});

/** The user's own grammar outlasts a reload, where the browser has the room and allows it. */
function inTab<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

function ask(): void {
  const view = VIEWS.find((name) => byId<HTMLInputElement>(`show-${name}`).checked)!;
  for (const name of VIEWS) byId(`${name}-view`).hidden = name !== view;
  if (example.value === OWN) {
    examples[OWN] = { grammar: grammar.value, flags: flags.value, input: input.value };
    inTab((storage) => storage.setItem(OWN, JSON.stringify(examples[OWN])));
  }
  byId("result").ariaBusy = "true";
  marker.mark(undefined);
  engine.ask({
    grammar: grammar.value,
    flags: flags.value,
    rule: rule.value,
    input: sample ?? (crlf.checked ? input.value.replaceAll("\n", "\r\n") : input.value),
    view,
    width: Math.max(byId("result").offsetWidth - FRAME_MARGINS, 200),
    seed: Number.isSafeInteger(seed.valueAsNumber) ? seed.valueAsNumber : 0,
    nearMisses: nearMisses.checked,
  });
}

function differs(what: string, value: unknown): boolean {
  const [before, now] = [shown.get(what), JSON.stringify(value)];
  shown.set(what, now);
  return before !== now;
}

function show(answer: Answer): void {
  const { grammar: loaded, findings, verdict, matches, remark = "", diagrams = "" } = answer;
  if (loaded && differs("rules", loaded.rules)) {
    rule.replaceChildren(...loaded.rules.map((name) => new Option(name, name)));
  }
  if (loaded) rule.value = loaded.rule;
  byId("notation").textContent = loaded?.notation ?? "";
  if (differs("findings", findings)) {
    byId("findings").replaceChildren(...findings.map((text) => element("pre", {}, text)));
  }
  if (differs("verdict", verdict)) byId("verdict").textContent = verdict;
  byId("verdict").className = matches ? "good" : "bad";
  input.ariaInvalid = String(matches === false);
  marker.mark(mistake = answer.mistake, "mistake");
  byId("remark").textContent = remark;
  tree.show(answer.rows ?? []);
  if (differs("diagrams", diagrams)) showDiagrams(diagrams);
  if (differs("samples", answer.samples ?? [])) showSamples(answer.samples ?? []);
  byId("result").ariaBusy = "false";
}

/** A new frame adds nothing to the history, as a new address for the old one would. */
function showDiagrams(page: string): void {
  const link = byId<HTMLAnchorElement>("save");
  URL.revokeObjectURL(link.href);
  link.hidden = page === "";
  link.href = URL.createObjectURL(new Blob([page], { type: "text/html" }));
  // Without a base of its own, a link within the frame would lead to the playground.
  const srcdoc = page.replace("<title>", '<base href="about:srcdoc">$&');
  const frame = element("iframe", { title: "Diagrams", srcdoc });
  frame.sandbox.add("allow-same-origin");
  byId("diagrams").replaceChildren(...page === "" ? [] : [frame]);
}

function showSamples(samples: readonly Sample[]): void {
  byId("samples").replaceChildren(...samples.map(({ label, text }) => {
    const onclick = (): void => {
      input.value = sample = text!;
      crlf.checked = sample.includes("\r\n");
      ask();
    };
    return element("li", {}, element("button", { disabled: text === undefined, onclick }, label));
  }));
}

function loadExample(): void {
  const chosen = examples[example.value];
  [grammar.value, flags.value, input.value] = [chosen.grammar, chosen.flags, chosen.input];
  [sample, crlf.checked, rule.value] = [undefined, false, ""];
  ask();
}

example.append(...Object.keys(examples).map((name) => new Option(name)));
if (examples[OWN].grammar !== "") example.value = OWN;
example.onchange = loadExample;
grammar.oninput = flags.oninput = () => {
  example.value = OWN;
  ask();
};
input.oninput = crlf.onchange = () => {
  sample = undefined;
  ask();
};
rule.onchange =
  seed.oninput =
  nearMisses.onchange =
  byId("views").onchange =
    ask;
byId("more").onclick = () => {
  seed.stepUp();
  ask();
};
loadExample();
