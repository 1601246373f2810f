// What users do in their own tests. Jest, Vitest and Bun each run it, with their globals.

const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const xtl = require("@xtl/xtl");
const { socket, SourceLocation, string, TupleMap, TupleSet, UniqueId, Var } = xtl;

const at = (file) => new SourceLocation({ file, line: 1, column: 1 });
const id = (digits) => UniqueId.parse(digits.repeat(8));

/** Each makes a value that holds the given text. */
const MAKERS = {
  Var: (text) => new Var(text),
  "nested Var": (text) => new Var({ list: [new Var(text)] }),
  "TupleMap key": (text) => new TupleMap([[[text], 1]]),
  "TupleMap value": (text) => new TupleMap([[[1], text]]),
  TupleSet: (text) => new TupleSet([[text]]),
  UniqueId: id,
  SourceLocation: at,
};

for (const [name, make] of Object.entries(MAKERS)) {
  test(`${name} compares by its contents, and a failure shows them`, () => {
    const comparisons = [
      (a, b) => expect(a).toEqual(b),
      (a, b) => expect(a).toStrictEqual(b),
      assert.deepEqual,
      // Bun's does not look into any Map or Set.
      ...globalThis.Bun ? [] : [(a, b) => expect({ a }).toMatchObject({ a: b })],
    ];
    for (const compare of comparisons) {
      compare(make("1234"), make("1234"));
      compare(new Var(make("1234")).clone().value, make("1234"));
      assert.throws(() => compare(make("1234"), make("5678")), (error) => {
        // Vitest cuts its message short, and prints these two in full below it.
        const shown = [error.message, JSON.stringify([error.actual, error.expected])].join();
        return /1234/.test(shown) && /5678/.test(shown);
      });
    }
  });
}

test("Empty differs from filled, and the order of entries does not count", () => {
  expect(new Var()).toStrictEqual(new Var());
  expect(new Var()).not.toEqual(new Var(undefined));
  expect(new TupleMap([[[1], 2]])).not.toEqual(new TupleMap());
  expect(new TupleSet()).not.toEqual(new TupleSet([[1]]));
  expect(new TupleSet([[1], [2]])).toEqual(new TupleSet([[2], [1]]));
  expect(new TupleMap([[[1], 1], [[2], 2]])).toEqual(new TupleMap([[[2], 2], [[1], 1]]));
});

test("What Node's own functions return is plain data", () => {
  const { serialize, deserialize } = require("node:v8");
  const data = deserialize(serialize({ list: [{ n: 1 }] }));
  expect(new Var(data).isPlainData).toBe(true);
  expect(new Var(data).clone().value).toEqual({ list: [{ n: 1 }] });
  expect(string.concat(data)).toBe("{list: [{n: 1}]}");
  expect(+new Var(deserialize(serialize(new Date(5)))).clone().as(Date)).toBe(5);
});

test("Text and names work, with no global TextEncoder too", () => {
  expect(string.encode("é")).toEqual(Uint8Array.of(0xc3, 0xa9));
  expect(string.decode(string.encode("é€"))).toBe("é€");
  expect(string.decode(Uint8Array.of(0x82, 0xa0), "shift_jis")).toBe("あ");
  expect(string.equalsIgnoreCase("Maße", "MAẞE", "de")).toBe(true);
  expect(string.equalsIgnoreCase("Maße", "MASSE", "de")).toBe(false);
  expect(`${UniqueId.v5("www.example.com", UniqueId.NAMESPACE_DNS)}`).toMatch(/^2ed6657d/);
});

test("Locations point at the call", () => {
  const { here, LocatedError } = xtl;
  const codeAt = ({ file, line, column }) =>
    readFileSync(file, "utf8").split("\n")[line - 1].slice(column - 1);
  class Failure extends LocatedError {}
  function caller() {
    const location = here(1);
    return location;
  }
  expect(codeAt(here())).toMatch(/^here\(\)/);
  expect(codeAt(caller())).toMatch(/^caller\(\)/);
  expect(codeAt(new Failure().location)).toMatch(globalThis.Bun ? /^Failure/ : /^new Failure/);
  assert.throws(() => {
    Failure.throwIf(true);
  }, (error) => codeAt(error.location).startsWith("throwIf(true)"));
});

test("Sockets take this environment's signals and bytes", async () => {
  const text = socket.codec.string();
  const server = await socket.serve({ port: 0 }, async (client) => {
    await client.write(socket.codec.u8, await client.read(socket.codec.u8) + 1);
    await client.write(text, await client.read(text));
    await client.read(socket.codec.u8).catch(() => {});
  });
  const controller = new AbortController();
  const { signal } = controller;
  const client = await socket.connect(server.localAddress, { signal });
  try {
    await client.write(Uint8Array.of(1));
    expect(await client.read(socket.codec.u8, { signal })).toBe(2);
    await client.write(text, "é");
    expect(await client.read(text, { signal })).toBe("é");
    const pending = client.read(socket.codec.u8, { signal });
    controller.abort(new Error("enough"));
    await assert.rejects(pending, /enough/);
  } finally {
    await client.close();
    await server.close();
  }
});
