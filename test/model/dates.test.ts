import * as fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { formatDate, parseDate } from "../../src/model/types/dates.js";
import { errorOf, FORMATS } from "../support/formats.js";

const RUNS = { seed: 3, numRuns: 5000 };
const times = fc.oneof(
  fc.integer({ min: -8.64e15, max: 8.64e15 }),
  fc.integer({ min: -7e13, max: 26e13 }),
  fc.integer({ min: 0, max: 5e12 }),
);
const two = (value: number): string => `${value}`.padStart(2, "0");

it("writes and reads every time as Date does", () => {
  fc.assert(
    fc.property(times, (time) => {
      const text = new Date(time).toISOString();
      expect([formatDate(time), parseDate(text).getTime()]).toEqual([text, time]);
    }),
    RUNS,
  );
});

it("reads an offset as Date does", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 0, max: 25e13 }),
      fc.constantFrom("+", "-"),
      fc.nat(23),
      fc.nat(59),
      (time, sign, hours, minutes) => {
        const text = new Date(time).toISOString().replace("Z", `${sign}${two(hours)}:${two(minutes)}`);
        expect(parseDate(text).getTime()).toBe(Date.parse(text));
      },
    ),
    RUNS,
  );
});

it("takes just the days that the calendar has", () => {
  fc.assert(
    fc.property(
      fc.oneof(fc.integer({ min: 1000, max: 9999 }), fc.constantFrom(1900, 2000)),
      fc.nat(13),
      fc.nat(32),
      (year, month, day) => {
        const date = new Date(Date.UTC(year, month - 1, day));
        const isReal = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
        expect(parseDate(`${year}-${two(month)}-${two(day)}`).getTime()).toBe(isReal ? date.getTime() : Number.NaN);
      },
    ),
    RUNS,
  );
});

describe.each(FORMATS)("dates in %s", (_, format) => {
  it.each([
    ["UTC", 0],
    ["America/Los_Angeles", 480],
    ["Asia/Kolkata", -330],
    ["Pacific/Kiritimati", -840],
  ])("takes no zone as UTC under TZ=%s", (zone, offset) => {
    const before = process.env.TZ;
    onTestFinished(() => {
      if (before === undefined) delete process.env.TZ;
      else process.env.TZ = before;
    });
    process.env.TZ = zone;
    expect(new Date("2026-01-15").getTimezoneOffset()).toBe(offset);
    const dates = format.parse(format.stringify(["2026-03-08", "2026-03-08T02:30", "2026-03-08 02:30:00.5"]), [Date]);
    const expected = ["2026-03-08T00:00:00.000Z", "2026-03-08T02:30:00.000Z", "2026-03-08T02:30:00.500Z"];
    expect(format.stringify(dates, { type: [Date] })).toBe(format.stringify(expected));
  });

  it.each([
    ["1990-12-31T23:59:60Z", "1990-12-31T23:59:59Z"],
    ["1990-12-31T15:59:60-08:00", "1990-12-31T23:59:59Z"],
    ["2015-06-30T23:59:60.250Z", "2015-06-30T23:59:59.250Z"],
    ["12026-03-04", "+012026-03-04T00:00:00Z"],
    ["+12026-03-04T10:00:00Z", "+012026-03-04T10:00:00Z"],
    ["-0044-03-15T12:00:00+01:00", "-000044-03-15T11:00:00Z"],
    ["-12026-03-04Z", "-012026-03-04T00:00:00Z"],
  ])("reads %s", (text, expected) => {
    expect(format.parse(format.stringify(text), Date).getTime()).toBe(Date.parse(expected));
  });

  it.each([
    "2026-03-04T23:59:60Z",
    "2016-12-31T12:00:60.000Z",
    "2016-12-31T23:59:60+01:00",
    "2016-12-31T23:59:61Z",
    "02026-03-04",
    "-044-03-15",
    "275761-01-01",
    "2026-02-30",
    "2026-02-29T00:00:00.000Z",
    "03/04/2026",
    "2026-3-4",
    "2026-03-04T25:00",
    "2026-03-04T10:00+24:00",
    "March 4",
    "2026",
    "",
    "+275761-01-01",
  ])("refuses %j", (text) => {
    expect(errorOf(() => format.parse(format.stringify(text), Date)).code).toBe("invalid-value");
  });
});
