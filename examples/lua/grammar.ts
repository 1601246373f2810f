/**
 * Lua 5.4, with the productions of its reference manual in the manual's order. `var`, `prefixexp`
 * and `functioncall` begin with each other, as they do there.
 */

import {
  and,
  between,
  drop,
  keyword,
  label,
  lazy,
  map,
  operators,
  optional,
  or,
  parser,
  type ParserOptions,
  type Pattern,
  type PrefixParser,
  recover,
  type Rule,
  rule,
  type RuleParser,
  separated,
  type Span,
  zeroOrMore,
} from "../../parse/mod.ts";
import { blockEnd, group, nextStatement } from "./recovery.ts";
import { blank, literalString, name, numeral, preamble, symbol, word } from "./tokens.ts";
import type { Block, Exp, FunctionCall, PrefixExp, Stat, Var } from "./tree.ts";

const list = <T>(item: Rule<T>): Rule<T[]> => separated(item, ",", { min: 1 });
const equals = drop("=");
const openBracket = symbol("[", "[=");

export const chunk: Rule<Block> = lazy(() => between(optional(preamble), block, ""));

const block: Rule<Block> = lazy(() =>
  rule(
    "block",
    map(
      and(
        zeroOrMore(recover(stat, nextStatement, { over: group })),
        optional(recover(retstat, blockEnd, { over: group })),
      ),
      ([stats, last]) => last ? [...stats, last] : stats,
    ),
  )
);

const stat: Rule<Stat> = lazy(() => {
  const body = between(word("do"), block, word("end"));
  const branch = and(word("elseif"), exp, word("then"), block);
  const otherwise = optional(and(word("else"), block));
  const step = optional(and(drop(","), exp));
  return label(
    "a statement",
    or(
      rule("empty", ";"),
      rule("assignment", and(varlist, equals, explist)),
      functioncall,
      rule("label", between("::", name, "::")),
      rule("break", word("break")),
      rule("goto", and(word("goto"), name)),
      rule("do", body),
      rule("while", and(word("while"), exp, body)),
      rule("repeat", and(word("repeat"), block, word("until"), exp)),
      rule(
        "if",
        and(word("if"), exp, word("then"), block, zeroOrMore(branch), otherwise, word("end")),
      ),
      rule("numeric for", and(word("for"), name, equals, exp, drop(","), exp, step, body)),
      rule("generic for", and(word("for"), namelist, word("in"), explist, body)),
      rule("function", and(word("function"), funcname, funcbody)),
      rule("local function", and(word("local"), word("function"), name, funcbody)),
      rule("local", and(word("local"), attnamelist, optional(and(equals, explist)))),
    ),
  );
});

const attnamelist = lazy(() => list(and(name, optional(attrib))));

const attrib = rule(
  "attrib",
  between("<", or(keyword("const"), keyword("close")), symbol(">", ">=")),
);

const retstat = lazy(() =>
  label("a statement", rule("retstat", and(word("return"), optional(explist), drop(optional(";")))))
);

const funcname = rule(
  "funcname",
  and(separated(name, ".", { min: 1 }), optional(and(drop(":"), name))),
);

const varlist = lazy(() => list(variable));

/** `var` in the manual. */
export const variable: Rule<Var> = lazy(() =>
  label(
    "a variable",
    or(
      name,
      rule("index", and(prefixexp, between(openBracket, exp, "]"))),
      rule("member", and(prefixexp, drop("."), name)),
    ),
  )
);

const namelist = list(name);

const explist = lazy(() => list(exp));

export const exp: Rule<Exp> = lazy(() => {
  const constant = rule("constant", or(keyword("nil"), keyword("false"), keyword("true")));
  const operand = or(
    constant,
    numeral,
    literalString,
    vararg,
    functiondef,
    prefixexp,
    tableconstructor,
  );
  const binop = (...symbols: (string | Rule<string>)[]): Rule<string> =>
    label("an operator", or(...symbols));
  return label(
    "an expression",
    operators<Exp>(label("an expression", operand))
      .right(binop("^"), binary)
      .prefix(label("an expression", or(keyword("not"), "#", "-", "~")), unary)
      .left(binop("*", "//", "/", "%"), binary)
      .left(binop("+", "-"), binary)
      .right(binop(symbol("..", ".")), binary)
      .left(binop("<<", ">>"), binary)
      .left(binop("&"), binary)
      .left(binop("~"), binary)
      .left(binop("|"), binary)
      .left(binop("<=", ">=", "<", ">", "~=", "=="), binary)
      .left(binop(keyword("and")), binary)
      .left(binop(keyword("or")), binary),
  );
});

function binary(left: Exp, operator: string, right: Exp, { start, end }: Span): Exp {
  return { rule: "binop", value: [left, operator, right], start, end };
}

function unary(operator: string, operand: Exp, { start, end }: Span): Exp {
  return { rule: "unop", value: [operator, operand], start, end };
}

export const prefixexp: Rule<PrefixExp> = lazy(() =>
  label(
    "a prefix expression",
    or(variable, functioncall, rule("parentheses", between("(", exp, ")"))),
  )
);

export const functioncall: Rule<FunctionCall> = lazy(() =>
  rule("functioncall", or(and(prefixexp, args), and(prefixexp, drop(":"), name, args)))
);

const args = lazy(() =>
  label("arguments", or(between("(", optional(explist), ")"), tableconstructor, literalString))
);

const functiondef = lazy(() => rule("functiondef", and(word("function"), funcbody)));

const funcbody = lazy(() =>
  rule("funcbody", and(between("(", optional(parlist), ")"), block, word("end")))
);

const vararg = rule("vararg", "...");

const parlist = or(
  map(
    and(namelist, optional(and(drop(","), vararg))),
    ([names, rest]) => [...names, ...rest ?? []],
  ),
  and(vararg),
);

const tableconstructor = lazy(() => rule("tableconstructor", between("{", fieldlist, "}")));

const fieldlist = lazy(() => separated(field, fieldsep, { trailing: true }));

const field = label(
  "a field",
  or(
    rule("field", and(between(openBracket, exp, "]"), equals, exp)),
    rule("named field", and(name, equals, exp)),
    rule("field", exp),
  ),
);

const fieldsep: Pattern = or(",", ";");

export const options: ParserOptions = { skip: blank, wordChar: /\w/ };

export const lua: RuleParser<Block> & PrefixParser<Block> = parser(chunk, options);
