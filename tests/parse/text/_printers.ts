/** Random grammars, their languages by brute force, and their text in each notation. */

import { abnf, bnf, ebnf, type Grammar, type GrammarOptions } from "@xtl/xtl/parse";

export type Node =
  | { kind: "text"; text: string }
  | { kind: "class"; chars: string[]; negated: boolean }
  | { kind: "rule"; index: number }
  | { kind: "sequence" | "choice"; items: Node[] }
  | { kind: "repeat"; item: Node; min: number; max: number }
  | { kind: "except"; item: Node; without: Node };

/** A whole number below `count`. */
export type Random = (count: number) => number;

/** Each is a sign, a quote or an escape in some notation. */
export const ALPHABET = ["a", "-", '"', "\\"];
const MAX_LENGTH = 3;
const COUNTS = [[0, 1], [0, Infinity], [1, Infinity], [2, 2], [1, 2], [2, Infinity]];

export const INPUTS = [""];
for (const text of INPUTS) {
  if (text.length < MAX_LENGTH) INPUTS.push(...ALPHABET.map((char) => text + char));
}

export function randomRules(random: Random, exceptions: boolean): Node[] {
  const count = 1 + random(3);
  const char = () => ALPHABET[random(ALPHABET.length)];
  const node = (depth: number, calls: boolean): Node => {
    const inner = () => node(depth - 1, calls);
    switch (random(depth === 0 ? 3 : exceptions ? 8 : 7)) {
      case 0:
        return { kind: "class", chars: [...new Set([char(), char()])], negated: random(3) === 0 };
      case 1:
        return calls ? { kind: "rule", index: random(count) } : { kind: "text", text: char() };
      case 2:
        return { kind: "text", text: char() + (random(3) ? "" : char()) };
      case 3:
        return { kind: "sequence", items: [inner(), inner()] };
      case 4:
      case 5:
        return { kind: "choice", items: [inner(), inner()] };
      case 6: {
        const [min, max] = COUNTS[random(COUNTS.length)];
        return { kind: "repeat", item: inner(), min, max };
      }
      default:
        return { kind: "except", item: node(depth - 1, false), without: node(depth - 1, false) };
    }
  };
  return Array.from({ length: count }, () => node(3, true));
}

const membersOf = ({ chars, negated }: Node & { kind: "class" }) =>
  ALPHABET.filter((char) => chars.includes(char) !== negated);

/** The inputs that the first rule derives. */
export function languageOf(rules: Node[]): string[] {
  let known = rules.map(() => [] as string[]);
  const join = (fronts: string[], backs: string[]) => [
    ...new Set(
      fronts.flatMap((a) => backs.map((b) => a + b)).filter((c) => c.length <= MAX_LENGTH),
    ),
  ];
  const derive = (node: Node): string[] => {
    switch (node.kind) {
      case "text":
        return [node.text];
      case "class":
        return membersOf(node);
      case "rule":
        return known[node.index];
      case "sequence":
        return node.items.map(derive).reduce(join);
      case "choice":
        return [...new Set(node.items.flatMap(derive))];
      case "except": {
        const without = derive(node.without);
        return derive(node.item).filter((text) => !without.includes(text));
      }
      case "repeat": {
        const [item, rounds] = [derive(node.item), [[""]]];
        while (rounds.length <= Math.min(node.max, MAX_LENGTH)) {
          rounds.push(join(rounds.at(-1)!, item));
        }
        return [...new Set(rounds.slice(node.min).flat())];
      }
    }
  };
  for (let size = -1; size < known.flat().length; known = rules.map(derive)) {
    size = known.flat().length;
  }
  return INPUTS.filter((text) => known[0].includes(text));
}

export interface Style {
  load(text: string, options: GrammarOptions): Grammar;
  rule(name: string, body: string, index: number): string;
  comment: string;
  or: string;
  and: string;
  text(text: string): string;
  /** Without it, a class is a choice of strings. */
  class?(chars: string[], negated: boolean): string;
  /** The counts that it has no form for are written out. */
  repeat(item: string, min: number, max: number): string | undefined;
  exceptions?: true;
}

const hex = (char: string) => char.charCodeAt(0).toString(16);
const single = (text: string) => `'${text}'`;
const signs = (item: string, min: number, max: number) =>
  max === Infinity ? [`${item}*`, `${item}+`][min] : max === 1 ? `${item}?` : undefined;
const brackets = (item: string, min: number, max: number) =>
  min > 0 ? undefined : max === 1 ? `[ ${item} ]` : `{ ${item} }`;

const ABNF: Style = {
  load: abnf,
  rule: (name, body) => `${name} = ${body}`,
  comment: '; a = "b" /\n    ',
  or: "/",
  and: "",
  text: (text) => text.includes('"') ? `%x${[...text].map(hex).join(".")}` : `%s"${text}"`,
  repeat: (item, min, max) => `${min || ""}*${max === Infinity ? "" : max}${item}`,
};

export const STYLES: Record<string, Style> = {
  "ABNF": ABNF,
  "older ABNF": {
    ...ABNF,
    load: (text, options) => abnf(text, { ...options, legacy: true }),
    rule: (name, body, index) => `${name} ${["::=", ":=", "="][index]} ${body}`,
    or: "|",
    text: (text) => text === '"' ? '<">' : ABNF.text(text),
  },
  "BNF": {
    load: bnf,
    rule: (name, body) => `${name} ::= ${body}`,
    comment: '// a ::= "b" |\n    ',
    or: "|",
    and: "",
    text: JSON.stringify,
    repeat: (item, min, max) => brackets(item, min, max) ?? signs(item, min, max),
  },
  "W3C EBNF": {
    load: ebnf,
    rule: (name, body, index) => `[${index + 1}] ${name} ::= ${body}`,
    comment: "/* 'a' | */ [VC: Some Rule]",
    or: "|",
    and: "",
    text: single,
    class: (chars, negated) =>
      `[${negated ? "^" : ""}${chars.toSorted((a) => a === "-" ? -1 : 0).join("")}]`,
    repeat: signs,
    exceptions: true,
  },
  "ISO EBNF": {
    load: ebnf,
    rule: (name, body) => `${name} = ${body};`,
    comment: "(* 'a' (* | *) *)",
    or: "|",
    and: ",",
    text: single,
    repeat: (item, min, max) => min === max ? `${min} * ${item}` : brackets(item, min, max),
    exceptions: true,
  },
  "Wirth EBNF": {
    load: ebnf,
    rule: (name, body) => `${name} = ${body} .`,
    comment: '/* "a" . */',
    or: "|",
    and: "",
    text: (text) => text.length === 1 ? `\`${text}\` … \`${text}\`` : JSON.stringify(text),
    repeat: brackets,
  },
  "GBNF": {
    load: ebnf,
    rule: (name, body) => `${name} ::= ${body}`,
    comment: '# "a" |\n    ',
    or: "|",
    and: "",
    text: JSON.stringify,
    class: (chars, negated) =>
      `[${negated ? "^" : ""}${chars.map((c) => `\\x${hex(c)}`).join("")}]`,
    repeat: (item, min, max) => signs(item, min, max) ?? `${item}{${min},${max > 9 ? "" : max}}`,
  },
};

const NAMES = ["root", "second", "third"];
/** How tightly each form binds. Parentheses are written only where they are needed. */
const [CHOICE, SEQUENCE, EXCEPT, REPEAT, ATOM] = [0, 1, 2, 3, 4];

/** The text of each rule, with random blanks and comments. */
export function print(rules: Node[], style: Style, random: Random): string[] {
  const gap = () => [" ", " ", "\t", "\n    ", ` ${style.comment} `][random(5)];
  const at = (least: number, node: Node): string => {
    const [level, text] = form(node);
    return level < least ? `( ${text} )` : text;
  };
  const form = (node: Node): [level: number, text: string] => {
    switch (node.kind) {
      case "text":
        return [ATOM, style.text(node.text)];
      case "class":
        if (style.class) return [ATOM, style.class(node.chars, node.negated)];
        return form({
          kind: "choice",
          items: membersOf(node).map((text) => ({ kind: "text", text })),
        });
      case "rule":
        return [ATOM, NAMES[node.index]];
      case "sequence":
        return [SEQUENCE, node.items.map((item) => at(SEQUENCE, item)).join(style.and + gap())];
      case "choice":
        return [
          CHOICE,
          node.items.map((item) => at(CHOICE, item)).join(`${gap()}${style.or}${gap()}`),
        ];
      case "except":
        return [EXCEPT, `${at(REPEAT, node.item)} - ${at(REPEAT, node.without)}`];
      case "repeat": {
        const { item, min, max } = node;
        const text = style.repeat(at(ATOM, item), min, max);
        if (text) return [REPEAT, text];
        const rest: Node = min === 2 && max === 2 ? item : { ...node, min: min - 1, max: max - 1 };
        return form({ kind: "sequence", items: [item, rest] });
      }
    }
  };
  return rules.map((body, index) => style.rule(NAMES[index], at(CHOICE, body), index));
}
