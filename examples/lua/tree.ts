/** The syntax tree of Lua. Every node has its `rule`, its `value`, and a `start` and an `end`. */

import type { ParseError, RuleNode } from "../../parse/mod.ts";

export type Name = RuleNode<"Name", string>;
export type Numeral = RuleNode<"Numeral", string>;
/** The value is the source text, with its quotes and escapes. */
export type LiteralString = RuleNode<"LiteralString", string>;
export type Vararg = RuleNode<"vararg", "...">;

export type Block = RuleNode<"block", Stat[]>;

export type Stat =
  | RuleNode<"empty", ";">
  | RuleNode<"assignment", [Var[], Exp[]]>
  | FunctionCall
  | RuleNode<"label", Name>
  | RuleNode<"break", undefined>
  | RuleNode<"goto", [Name]>
  | RuleNode<"do", Block>
  | RuleNode<"while", [Exp, Block]>
  | RuleNode<"repeat", [Block, Exp]>
  | RuleNode<"if", [Exp, Block, [Exp, Block][], [Block] | undefined]>
  | RuleNode<"numeric for", [Name, Exp, Exp, [Exp] | undefined, Block]>
  | RuleNode<"generic for", [Name[], Exp[], Block]>
  | RuleNode<"function", [FuncName, FuncBody]>
  | RuleNode<"local function", [Name, FuncBody]>
  | RuleNode<"local", [[Name, Attrib | undefined][], [Exp[]] | undefined]>
  | RuleNode<"retstat", [Exp[] | undefined]>
  | RuleNode<"error", ParseError>;

export type Attrib = RuleNode<"attrib", "const" | "close">;
export type FuncName = RuleNode<"funcname", [Name[], [Name] | undefined]>;
export type FuncBody = RuleNode<"funcbody", [(Name | Vararg)[] | undefined, Block]>;

export type Var =
  | Name
  | RuleNode<"index", [PrefixExp, Exp]>
  | RuleNode<"member", [PrefixExp, Name]>;
export type Args = Exp[] | undefined | TableConstructor | LiteralString;
export type FunctionCall = RuleNode<"functioncall", [PrefixExp, Args] | [PrefixExp, Name, Args]>;
export type PrefixExp = Var | FunctionCall | RuleNode<"parentheses", Exp>;

export type Field =
  | RuleNode<"field", [key: Exp, value: Exp] | Exp>
  | RuleNode<"named field", [Name, Exp]>;
export type TableConstructor = RuleNode<"tableconstructor", Field[]>;

export type Exp =
  | RuleNode<"constant", "nil" | "false" | "true">
  | Numeral
  | LiteralString
  | Vararg
  | RuleNode<"functiondef", [FuncBody]>
  | PrefixExp
  | TableConstructor
  | RuleNode<"binop", [Exp, string, Exp]>
  | RuleNode<"unop", [string, Exp]>;
