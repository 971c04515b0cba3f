import { dump } from "./dump/dump.js";
import type { DumpOptions } from "./dump/settings.js";

/** Has Node's `console.log` and `util.inspect` show instances of `type` and its subclasses as their dump. */
export function inspectAsDump(type: abstract new (...args: never) => object, options?: DumpOptions): void {
  Object.defineProperty(type.prototype, Symbol.for("nodejs.util.inspect.custom"), {
    value(this: object): string {
      return dump(this, options);
    },
    configurable: true,
    writable: true,
  });
}
