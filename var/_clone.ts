import { CONTENTS, COPY, type CopyPart } from "../_internal/contents.ts";
import { type Base, baseOf, makeBlank } from "./_blank.ts";
import { isObject, isRecord, typeNameOf } from "./_type.ts";

/** Where a value sits. Linked, so that text is built only for an error. */
type Path = { parent: Path; key: PropertyKey } | undefined;

/**
 * Copies a `Var` deeply, with a work list in place of recursion, so that depth has no limit.
 * `plain` is the prototype of `Var` itself, whose `clone` is the caller.
 */
export function deepCopy<T extends object>(root: T, plain: { clone(): T }): T {
  const copies = new Map<object, object>();
  const unfilled: [source: object, target: object, base: Base, path: Path][] = [];

  function copy<V>(value: V, path: Path): V {
    if (!isObject(value)) return value;
    let target = copies.get(value);
    if (!target) copies.set(value, target = start(value, path));
    return target as V;
  }

  function start(source: object, path: Path): object {
    // A closure would go on using the original's variables.
    if (typeof source === "function") refuse(path, "a function cannot be copied");
    let prototype = Object.getPrototypeOf(source);
    if (prototype?.[COPY]) {
      const copyPart: CopyPart = (part, key) => copy(part, { parent: path, key });
      return prototype[COPY].call(source, copyPart);
    }
    if (
      !isRecord(source) && typeof prototype.clone === "function" && prototype.clone !== plain.clone
    ) {
      if (source !== root) return copyByMethod(source, prototype, path);
      // This is `super.clone()`. A subclass with private state gets the part that can be copied.
      if (!baseOf(prototype)) prototype = plain;
    }
    const base = baseOf(prototype) ??
      refuse(path, `${typeNameOf(source)} has private state and no clone() method`);
    const target = makeBlank(base, source, (value) => copy(value, path));
    unfilled.push([source, Object.setPrototypeOf(target, prototype), base, path]);
    return target;
  }

  function fill(source: object, target: object, base: Base, parent: Path): void {
    let index = 0;
    if (base === "Map") {
      // Through the base class, since an override may count on properties not yet copied.
      Map.prototype.forEach.call(source, (value, key) => {
        const path = { parent, key: index++ };
        Map.prototype.set.call(target, copy(key, path), copy(value, path));
      });
    } else if (base === "Set") {
      Set.prototype.forEach.call(source, (value) => {
        Set.prototype.add.call(target, copy(value, { parent, key: index++ }));
      });
    }
    for (const key of keysToCopy(source, base)) {
      let property = Object.getOwnPropertyDescriptor(source, key)!;
      if (key === "stack" && base === "Error") {
        property = { value: (source as Error).stack, writable: true, configurable: true };
      }
      if (!("value" in property)) refuse({ parent, key }, "an own accessor cannot be copied");
      property.value = copy(property.value, key === CONTENTS ? parent : { parent, key });
      Object.defineProperty(target, key, property);
    }
    if (!Object.isExtensible(source)) Object.preventExtensions(target);
  }

  const result = copy(root, undefined);
  while (unfilled.length > 0) fill(...unfilled.pop()!);
  return result;
}

function copyByMethod(source: object, prototype: { clone(): unknown }, path: Path): object {
  const made = prototype.clone.call(source);
  if (!isObject(made)) refuse(path, `clone() of ${typeNameOf(source)} returned no object`);
  // An inherited method often makes the base class, and so drops what the subclass adds.
  if (!Object.prototype.isPrototypeOf.call(prototype, made)) {
    refuse(path, `clone() of ${typeNameOf(source)} returned ${typeNameOf(made)}`);
  }
  return made;
}

function keysToCopy(source: object, base: Base): PropertyKey[] {
  if (base === "URL" || base === "URLSearchParams") return Object.keys(source);
  if (base !== "view" || !("length" in source)) return Reflect.ownKeys(source);
  // Listing keys makes a string for each element, so only a subclass pays for it.
  const name = Reflect.get(source, Symbol.toStringTag);
  const isBuiltIn = [name, "Buffer"].includes(typeNameOf(source));
  return isBuiltIn ? [] : Reflect.ownKeys(source).slice(source.length as number);
}

function refuse(path: Path, reason: string): never {
  let place = "";
  for (; path; path = path.parent) {
    const key = String(path.key);
    place = (/^\d+$/.test(key) ? `[${key}]` : `.${key}`) + place;
  }
  throw new TypeError(`Cannot clone value${place.replace(/^\.value\b/, "")}: ${reason}`);
}
