/**
 * Turning a much-used template into a function of its own, which the optimizer fits to its values.
 * The source holds only names and indexes: the template's text enters as data.
 */

import { generate } from "../_internal/generate.ts";
import { writeField } from "./_field.ts";
import { fixed } from "./_float.ts";
import { ABSENT, type Field, type Template } from "./_template.ts";
import { textOf } from "./_text_of.ts";

export type Writer = (...values: unknown[]) => string;

const MAX_FIELDS = 32;
const MAX_TABLED_WIDTH = 64;

/** Gives nothing for a template that it does not suit, or where code generation is forbidden. */
export function compile({ before, fields, argumentCount }: Template): Writer | undefined {
  if (fields.length === 0) return undefined;
  if (Math.max(fields.length, argumentCount) > MAX_FIELDS) return undefined;
  if (fields.some((f) => f.widthPosition !== ABSENT || f.precisionPosition !== ABSENT)) {
    return undefined;
  }
  const data: unknown[] = [];
  const constant = (value: unknown) => `c${data.push(value) - 1}`;
  const steps = fields.map((field, i) =>
    stepFor(field, i > 0 ? "text + " : before ? `${constant(before)} + ` : "", constant)
  );
  const values = Array.from({ length: argumentCount }, (_, i) => `v${i}`);
  const source = `const [${data.map((_, i) => `c${i}`)}] = data;
    return (${values}) => { let text, part, room; ${steps.join("\n")} return text; };`;
  const make = generate("data, textOf, writeField, fixed, isNarrow", source);
  return make?.(data, textOf, writeField, fixed, isNarrow) as Writer | undefined;
}

/** A statement that sets `text` to `front`, the field and the text after it. */
function stepFor(field: Field, front: string, constant: (value: unknown) => string): string {
  const { width, fill, align, zero, after } = field;
  const value = `v${field.position}`;
  const back = after ? ` + ${constant(after)}` : "";
  const put = (part: string) => `text = ${front}${part}${back};`;
  const isString = `typeof ${value} === "string"`;
  const isNumber = `typeof ${value} === "number"`;
  if (field.plain) {
    return put(`(${isString} ? ${value} : ${isNumber} ? "" + ${value} : textOf(${value}))`);
  }

  const general = put(`writeField(${constant(field)}, ${value}, [])`);
  const isPositive = `${isNumber} && ${value} > 0 && ${value} < Infinity`;
  const isFixed = field.type === "f" && field.precision !== ABSENT && !field.plus &&
    !field.alternate;
  if (!field.widthOnly && !isFixed || align === "^" || width > MAX_TABLED_WIDTH) return general;

  // Every padding is made once, already joined to the text after it where they touch.
  const runs = (char: string, end: string) =>
    constant(Array.from({ length: width + 1 }, (_, room) => char.repeat(room) + end));
  const padded = (part: string, left: boolean) =>
    width === ABSENT ? put(part) : `{
      part = ${part};
      room = ${constant(width)} - part.length;
      if (room <= 0) ${put("part")}
      else ${
      left
        ? `text = ${front}part + ${runs(fill, after)}[room];`
        : put(`${runs(zero ? "0" : fill, "")}[room] + part`)
    }
    }`;
  const digits = isFixed ? `fixed(${value}, ${constant(field.precision)})` : `("" + ${value})`;
  const number = `if (${isPositive}) ${padded(digits, align === "<")} else`;
  if (field.numeric) return `${number} ${general}`;
  return `${number} if (${isString} && isNarrow(${value})) ${
    padded(value, align !== ">")
  } else ${general}`;
}

/** Whether a text is short, and its length counts its characters. */
function isNarrow(text: string): boolean {
  if (text.length > MAX_TABLED_WIDTH) return false;
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) >= 0xd800) return false;
  return true;
}
