import { fill, flatten, Random } from "../../input.ts";

const NAMES = "item count index self options result buffer name value node format length i n key"
  .split(" ");
const OPERATORS = "+ - * / .. == ~= < >= and or".split(" ");

/** A module of functions, about `bytes` long, in the Lua that versions 5.1 to 5.4 share. */
export function generateLua(bytes: number, seed = 1): string {
  const random = new Random(seed);
  const name = () => random.pick(NAMES);
  const words = () => random.list(1, 6, name).join(" ");
  const path = () => random.list(1, 2, name).join(".");
  const list = (depth: number) => random.list(0, 3, () => expression(depth)).join(", ");
  const call = (depth: number) =>
    `${path()}${random.chance(25) ? `:${name()}` : ""}(${list(depth)})`;
  const field = (depth: number) => `${random.chance(60) ? `${name()} = ` : ""}${expression(depth)}`;

  function expression(depth: number): string {
    if (depth === 0 || random.chance(55)) {
      return random.pick([
        name,
        name,
        path,
        () => `${random.below(1000)}`,
        () => `"${words()}"`,
        () => random.pick(["nil", "true", "false", "0.5", "'\\n'"]),
      ])();
    }
    const inner = () => expression(depth - 1);
    const binary = () => `${inner()} ${random.pick(OPERATORS)} ${inner()}`;
    return random.pick([
      binary,
      binary,
      () => `(${binary()})`,
      () => call(depth - 1),
      () => `${path()}[${inner()}]`,
      () => `${random.pick(["not ", "#", "-"])}${path()}`,
      () => `{ ${random.list(0, 4, () => field(depth - 1)).join(", ")} }`,
    ])();
  }

  function block(depth: number): string {
    const lines = random.list(1, 4, () => statement(depth));
    if (random.chance(25)) lines.push(`return ${list(2)}`);
    return `\n${lines.join("\n")}`.replaceAll("\n", "\n  ") + "\n";
  }

  function statement(depth: number): string {
    if (depth === 0 || random.chance(70)) {
      return random.pick([
        () => `local ${name()} = ${expression(2)}`,
        () => `local ${name()}, ${name()} = ${call(1)}`,
        () => `${path()} = ${expression(2)}`,
        () => call(2),
        () => `-- ${words()}`,
      ])();
    }
    const body = () => block(depth - 1);
    return random.pick([
      () => `if ${expression(2)} then${body()}end`,
      () =>
        `if ${expression(2)} then${body()}elseif ${expression(1)} then${body()}else${body()}end`,
      () => `for i = 1, ${expression(1)} do${body()}end`,
      () => `for key, value in pairs(${path()}) do${body()}end`,
      () => `while ${expression(2)} do${body()}end`,
      () => `${path()}(function(${name()})${body()}end)`,
    ])();
  }

  const definition = (id: number) => {
    const head = random.pick(["local function f", "function M.f", "function M:f"]);
    return `-- ${words()}\n${head}${id}(${random.list(0, 3, name).join(", ")})${block(3)}end\n\n`;
  };
  return flatten(`local M = {}\n\n${fill(bytes, definition).join("")}`);
}
