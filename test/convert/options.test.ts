import { convert, convertStream, json, xml } from "kfor";
import { expect, it } from "vitest";

it.each([
  [{ losless: true }, "lossless"],
  [{ memorylimit: 5 }, "memoryLimit"],
  [{ keepSpaces: true }, "keepSpace"],
  [{ indnet: 2 }, "indent"],
])("a conversion refuses %j", async (given, meant) => {
  const options = { ...given, from: xml, to: json };
  expect(() => convert("<a/>", options)).toThrow(`Did you mean \`${meant}\`?`);
  await expect(convertStream("<a/>", { write() {} }, options)).rejects.toThrow(`Did you mean \`${meant}\`?`);
});
