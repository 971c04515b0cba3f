import fc from "fast-check";
import { json, kfor } from "kfor";
import { Logger } from "kfor/log";
import { afterEach, expect, it, vi } from "vitest";

afterEach(() => vi.useRealTimers());

it("a lone message gives the line that the codec's writer does", () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  const unit = fc.oneof(fc.nat(160), fc.constantFrom(0x2028, 0x202e, 0xd83d, 0xde00, 0x4e2d));
  const message = fc.array(unit, { maxLength: 6 }).map((units) => String.fromCharCode(...units));
  const call = fc.record({
    level: fc.constantFrom("info", "warn"),
    now: fc.constantFrom(0, 1, 1_800_000_000_999),
    values: fc.oneof(fc.tuple(message), fc.array(fc.oneof(message, fc.nat()), { maxLength: 2 })),
    context: fc.constantFrom({}, {}, { id: 1 }),
  });
  const options = fc.record({ time: fc.boolean(), location: fc.boolean(), stringLength: fc.constantFrom(3, 1000) });
  const property = fc.property(fc.constantFrom(json, kfor), options, fc.array(call), (format, given, calls) => {
    const [lines, expected] = [[], []];
    // A copy of a codec has no punctuation, so its lines come from its writer.
    const channels = [
      { format, to: (line) => lines.push(line) },
      { format: { codec: { ...format.codec } }, to: (line) => expected.push(line) },
    ];
    const log = new Logger({ ...given, level: "info", channels });
    for (const { level, now, values, context } of calls) {
      vi.setSystemTime(now);
      log.child(context)[level](...values);
    }
    expect(lines).toHaveLength(calls.length);
    expect(lines).toEqual(expected);
  });
  fc.assert(property, { seed: 28, numRuns: 200 });
});
