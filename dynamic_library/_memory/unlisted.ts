/**
 * A base class with a `value` that no list of keys has. The equality of `@std/assert` reads every
 * getter that it finds, inherited or not, and would follow a pointer into a circle, to a `void`, or
 * to memory that is gone. Only a proxy can have a property and not list it.
 */

declare abstract class Valued {
  value: unknown;
  abstract read(): unknown;
  abstract write(value: unknown): void;
}

export const Unlisted: typeof Valued = /* @__PURE__ */ makeBase();

function makeBase(): typeof Valued {
  const accessors: ThisType<Valued> = {
    get value() {
      return this.read();
    },
    set value(value) {
      this.write(value);
    },
  };
  function Base() {}
  Base.prototype = new Proxy(accessors, { ownKeys: () => [] });
  return Base as never;
}
