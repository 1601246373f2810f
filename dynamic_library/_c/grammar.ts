/** The syntax of C declarations. `_inferred/syntax.ts` reads the same language at compile time. */

import {
  and,
  between,
  drop,
  followedBy,
  keyword,
  label,
  lazy,
  map,
  notFollowedBy,
  oneOrMore,
  optional,
  or,
  type Parser,
  parser,
  type Rule,
  separated,
  zeroOrMore,
} from "../../parse/mod.ts";
import { BASES, IGNORED, SIGNS, SIZES, TAGS } from "./words.ts";

/** What comes before the declarators: `const unsigned long`, `size_t`, `struct point { ... }`. */
export type Specifiers =
  & { constant: boolean }
  & ({ words: string[] } | { tag: string; name: string; members?: Declarations[] });

/** One step from a type to the type that is derived from it. */
export type Step = "*" | "const" | { length: number | null } | { parameters: Parameter[] };
export type Parameter = Declaration | "...";

/** A name, which may be empty, and the steps from the specified type to its own, in order. */
export interface Declarator {
  name: string;
  steps: Step[];
}

export type Declaration = [Specifiers, Declarator];
export type Declarations = [Specifiers, Declarator[]];
export type Definition = [typedef: "typedef" | undefined, ...Declarations];

interface Parsers {
  declaration: Parser<Declaration>;
  definitions: Parser<Definition[]>;
}

let built: Parsers | undefined;

export function parsers(): Parsers {
  return built ??= build();
}

function build(): Parsers {
  const anyOf = (words: readonly string[]) => new RegExp(`(?:${words.join("|")})\\b`);
  const basic = [...SIGNS, ...SIZES, ...BASES];
  const reserved = anyOf([...basic, ...TAGS, "const", "typedef"]);
  const name = label("a name", map(and(notFollowedBy(reserved), /[A-Za-z_]\w*/), ([id]) => id));
  const consts = zeroOrMore(keyword("const"));

  const declarations: Rule<Declarations> = lazy(() =>
    and(specifiers, separated(declarator, ",", { min: 1 }))
  );
  const members = between("{", oneOrMore(map(and(declarations, ";"), ([line]) => line)), "}");
  const enumerators = and("{", /[^{}]*/, "}");
  const tag = or(keyword("struct"), keyword("union"));
  const specified = or(
    map(oneOrMore(and(anyOf(basic), consts)), (items) => ({
      words: items.map(([word]) => word),
      constant: items.some(([, after]) => after.length > 0),
    })),
    map(
      and(keyword("enum"), or(and(optional(name), enumerators), name)),
      () => ({ words: ["int"] }),
    ),
    map(and(tag, name, optional(members)), ([tag, name, members]) => ({ tag, name, members })),
    map(and(tag, members), ([tag, members]) => ({ tag, name: "", members })),
    map(name, (word) => ({ words: [word] })),
  );
  const specifiers: Rule<Specifiers> = label(
    "a type",
    map(and(consts, specified, consts), ([before, type, after]) => ({
      ...type,
      constant: before.length + after.length > 0 || ("constant" in type && type.constant === true),
    })),
  );

  const declaration: Rule<Declaration> = lazy(() => and(specifiers, declarator));
  const suffix = or(
    map(between("[", optional(label("a length", /[1-9]\d*/)), "]"), (digits) => ({
      length: digits === undefined ? null : Number(digits),
    })),
    map(
      between("(", separated(or("...", declaration), ","), ")"),
      (parameters) => ({ parameters }),
    ),
  );
  // Any other parenthesis opens a parameter list, as in the type "int (size_t)".
  const groupAhead = followedBy(and("(", or("*", and(name, ")", "("))));
  const declarator: Rule<Declarator> = lazy(() => {
    const group = map(and(groupAhead, drop("("), declarator, ")"), ([inner]) => inner);
    const core = or(group, map(optional(name), (name = "") => ({ name, steps: [] })));
    return map(
      and(zeroOrMore(or("*", keyword("const"))), core, zeroOrMore(suffix)),
      ([prefixes, { name, steps }, suffixes]) => ({
        name,
        steps: [...prefixes, ...suffixes.toReversed(), ...steps],
      }),
    );
  });

  const attributes = label("an attribute", /__[^;"]*/);
  const definition = map(
    and(optional(keyword("typedef")), declarations),
    ([typedef, line]): Definition => [typedef, ...line],
  );
  // Declarations are short and read once, so generating code would cost more than it saves.
  const options = { skip: or(/[ \t\r\n]+/, anyOf(IGNORED)), compile: false, maxDepth: 200 };
  return {
    declaration: parser(
      map(and(declaration, optional(attributes), optional(";")), ([whole]) => whole),
      options,
    ),
    definitions: parser(separated(definition, ";", { trailing: true }), options),
  };
}
