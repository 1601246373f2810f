/**
 * Generates a wrapper for one function, small enough for V8 to inline around a fast call. It takes
 * only arguments that are plainly right, and leaves all others, and every error, to the plain call.
 * The source is made of fixed text and numbers: nothing of a declaration enters it.
 */

import { generate } from "../../_internal/generate.ts";
import { type CType, type FunctionType, isChar } from "../_c/c_type.ts";
import { abiOf, keyOf } from "../_c/passing.ts";
import { Address } from "../_memory/address.ts";
import { CALLING, IDLE, rethrow, thread } from "../_memory/lease.ts";
import type { Session } from "../_memory/session.ts";
import { arraysFor } from "../_memory/places.ts";
import type { Abi, Native } from "../_runtime/backend.ts";
import { rangeOf } from "../_runtime/primitives.ts";
import { encodeInto } from "../_runtime/utf8.ts";

/** How one argument takes the shortcut. `$` stands for the argument, and `#` for its `constant`. */
interface Route {
  abi: Abi;
  test: string;
  pass: string;
  constant?: unknown;
}

/** Each string parameter has a buffer of this size. A longer string takes the plain call. */
const STRING_BUFFER = 1024;

/** Makes each source unique, since V8 shares type feedback among equal ones. */
let serial = 0;

export function shortcut(
  session: Session,
  type: FunctionType,
  symbol: string,
  plain: Native,
  lift: (raw: unknown) => unknown,
): Native | undefined {
  const routes = type.parameters.map((parameter) => routeOf(parameter.type, session));
  if (!routes.every((route) => route !== undefined)) return;
  const each = (part: (route: Route) => string) =>
    routes.map((route, i) => part(route).replaceAll("$", `a${i}`).replaceAll("#", `k${i}`));
  const args = each(() => "$");
  const tests = [`arguments.length === ${args.length}`, "session.closed === false"];
  const alive = args.filter((_, i) => type.parameters[i].type.kind === "pointer");
  const result = abiOf(type.result, session.layout);
  const helpers = { session, thread, rethrow, plain, lift, encodeInto, Address };
  const source = `"use strict"; // ${serial++}
    const { ${Object.keys(helpers)} } = helpers, [${each(() => "#")}] = constants, native = bind();
    return function (${args}) {
      if (${[...tests, ...each((route) => route.test)].join(" && ")}) {
        thread.state = ${CALLING};
        const raw = native(${each((route) => route.pass)});
        if (thread.state !== ${CALLING}) rethrow(${alive});
        thread.state = ${IDLE};
        return lift(raw);
      }
      return plain.apply(undefined, arguments);
    };`;
  const make = generate("helpers, constants, bind", source);
  const bind = () => session.handle.bind(symbol, { parameters: routes.map((r) => r.abi), result });
  return make?.(helpers, routes.map((route) => route.constant), bind) as Native | undefined;
}

function routeOf(type: CType, session: Session): Route | undefined {
  if (type.kind === "scalar") {
    const abi = session.layout.primitives[type.name];
    if (type.name === "bool") return { abi, test: `typeof $ === "boolean"`, pass: "$ ? 1 : 0" };
    if (abi[0] === "f") return { abi, test: `typeof $ === "number"`, pass: "$" };
    const signed = abi[0] === "i";
    if (abi.endsWith("64")) {
      const test = `(typeof $ === "bigint" ? BigInt.as${signed ? "Int" : "Uint"}N(64, $) === $ : ` +
        `Number.isSafeInteger($)${signed ? "" : " && $ >= 0"})`;
      const pass = session.backend.prefersBigInt ? `typeof $ === "bigint" ? $ : BigInt($)` : "$";
      return { abi, test, pass };
    }
    const [min, max] = rangeOf(abi);
    const pass = signed ? "$ | 0" : "$ >>> 0";
    const range = abi.endsWith("32") ? "" : ` && $ >= ${min} && $ <= ${max}`;
    return { abi, test: `typeof $ === "number" && (${pass}) === $${range}`, pass };
  }
  if (type.kind !== "pointer" || type.to.kind === "function") return;
  const { to } = type;
  if (isChar(to) && type.constant) {
    // Under a callback, an outer call of the same function may still be reading the buffer.
    const test = `typeof $ === "string" && thread.callbackDepth === 0 && encodeInto($, #)`;
    const constant = new Uint8Array(STRING_BUFFER);
    return {
      abi: "buffer",
      test: `($ === null || ${test})`,
      pass: "$ === null ? null : #",
      constant,
    };
  }
  const [array] = to.kind === "void" ? ["Uint8Array"] : arraysFor(to, session);
  if (array) {
    const test = "ArrayBuffer.isView($) && $ instanceof # && $.length > 0";
    // dnt-shim-ignore
    return { abi: "buffer", test, pass: "$", constant: Reflect.get(globalThis, array) };
  }
  const size = to.kind === "struct" && session.layout.names.isSized(to)
    ? session.layout.sizeOf(to)
    : 0;
  return {
    abi: "pointer",
    test: `($ === null || $ instanceof Address && $.fits(#) && $.check(${size}) === undefined)`,
    pass: "$ === null ? null : $.raw()",
    constant: keyOf(to, session.layout),
  };
}
