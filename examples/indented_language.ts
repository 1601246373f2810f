/** A small language with blocks by indentation, and template strings that hold expressions. */

import {
  aligned,
  and,
  anyChar,
  between,
  drop,
  followedBy,
  formatTree,
  indented,
  keyword,
  label,
  lazy,
  map,
  notFollowedBy,
  operators,
  optional,
  or,
  type ParseError,
  parser,
  recover,
  refine,
  type Rule,
  rule,
  type RuleNode,
  type RuleParser,
  separated,
  skipping,
  type Span,
  token,
  zeroOrMore,
} from "../parse/mod.ts";

export type Expression =
  | RuleNode<"name", string>
  | RuleNode<"number", number>
  | RuleNode<"template", (string | Expression)[]>
  | RuleNode<"call", [Expression, Expression[]]>
  | RuleNode<"binary", [Expression, string, Expression]>;

export type Statement =
  | RuleNode<"if", [Expression, Statement[], Statement[] | undefined]>
  | RuleNode<"while", [Expression, Statement[]]>
  | RuleNode<"assignment", [Expression, Expression]>
  | Expression
  | RuleNode<"error", ParseError>;

const comment = /#.*/;
const withinLine = or(/[ \t]+/, comment);
/** Inside brackets, a line break is blank space like any other. */
const acrossLines = or(/\s+/, comment);

const name = rule(
  "name",
  refine(/[a-z_]\w*/i, (word) => !["if", "else", "while"].includes(word), "a name"),
);
const number = rule("number", map(/\d+/, Number));

function binary(left: Expression, operator: string, right: Expression, span: Span): Expression {
  return { rule: "binary", value: [left, operator, right], ...span };
}

const expression: Rule<Expression> = lazy(() => {
  const hole = skipping(acrossLines, between("${", expression, "}"));
  const plain = label("text", or(between("\\", anyChar, ""), /(?:[^`$\\]|\$(?!\{))+/));
  const template = rule("template", token(between("`", zeroOrMore(or(hole, plain)), "`")));
  const group = skipping(acrossLines, between("(", expression, ")"));
  const list = skipping(acrossLines, between("(", separated(expression, ","), ")"));
  return operators(label("an expression", or(name, number, template, group)))
    .postfix(list, (callee, values, span) => ({ rule: "call", value: [callee, values], ...span }))
    .left(or("*", "/"), binary)
    .left(or("+", "-"), binary)
    .nonAssociative(or("==", "<", ">"), binary);
});

const statement: Rule<Statement> = lazy(() => {
  const body = between(":", indented(statement), "");
  const otherwise = aligned(between(keyword("else"), body, ""));
  // A bad line takes the deeper lines under it along, and here also its else.
  const lineEnd = and(followedBy(/[\r\n]/), notFollowedBy(aligned(keyword("else"))));
  return recover(
    or(
      rule("if", and(drop(keyword("if")), expression, body, optional(otherwise))),
      rule("while", and(drop(keyword("while")), expression, body)),
      rule("assignment", and(name, drop("="), expression)),
      expression,
    ),
    lineEnd,
  );
});

export const script: RuleParser<Statement[]> = parser(indented(statement), { skip: withinLine });

if (import.meta.main) {
  const result = script.parse("if n > 1:\n  say(`${ n } items`)\nelse:\n  say(`one`)\n");
  console.log(result.ok ? formatTree(result.value) : result.error.message);
}
