/** Documents in the formats that the grammars describe. */
import { fill, flatten, Random } from "../input.ts";

const WORDS = ["alpha", "river", "index", "widget", "north", "token", "paper", "signal", "orbit"];

export function generateToml(bytes: number): string {
  const random = new Random(1);
  const table = (id: number): string =>
    `[[server.node]] # number ${id}\nid = ${id}\nname = "node ${random.below(1e6)}"\n` +
    `net.load = ${random.below(1e4) / 100}\nsince = 2024-02-${10 + random.below(19)}T07:32:00Z\n` +
    `ports = [ ${random.list(0, 4, () => random.below(65536)).join(", ")} ]\n` +
    `limits = { soft = [[1, 2], [3]], on = true }\n\n`;
  return flatten(fill(bytes, table).join("") + "last = [1]");
}

export function generateUris(count: number): string[] {
  const random = new Random(2);
  const word = (): string => random.pick(WORDS);
  const maybe = (percent: number, part: string): string => random.chance(percent) ? part : "";
  return Array.from({ length: count }, () =>
    flatten(
      `${random.pick(["https", "http", "ftp"])}://${maybe(10, `${word()}@`)}` +
        (random.chance(10) ? `10.0.${random.below(256)}.7` : `${word()}.example.org`) +
        `${maybe(20, `:${1024 + random.below(9000)}`)}/${random.list(0, 4, word).join("/")}` +
        `${maybe(50, `?q=${word()}%20${word()}&page=${random.below(100)}`)}${
          maybe(20, `#${word()}`)
        }`,
    ));
}

export function generateTurtle(bytes: number): string {
  const random = new Random(3);
  const word = (): string => random.pick(WORDS);
  const subject = (id: number): string =>
    `# Item ${id}\nex:item${id} a ex:Thing ;\n` +
    `  ex:label "${random.list(2, 6, word).join(" ")}"@en, "${word()}"@de ;\n` +
    `  ex:size ${random.below(1e4)} ; ex:load ${random.below(100)}.5 ;\n` +
    `  ex:since "2024-02-${10 + random.below(19)}"^^xsd:date ;\n` +
    `  ex:page <http://example.org/${word()}/${id}> ;\n` +
    `  ex:part [ ex:name "${word()}" ; ex:next ex:item${random.below(id + 1)} ] .\n\n`;
  const head = "@prefix ex: <http://example.org/> .\n" +
    "@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n\n";
  return flatten(head + fill(bytes, subject).join(""));
}

export function generateArithmetic(bytes: number): string {
  const random = new Random(4);
  const term = (depth: number): string =>
    random.list(
      1,
      3,
      () => depth > 0 && random.chance(25) ? `(${sum(depth - 1)})` : `${random.below(1000)}`,
    ).join(random.pick(["*", "/"]));
  const sum = (depth: number): string =>
    random.list(1, 3, () => term(depth)).join(random.pick(["+", "-"]));
  return flatten(fill(bytes, () => `${sum(4)}+`).join("") + "0");
}
