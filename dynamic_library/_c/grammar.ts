/**
 * The syntax of C declarations, after `extensions.ts` has simplified them. An expression stays
 * text, since only the names in scope tell a cast from a difference.
 */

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
  type Pattern,
  type Rule,
  separated,
  text,
  zeroOrMore,
} from "../../parse/mod.ts";
import { QUOTED } from "./tokens.ts";
import { BASES, SIGNS, SIZES, TAGS } from "./words.ts";

/** An attribute that matters, such as `@aligned(16)`. */
export interface Mark {
  name: string;
  argument: string | undefined;
}

/** `own` has the marks of the type that is defined, and not of what is declared with it. */
export interface StructSpecifier {
  tag: "struct" | "union";
  name: string;
  members?: Declarations[];
  own: Mark[];
}

export interface EnumSpecifier {
  tag: "enum";
  name: string;
  enumerators?: string;
  /** The type in `enum e : uint8_t`. */
  base?: Specifiers;
  own: Mark[];
}

type Specified = { words: string[] } | { typeOf: string } | StructSpecifier | EnumSpecifier;

/** What comes before the declarators: `const unsigned long`, `size_t`, `struct point { ... }`. */
export type Specifiers = Specified & { constant: boolean; marks: Mark[] };

/** One step from a type to the type that is derived from it. */
export type Step = "*" | "const" | { length: string } | { parameters: Parameter[] };
export type Parameter = Declaration | "...";

/** A name, which may be empty, and the steps from the specified type to its own, in order. */
export interface Declarator {
  name: string;
  steps: Step[];
  marks: Mark[];
  /** What follows the `:` of a bit-field, or the `=` of a variable. */
  value?: string;
}

export type Declaration = [Specifiers, Declarator];
export type Declarations = [Specifiers, Declarator[]];
export type Definition = [typedef: boolean, ...Declarations];

interface Parsers {
  declaration: Parser<Declaration>;
  definition: Parser<Definition>;
}

const built = /* @__PURE__ */ new Map<boolean, Parsers>();

/** Generating code costs more than it saves, except for a whole header. */
export function parsers(compile = false): Parsers {
  if (!built.has(compile)) built.set(compile, build(compile));
  return built.get(compile)!;
}

type Qualifier = "const" | Mark;

const marksIn = (items: (string | Mark)[]) => items.filter((item) => typeof item !== "string");

function build(compile: boolean): Parsers {
  const anyOf = (words: readonly string[]) => new RegExp(`(?:${words.join("|")})\\b`);
  const basic = [...SIGNS, ...SIZES, ...BASES];
  const reserved = anyOf([...basic, ...TAGS, "const", "typedef"]);
  const name = label("a name", map(and(notFollowedBy(reserved), /[A-Za-z_]\w*/), ([id]) => id));
  const optionalName = map(optional(name), (id = "") => id);

  const brackets: Rule<string> = lazy(() => or(round, square, curly));
  const inside = text(zeroOrMore(label("an expression", or(/[^()[\]{}"']+/, QUOTED, brackets))));
  const round = between("(", inside, ")");
  const square = between("[", inside, "]");
  const curly = between("{", inside, "}");
  const expression = label(
    "an expression",
    text(oneOrMore(or(/[^()[\]{}"',;@]+/, QUOTED, brackets))),
  );

  // Only a parenthesis that touches a mark is its argument.
  const mark: Rule<Mark> = label(
    "an attribute",
    or(
      map(and(/@\w+(?=\()/, round), ([word, argument]) => ({ name: word.slice(1), argument })),
      map(/@\w+/, (word) => ({ name: word.slice(1), argument: undefined })),
    ),
  );
  const marks = zeroOrMore(mark);
  const qualifiers: Rule<Qualifier[]> = zeroOrMore(or(keyword("const"), mark));

  const listOf = (sign: string): Rule<Declarations> => {
    const item = map(
      and(namedDeclarator, optional(and(sign, expression, marks))),
      ([item, tail]) =>
        tail ? { ...item, value: tail[1], marks: [...item.marks, ...tail[2]] } : item,
    );
    return and(specifiers, separated(item, ",", { min: 1 }));
  };

  const semicolons = drop(zeroOrMore(";"));
  const member = map(and(lazy(() => listOf(":")), ";", semicolons), ([line]) => line);
  const members = between(and("{", semicolons), zeroOrMore(member), "}");
  const tag = or(keyword("struct"), keyword("union"));
  const base = map(and(":", lazy(() => specifiers)), ([, type]) => type);
  const specified: Rule<Specified & { among?: Qualifier[] }> = or(
    map(oneOrMore(and(anyOf(basic), qualifiers)), (items) => ({
      words: items.map(([word]) => word),
      among: items.flatMap(([, after]) => after),
    })),
    map(
      and(keyword("enum"), marks, optionalName, optional(base), curly, marks),
      ([tag, before, name, base, enumerators, after]) => (
        { tag, name, base, enumerators, own: [...before, ...after] }
      ),
    ),
    map(
      and(tag, marks, optionalName, members, marks),
      ([tag, before, name, members, after]) => ({ tag, name, members, own: [...before, ...after] }),
    ),
    map(and(or(tag, keyword("enum")), marks, name), ([tag, own, name]) => ({ tag, name, own })),
    map(and(keyword("typeof"), round), ([, typeOf]) => ({ typeOf })),
    map(name, (word) => ({ words: [word] })),
  );
  const specifiers: Rule<Specifiers> = label(
    "a type",
    map(and(qualifiers, specified, qualifiers), ([before, type, after]) => {
      const all = [...before, ...type.among ?? [], ...after];
      return { ...type, constant: all.includes("const"), marks: marksIn(all) };
    }),
  );

  const declaration: Rule<Declaration> = lazy(() => and(specifiers, declarator));
  const suffix = or(
    map(square, (length) => ({ length })),
    map(
      between("(", separated(or("...", declaration), ","), ")"),
      (parameters) => ({ parameters }),
    ),
  );
  const declaratorWith = (groupAhead: Pattern): Rule<Declarator> => {
    const self: Rule<Declarator> = lazy(() => {
      const group = map(and(followedBy(groupAhead), drop("("), self, ")"), ([inner]) => inner);
      const core = or(group, map(optionalName, (name) => ({ name, steps: [], marks: [] })));
      return map(
        and(zeroOrMore(or("*", keyword("const"), mark)), core, zeroOrMore(suffix), marks),
        ([prefixes, inner, suffixes, after]) => ({
          name: inner.name,
          steps: [
            ...prefixes.filter((prefix) => typeof prefix === "string"),
            ...suffixes.toReversed(),
            ...inner.steps,
          ],
          marks: [...marksIn(prefixes), ...inner.marks, ...after],
        }),
      );
    });
    return self;
  };
  // Where the name may be left out, any other parenthesis opens a list, as in "int (size_t)".
  const declarator = declaratorWith(and("(", marks, or("*", "(", and(name, ")", or("(", "[")))));
  const namedDeclarator = declaratorWith("(");

  // The C library's own macros after a prototype, such as __THROW, need no definition.
  const decorations = optional(label("an attribute", /__(?:[^;"@]|@(?!asm|refused))*/));
  const definition = or(
    map(
      and(marks, keyword("typedef"), listOf("=")),
      ([before, , [shared, items]]): Definition => [
        true,
        { ...shared, marks: [...before, ...shared.marks] },
        items,
      ],
    ),
    map(and(listOf("="), decorations), ([line]): Definition => [false, ...line]),
  );
  const options = { skip: / +/, compile, maxDepth: 200 };
  return {
    declaration: parser(
      map(and(declaration, decorations, optional(";")), ([whole]) => whole),
      options,
    ),
    definition: parser(definition, options),
  };
}
