import { convert, type Format, json, kfor, recordOf } from "../../index.js";
import { randomDocument } from "../documents.js";
import { type Property, succeed, utf8, violation, writeOrRefuse } from "../property.js";

function thereAndBack(syntax: "KFOR" | "JSON", home: Format, name: string): Property {
  return {
    law: 2,
    name,
    writes: true,
    test({ format }, random) {
      const source = randomDocument(random, syntax, random.below(4));
      const indent = random.indent();
      const text = writeOrRefuse({ source }, () => convert(source, { from: home, to: format, indent }));
      if (text === undefined) return "refused";
      const back = succeed("Reading", { source, text }, () => convert(utf8(text), { from: format, to: home }));
      // KFOR has several spellings of a name; its compact output has one for each list of tokens.
      const expected = syntax === "JSON" ? source : convert(source, { from: kfor, to: kfor });
      if (back !== expected) throw violation("Other tokens came back.", { expected, text, back });
      return "held";
    },
  };
}

/** Law 2: conversion loses nothing. */
export const conversion: Property[] = [
  thereAndBack("KFOR", kfor, "KFOR keeps every token on its way through the format"),
  thereAndBack("JSON", json, "JSON keeps every key, its order and every digit on its way through the format"),
  {
    law: 2,
    name: "a first field $type is the class name, as in every other format",
    writes: true,
    test({ format }, random) {
      const value = { $type: `A${random.text()}`, b: random.text() };
      const indent = random.indent();
      // A record hands its `$type` to the writer as a field like any other.
      const text = writeOrRefuse({ value }, () => format.stringify(value, { type: recordOf(String), indent }));
      if (text === undefined) return "refused";
      const found = succeed("Reading", { text }, () => format.reader(utf8(text)).next().asObject().getClassName());
      if (found !== value.$type) throw violation("The reader gave another class name.", { value, text, found });
      return "held";
    },
  },
];
