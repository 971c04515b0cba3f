import { defineFormat, kfor } from "kfor";
import type { CodecWriter, Name } from "kfor/codec";

/** Someone else's format, without XML's help: KFOR, but a declared number or boolean is written as a string. */
export const untypedKfor = defineFormat({
  name: "Untyped",
  createReader(input, options) {
    const reader = kfor.codec.createReader(input, options);
    Reflect.get(reader, "declareUntyped").call(reader);
    return reader;
  },
  createWriter(options) {
    const writer = kfor.codec.createWriter?.(options) as CodecWriter;
    const untyped =
      <T>(write: (name: Name | undefined, value: T, isDeclared: boolean) => void) =>
      (name: Name | undefined, value: T, isDeclared: boolean): void =>
        isDeclared ? writer.string(name, `${value}`) : write.call(writer, name, value, false);
    return Object.assign(writer, {
      writesUntypedText: true,
      number: untyped(writer.number),
      boolean: untyped(writer.boolean),
    });
  },
});
