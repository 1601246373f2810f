import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { test } from "node:test";

const read = (path: string) => readFileSync(path, "utf8");
const [config, manifest] = ["deno.json", "package.json"].map((path) => JSON.parse(read(path)));
const features = readdirSync(".").filter((name) => existsSync(`${name}/mod.ts`)).sort();

test("deno.json and package.json agree, and export every feature", () => {
  for (const field of ["name", "version", "license"]) assert.equal(manifest[field], config[field]);
  const subpaths = [".", ...features.map((name) => `./${name}`)];
  assert.deepEqual(
    config.exports,
    Object.fromEntries(subpaths.map((path) => [path, `${path}/mod.ts`])),
  );
  assert.deepEqual(
    Object.entries(manifest.exports),
    subpaths.map((path) => {
      const [esm, cjs] = ["./dist", "./dist/cjs"].map((folder) => `${folder}${path.slice(1)}/mod`);
      return [path, {
        require: {
          "types": `${cjs}.d.ts`,
          "module": `${esm}.js`,
          "module-sync": `${esm}.cjs`,
          "default": `${cjs}.js`,
        },
        default: `${esm}.js`,
      }];
    }),
  );
});

const sources = [...features, "_internal"].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `${folder}/${name}`)
);
/** Every import and re-export, of types too. */
const imports = sources.flatMap((from) =>
  [...read(from).replace(/^\s*(?:\/?\*|\/\/).*/gm, "").matchAll(/(?:from |import\()"(\.[^"]*)"/g)]
    .map(([, path]) => [from, posix.join(from, "..", path)])
);
const featureOf = (path: string) => path.split("/")[0];

/** A circle in a graph, or `undefined`. */
function findCircle(edges: string[][]) {
  const cleared = new Set<string>();
  const visit = (node: string, path: string[]): string[] | undefined => {
    if (path.includes(node)) return [...path.slice(path.indexOf(node)), node];
    if (cleared.has(node)) return;
    for (const [from, to] of edges) {
      const circle = from === node && to !== node && visit(to, [...path, node]);
      if (circle) return circle;
    }
    cleared.add(node);
  };
  return edges.map(([from]) => visit(from, [])).find(Boolean);
}

test("the search for circles finds one", () => {
  assert.deepEqual(findCircle([["a", "b"], ["b", "c"], ["c", "b"]]), ["b", "c", "b"]);
});

test("a feature imports another only through its mod.ts, and by the documented edges", () => {
  const edges = imports
    .filter(([from, to]) => ![featureOf(from), "_internal"].includes(featureOf(to)))
    .map(([from, to]) => `${featureOf(from)} ${to}`);
  assert.deepEqual([...new Set(edges)].sort(), [
    "dynamic_library parse/mod.ts",
    "parse string/mod.ts",
    "socket callback/mod.ts",
    "tuple var/mod.ts",
  ]);
});

test("no files import each other in a circle", () => {
  assert.deepEqual(imports.filter(([, to]) => !sources.includes(to)), []);
  assert.equal(findCircle(imports)?.join(" > "), undefined);
});

test("imports run one way between a private folder and everything else", () => {
  const unitOf = (path: string) => path.split("/").slice(0, 2).join("/");
  assert.equal(findCircle(imports.map((edge) => edge.map(unitOf)))?.join(" > "), undefined);
});

test("no folder of the library has more than 25 files", () => {
  const folders = sources.map((path) => posix.dirname(path));
  const crowded = [...new Set(folders)].filter((folder) =>
    folders.filter((each) => each === folder).length > 25
  );
  assert.deepEqual(crowded, []);
});

test("every use of globalThis has the comment that keeps dnt from replacing it", () => {
  const bare = sources.filter((path) =>
    /^(?!\s*(?:\/?\*|\/\/)).*\bglobalThis\b/m.test(
      read(path).replace(/\/\/ dnt-shim-ignore\n.*/g, ""),
    )
  );
  assert.deepEqual(bare, []);
});

/** The anchors that GitHub gives the headings of a page. */
function anchorsOf(page: string) {
  return [...read(page).matchAll(/^#+ (.*)/gm)]
    .map(([, title]) => title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"));
}

test("every link between the pages leads to a file and a heading, and the README to every page", () => {
  const pages = readdirSync("docs").map((name) => `docs/${name}`);
  const broken = ["README.md", ...pages].flatMap((page) =>
    [
      ...read(page).replace(/```[^]*?```|`[^`]*`/g, "").matchAll(
        /\]\((?!https?:)([^)#]*)#?(.*?)\)/g,
      ),
    ]
      .filter(([, path, anchor]) => {
        const target = path ? posix.join(page, "..", path) : page;
        return !existsSync(target) || anchor && !anchorsOf(target).includes(anchor);
      }).map(([link]) => `${page}: ${link}`)
  );
  assert.deepEqual(broken, []);
  assert.deepEqual(pages.filter((page) => !read("README.md").includes(`](${page}`)), []);
});
