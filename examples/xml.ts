/** XML without a document type: `capture` makes each closing tag match its opening one. */

import {
  and,
  between,
  capture,
  drop,
  label,
  lazy,
  map,
  oneOrMore,
  or,
  parser,
  refine,
  type Rule,
  type RuleParser,
  zeroOrMore,
} from "../parse/mod.ts";

export interface XmlElement {
  readonly name: string;
  readonly attributes: Record<string, string>;
  readonly children: (XmlElement | string)[];
}

const ENTITIES = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));

const name = label("a name", /[:\p{ID_Start}_][-:.\p{ID_Continue}]*/u);
const space = drop(/[ \t\r\n]*/);

const code = or(
  between("#x", map(/[\da-fA-F]+/, (hex) => parseInt(hex, 16)), ""),
  between("#", map(/\d+/, Number), ""),
);
const reference = between(
  "&",
  or(
    map(
      refine(code, (n) => n > 0 && n <= 0x10ffff, "a code point"),
      (n) => String.fromCodePoint(n),
    ),
    map(
      refine(name, (entity) => ENTITIES.has(entity), "an entity"),
      (entity) => ENTITIES.get(entity)!,
    ),
  ),
  ";",
);

function quoted(quote: string, plain: RegExp): Rule<string> {
  return map(
    between(quote, zeroOrMore(or(label("text", plain), reference)), quote),
    (parts) => parts.join(""),
  );
}

const attribute = and(
  drop(label("a space", /[ \t\r\n]+/)),
  name,
  drop(and(space, "=", space)),
  or(quoted('"', /[^"<&]+/), quoted("'", /[^'<&]+/)),
);
const attributes = refine(
  zeroOrMore(attribute),
  (all) => new Map(all).size === all.length,
  "attributes with different names",
);

const remark = label("a comment", /<!--(?:[^-]|-[^-])*-->|<\?[^]*?\?>/);
const cdata = between("<![CDATA[", /[^]*?(?=\]\]>)/, "]]>");
const characters = map(
  oneOrMore(or(label("text", /[^<&]+/), reference, cdata)),
  (parts) => parts.join(""),
);

const element: Rule<XmlElement> = lazy(() => {
  const content = zeroOrMore(or(characters, map(remark, () => ""), element));
  const named = capture(
    name,
    (same) =>
      and(
        attributes,
        space,
        or(map("/>", () => []), between(">", content, and("</", same, space, ">"))),
      ),
  );
  return map(and(drop("<"), named), ([[name, [attributes, children]]]) => ({
    name,
    attributes: Object.fromEntries(attributes),
    children: children.filter((child) => child !== ""),
  }));
});

const around = zeroOrMore(or(label("a space", /[ \t\r\n\ufeff]+/), remark));

export const xml: RuleParser<XmlElement> = parser(between(around, element, around));

if (import.meta.main) console.dir(xml.parse('<p lang="en">1 &lt; 2<br/></p>'), { depth: null });
