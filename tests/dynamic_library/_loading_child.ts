/** Checks that need a process of their own. Usage: _loading_child.ts TASK LIBRARY */
import { DynamicLibrary } from "@xtl/xtl/dynamic_library";
import process from "node:process";

const [task, path] = process.argv.slice(2);
if (task === "hidden") {
  Object.assign(globalThis, { TextEncoder: undefined, TextDecoder: undefined });
}
const lib = DynamicLibrary.open(path);

if (task === "allocate") {
  DynamicLibrary.open("c").get("void free(void *)")(lib.get("void *make(void)")());
  console.log(`${DynamicLibrary.open(null).get("int seen").value} ${lib.get("long host(void)")()}`);
} else if (task === "hidden") {
  console.log(`${lib.get("size_t strlen(const char *)")("é")} ${lib.alloc("char[4]", "é").value}`);
} else if (task === "environment") {
  console.log(`${lib.get("int has_environment(void)")()}`);
} else if (task === "call") {
  let called = false;
  lib.get("void start(void *)")(lib.callback("void (void)", () => void (called = true)));
  process.on("exit", () => console.log("left"));
  process.exitCode = 3;
  while (!called) await new Promise((resolve) => setTimeout(resolve, 1));
  console.log("called");
} else {
  lib.get("void start(void)")();
  if (task === "close") lib.close();
  setTimeout(() => console.log("done"), 50);
}
