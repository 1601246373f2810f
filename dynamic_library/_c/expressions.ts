/** Evaluates the constant expressions of C, as it reads them. */

import { binary, commonType, convert, integerOf, isTrue, truth, unary } from "./arithmetic.ts";
import { type CType, scalar, spell } from "./c_type.ts";
import { Fault } from "./fault.ts";
import type { Layout } from "./layout.ts";
import { characterOf, numberOf, stringOf } from "./literals.ts";
import type { Constant } from "./names.ts";
import { closing, isName, splitAtCommas, type Token } from "./tokens.ts";

/** What an expression needs to know of the declarations around it. */
export interface Surroundings {
  readonly layout: Layout;
  /** The type that the tokens name, or `undefined` if they are an expression. */
  typeOf(tokens: Token[]): CType | undefined;
  /** The value of an enumerator or a constant. */
  constantOf(name: string): Constant;
}

/** A `place` is an object in memory, as `((T *) 0)->m` is. Its value is its address. */
type Operand = Constant & { place?: true };

/** The binary operators, loosest first. */
const LEVELS = ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"];
const MAX_DEPTH = 200;

export function evaluate(tokens: Token[], around: Surroundings): Constant {
  return new Evaluation(tokens, around).whole();
}

let depth = 0;

class Evaluation {
  readonly #tokens: Token[];
  readonly #around: Surroundings;
  readonly #layout: Layout;
  #at = 0;
  /** Unset inside an operand whose value is not used. */
  #live = true;

  constructor(tokens: Token[], around: Surroundings) {
    this.#tokens = tokens;
    this.#around = around;
    this.#layout = around.layout;
  }

  whole(): Constant {
    const result = valueOf(this.#conditional());
    if (this.#next !== undefined) throw this.#unexpected("an operator");
    return result;
  }

  get #next(): string | undefined {
    return this.#tokens[this.#at]?.text;
  }

  #take(text: string): boolean {
    return this.#next === text && ++this.#at > 0;
  }

  #expect(text: string): void {
    if (!this.#take(text)) throw this.#unexpected(`"${text}"`);
  }

  #unexpected(what: string): Fault {
    return new Fault(`expected ${what}, found ${this.#next ? `"${this.#next}"` : "the end"}`);
  }

  /** Reads an operand, whose value is used only if `used` is set. */
  #nested(used: boolean, read: () => Operand): Operand {
    if (depth >= MAX_DEPTH) throw new Fault("the expression nests too deeply");
    const live = this.#live;
    this.#live &&= used;
    depth++;
    try {
      return read();
    } finally {
      this.#live = live;
      depth--;
    }
  }

  #conditional(): Operand {
    const test = this.#binary(0);
    if (!this.#take("?")) return test;
    const holds = isTrue(valueOf(test));
    const yes = valueOf(this.#nested(holds, () => this.#conditional()));
    this.#expect(":");
    const no = valueOf(this.#nested(!holds, () => this.#conditional()));
    const chosen = holds ? yes : no;
    if (yes.type.kind !== "scalar" || no.type.kind !== "scalar") return chosen;
    return convert(chosen, commonType([yes, no], this.#layout), this.#layout);
  }

  #binary(loosest: number): Operand {
    for (let left = this.#prefixed();;) {
      const operator = this.#next!;
      const level = LEVELS.findIndex((operators) => operators.split(" ").includes(operator));
      if (level < loosest) return left;
      this.#at++;
      const decided = operator === (isTrue(valueOf(left)) ? "||" : "&&");
      const right = valueOf(this.#nested(!decided, () => this.#binary(level + 1)));
      left = binary(operator, left, right, this.#live, this.#layout);
    }
  }

  #prefixed(): Operand {
    const word = this.#next ?? "";
    const operand = (used = true) => this.#nested(used, () => this.#prefixed());
    if (/^(sizeof|_Alignof|alignof|__alignof(__)?)$/.test(word)) {
      this.#at++;
      const type = this.#layout.names.sized(this.#type() ?? operand(false).type);
      const size = word === "sizeof" ? this.#layout.sizeOf(type) : this.#layout.alignmentOf(type);
      return { type: scalar("uint64_t"), value: BigInt(size) };
    }
    if (/^[-+~!]$/.test(word) && this.#take(word)) {
      return unary(word, valueOf(operand()), this.#layout);
    }
    if (this.#take("*")) return placeAt(operand());
    if (this.#take("&")) {
      const { type, value, place } = operand();
      if (!place) throw new Fault("a constant has no address");
      return { type: { kind: "pointer", to: type, constant: false }, value };
    }
    const type = this.#type();
    if (type) return convert(valueOf(operand()), type, this.#layout);
    return this.#postfixed(this.#primary());
  }

  /** Takes a type in parentheses, if one comes next. */
  #type(): CType | undefined {
    if (this.#next !== "(") return;
    const end = closing(this.#tokens, this.#at);
    const type = this.#around.typeOf(this.#tokens.slice(this.#at + 1, end));
    if (type) this.#at = end + 1;
    return type;
  }

  #postfixed(operand: Operand): Operand {
    for (;;) {
      if (this.#take("->")) operand = this.#member(placeAt(operand));
      else if (this.#take(".")) operand = this.#member(operand);
      else if (this.#take("[")) {
        const index = integerOf(valueOf(this.#nested(true, () => this.#conditional())));
        this.#expect("]");
        const first = placeAt(operand);
        const step = this.#layout.sizeOf(this.#layout.names.sized(first.type));
        operand = { ...first, value: integerOf(first) + index * BigInt(step) };
      } else return operand;
    }
  }

  #member(struct: Operand): Operand {
    const field = this.#layout.fieldOf(this.#layout.names.sized(struct.type), this.#next ?? "");
    if (!field || field.bits) throw this.#unexpected(`a member of "${spell(struct.type)}"`);
    this.#at++;
    return { type: field.type, value: integerOf(struct) + BigInt(field.offset), place: true };
  }

  #primary(): Operand {
    if (this.#take("(")) {
      const inner = this.#nested(true, () => this.#conditional());
      this.#expect(")");
      return inner;
    }
    const strings: string[] = [];
    while (/."$/s.test(this.#next ?? "")) strings.push(this.#tokens[this.#at++].text);
    if (strings.length > 0) return stringOf(strings);
    const word = this.#next ?? "";
    if (!/^\w|^\.\d|.'$/s.test(word)) throw this.#unexpected("a value");
    this.#at++;
    if (word.endsWith("'")) return characterOf(word, this.#layout);
    if (!isName(word)) return numberOf(word, this.#layout);
    return this.#next === "(" ? this.#call(word) : this.#around.constantOf(word);
  }

  /** The built-in functions of the compiler, and standard macros that a text need not define. */
  #call(name: string): Constant {
    const end = closing(this.#tokens, this.#at);
    const [first, second] = splitAtCommas(this.#tokens.slice(this.#at + 1, end));
    this.#at = end + 1;
    const argument = () => this.#nested(true, () => evaluate(first, this.#around));
    const as = (type: CType, value: bigint | number) =>
      convert({ type, value }, type, this.#layout);

    if (/^(__builtin_)?offsetof$/.test(name) && second) {
      const type = this.#around.typeOf(first);
      if (!type) throw new Fault(`the first argument of "${name}" is not a known type`);
      const path = new Evaluation(second, this.#around);
      const { value } = path.#postfixed(path.#member({ type, value: 0n, place: true }));
      if (path.#next !== undefined) throw path.#unexpected(`")"`);
      return { type: scalar("uint64_t"), value };
    }
    let match;
    if ((match = /^(U?)INT(8|16|32|64|MAX)_C$/.exec(name))) {
      const [, sign, bits] = match;
      const unsigned = sign !== "" && bits !== "8" && bits !== "16";
      const width = bits === "64" || bits === "MAX" ? 64 : 32;
      return as(scalar(`${unsigned ? "u" : ""}int${width}_t`), integerOf(argument()));
    }
    if ((match = /^__(?:builtin_bswap|bswap_)(16|32|64)$/.exec(name))) {
      const bits = match[1] as "16" | "32" | "64";
      const digits = BigInt.asUintN(+bits, integerOf(argument())).toString(16);
      const swapped = digits.padStart(+bits / 4, "0").match(/../g)!.reverse().join("");
      return as(scalar(`uint${bits}_t`), BigInt(`0x${swapped}`));
    }
    if ((match = /^__builtin_(inf|huge_val|nan)(f?)$/.exec(name))) {
      return as(scalar(match[2] ? "float" : "double"), match[1] === "nan" ? NaN : Infinity);
    }
    if (name === "__builtin_constant_p") return truth(argument() !== undefined);
    throw new Fault(`it calls "${name}", and so is not a constant`);
  }
}

function valueOf(operand: Operand): Constant {
  if (operand.place) throw new Fault("it reads memory, and so is not a constant");
  return operand;
}

/** The object that a pointer points to, or the first element of an array. */
function placeAt(operand: Operand): Operand {
  const { type, value } = operand;
  // Only the size of a string's element is ever asked for.
  if (type.kind === "array") {
    return { type: type.of, value: operand.place ? value : 0n, place: true };
  }
  if (type.kind !== "pointer") throw new Fault(`a value of type "${spell(type)}" is no pointer`);
  return { type: type.to, value, place: true };
}
