/** Macros, expanded as the C preprocessor does. */

import { Fault } from "./fault.ts";
import { closing, type Token, tokenize } from "./tokens.ts";

interface Macro {
  /** Absent from a macro that takes no parentheses. */
  parameters?: string[];
  /** Whether the last parameter takes all remaining arguments. */
  variadic: boolean;
  source: string;
  /** A header defines thousands of macros and few are used, so this is made on first use. */
  body?: Token[];
}

/** Macros can double their text at each level, so one expansion is bounded. */
const MAX_TOKENS = 1_000_000;
const MAX_DEPTH = 200;

export class Macros {
  readonly #table = new Map<string, Macro>();
  #produced = 0;

  /** Takes what follows `#define`. */
  define(line: string): void {
    const [, name, list, source] = /^\s*([A-Za-z_]\w*)(\([^)]*\)?)?(.*)/s.exec(line) ?? [];
    if (name === undefined || (list && !/^\([\w\s,.]*\)$/.test(list))) {
      throw new Fault(`"#define${line}" is not a macro`);
    }
    const parameters = list === undefined
      ? undefined
      : list.replace(/(\w\s*)?\.\.\./, (_, end = "__VA_ARGS__") => end).match(/\w+/g) ?? [];
    this.#table.set(name, { parameters, variadic: list?.includes("...") === true, source });
  }

  undefine(name: string): void {
    this.#table.delete(name);
  }

  /** What a macro stands for, for messages. */
  sourceOf(name: string): string | undefined {
    return this.#table.get(name)?.source.trim();
  }

  takesArguments(name: string): boolean {
    return this.#table.get(name)?.parameters !== undefined;
  }

  /** `isCall` says whether a name before a parenthesis is meant as the macro. */
  expand(tokens: readonly Token[], isCall: (name: string) => boolean = () => true): Token[] {
    this.#produced = 0;
    return this.#expand(tokens, isCall, 0);
  }

  #expand(tokens: readonly Token[], isCall: (name: string) => boolean, depth: number): Token[] {
    const pending = tokens.toReversed();
    const done: Token[] = [];
    for (let token; (token = pending.pop());) {
      const name = token.text;
      const macro = this.#table.get(name);
      const applies = macro && !token.hidden?.includes(name) &&
        (!macro.parameters || (pending.at(-1)?.text === "(" && isCall(name)));
      if (!applies) {
        done.push(token);
        continue;
      }
      const { args, end } = macro.parameters
        ? takeArguments(name, macro, pending)
        : { args: [], end: token };
      const hidden = [...token.hidden?.filter((each) => end.hidden?.includes(each)) ?? [], name];
      if (depth + hidden.length > MAX_DEPTH) throw new Fault(`macro "${name}" nests too deeply`);
      const result = substitute(macro, args, (arg) => this.#expand(arg, isCall, depth + 1));
      this.#produced += result.length + 1;
      if (this.#produced > MAX_TOKENS) throw new Fault(`macro "${name}" expands to too much text`);
      for (let i = result.length - 1; i >= 0; i--) {
        const { text, spaced, hidden: own } = result[i];
        pending.push({
          text,
          spaced: i === 0 ? token.spaced : spaced,
          hidden: own ? [...new Set([...own, ...hidden])] : hidden,
        });
      }
    }
    return done;
  }
}

/** Pops the arguments of a call, with both parentheses. */
function takeArguments(name: string, macro: Macro, pending: Token[]) {
  const count = macro.parameters!.length;
  const args: Token[][] = [[]];
  pending.pop();
  for (let token, depth = 0; (token = pending.pop());) {
    if (token.text === "(") depth++;
    if (token.text === ")" && depth-- === 0) {
      if (count === 0 && args.length === 1 && args[0].length === 0) args.pop();
      if (macro.variadic && args.length === count - 1) args.push([]);
      if (args.length === count) return { args, end: token };
      throw new Fault(
        `macro "${name}" takes ${count} argument${count === 1 ? "" : "s"}, not ${args.length}`,
      );
    }
    const isRest = macro.variadic && args.length === count;
    if (token.text === "," && depth === 0 && !isRest) args.push([]);
    else args[args.length - 1].push(token);
  }
  throw new Fault(`the arguments of macro "${name}" have no end`);
}

/** The body of a macro, with its arguments in place and `#` and `##` applied. */
function substitute(macro: Macro, args: Token[][], expand: (arg: Token[]) => Token[]): Token[] {
  const { parameters, variadic } = macro;
  const argumentFor = (token?: Token) => args[parameters?.indexOf(token?.text ?? "") ?? -1];
  const rest = variadic ? args.at(-1) : undefined;
  const body = withOptions(macro.body ??= tokenize(macro.source), rest);
  const result: Token[] = [];
  /** Whether the operand before a `##` has any token. */
  let hasLeft = false;
  for (let i = 0; i < body.length; i++) {
    const pastes = body[i].text === "##" && i + 1 < body.length;
    const token = body[pastes ? ++i : i];
    const arg: Token[] | undefined = argumentFor(token);
    let part: Token[] = [token];
    if (token.text === "#" && argumentFor(body[i + 1])) part = [quote(argumentFor(body[++i]))];
    else if (arg) part = pastes || body[i + 1]?.text === "##" ? arg : expand(arg);

    const isEmpty: boolean = part.length === 0;
    if (pastes && hasLeft && arg && arg === rest && result.at(-1)!.text === ",") {
      // In GNU C, `, ## __VA_ARGS__` pastes nothing, and loses its comma if there is no argument.
      if (isEmpty) result.pop();
    } else if (pastes && hasLeft && !isEmpty) {
      const left = result.pop()!;
      result.push({ text: left.text + part[0].text, spaced: left.spaced });
      part = part.slice(1);
    } else if (!isEmpty) part = part.with(0, { ...part[0], spaced: token.spaced });
    for (const each of part) result.push(each);
    hasLeft = !isEmpty || (pastes && hasLeft);
  }
  return result;
}

/** Keeps or drops what is inside each `__VA_OPT__( )`. */
function withOptions(body: Token[], rest: Token[] | undefined): Token[] {
  const start = body.findIndex(({ text }) => text === "__VA_OPT__");
  if (rest === undefined || start < 0) return body;
  const end = closing(body, start + 1);
  const kept = (rest.length > 0 ? body.slice(start + 2, end) : [])
    .map((token, i) => i === 0 ? { ...token, spaced: body[start].spaced } : token);
  return [...body.slice(0, start), ...kept, ...withOptions(body.slice(end + 1), rest)];
}

function quote(tokens: Token[]): Token {
  const parts = tokens.map(({ text, spaced }, i) =>
    (spaced && i > 0 ? " " : "") + (/["']$/.test(text) ? text.replace(/["\\]/g, "\\$&") : text)
  );
  return { text: `"${parts.join("")}"`, spaced: true };
}
