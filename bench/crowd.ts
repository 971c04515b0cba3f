import { convert, define, fromPlain, json, kfor, nullable, toPlain, xml } from "kfor";

/** Uses forty other classes in all three formats and in memory, so that no call site sees only the benchmark's. */
export function useManyClasses(): void {
  let inner: (new () => object) | undefined;
  for (let index = 0; index < 40; index++) {
    const values = {
      [`text${index}`]: "é".repeat(index),
      [`count${index}`]: index / 4,
      [`when${index}`]: new Date(index),
      [`flags${index}`]: [true],
    };
    const Inner = index % 4 === 0 ? undefined : inner;
    class Other {
      constructor() {
        Object.assign(this, values, { child: Inner ? new Inner() : null });
      }
    }
    const types = [String, Number, Date, [Boolean]];
    const fields = Object.fromEntries(Object.keys(values).map((key, at) => [key, types[at] ?? String]));
    inner = define(Other, { name: `Other${index}`, fields: { ...fields, child: nullable(Inner ?? String) } });
    const others = Array.from({ length: 50 }, () => new Other());
    for (const format of [kfor, json, xml]) {
      for (const indent of [0, 2]) {
        const text = format.stringify(others, { indent });
        format.parse(text, [Other]);
        format.stringify(format.parse(text));
        convert(text, { from: format, to: kfor });
      }
    }
    // Every fifth class is used enough to earn generated code, and with text that is not Latin-1.
    const many =
      index % 5 === 0
        ? Array.from({ length: 3000 }, () => Object.assign(new Other(), { [`text${index}`]: "中" }))
        : others;
    for (const format of [kfor, json]) format.parse(format.stringify(many), [Other]);
    fromPlain(toPlain(many), [Other]);
  }
}
