import { convert, type Format, json, kfor } from "../../index.js";
import { randomDocument } from "../documents.js";
import { type Property, succeed, utf8, violation, writeOrRefuse } from "../property.js";

function thereAndBack(syntax: "KFOR" | "JSON", home: Format, name: string): Property {
  return {
    law: 2,
    name,
    writes: true,
    test({ format }, dice) {
      const source = randomDocument(dice, syntax, dice.below(4));
      const indent = dice.indent();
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
];
