import { convert, define, json, kfor, nullable, xml } from "kfor";

/** Uses forty other classes in all three formats, so that no call site sees only the benchmark's. */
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
  }
}
