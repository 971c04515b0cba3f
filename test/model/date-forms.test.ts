import { dateAs, fromPlain, json, toPlain } from "kfor";
import { expect, it } from "vitest";
import { errorOf } from "../support/formats.js";

it.each(["2026-03-04Z", "2026-03-04+14:00", "2026-03-04-05:00"])("reads %s as that day", (text) => {
  expect(fromPlain(text, dateAs("date"))).toEqual(new Date("2026-03-04"));
});

it.each(["2026-03-04+15:00", "2026-03-04T00:00Z", "2026-02-30Z"])("refuses %s as a day", (text) => {
  expect(errorOf(() => fromPlain(text, dateAs("date"))).code).toBe("invalid-value");
});

it.each(["Sunday, 06-Nov-94 08:49:37 GMT", "Sun Nov  6 08:49:37 1994"])("reads the HTTP date %s", (text) => {
  expect(json.parse(JSON.stringify(text), dateAs("rfc822"))).toEqual(new Date("1994-11-06T08:49:37Z"));
});

it("takes midnight, here or in UTC, for its day, and refuses any other time", () => {
  const type = dateAs("date");
  expect(toPlain(fromPlain(new Date(2026, 2, 4), type), { type })).toBe("2026-03-04");
  expect(toPlain(fromPlain(new Date("2026-03-04"), type), { type })).toBe("2026-03-04");
  expect(errorOf(() => fromPlain(new Date(1), type)).code).toBe("invalid-value");
});
