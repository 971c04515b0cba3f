import fc from "fast-check";
import { define, KforError, xml } from "kfor";
import { expect, it } from "vitest";

const Part = define(class {}, {
  name: "part",
  fields: {
    id: Number,
    note: { type: String, optional: true },
    tags: { type: [String], xml: { item: "tag" } },
    n: [Number],
    sizes: { type: [Number], optional: true, xml: { item: "size" } },
  },
});
const Root = define(class {}, { name: "r", fields: { part: [Part] } });

const CHILDREN = [
  "<id>1</id>",
  "<note>a</note>",
  "<tags><tag>a</tag><tag>b</tag></tags>",
  '<tags><tag xmlns="urn:other">a</tag></tags>',
  '<tags sorted="no"><other/></tags>',
  "<tags/>",
  "<n>1</n>",
  "<n>x</n>",
  "<sizes><size>1</size></sizes>",
  "<sizes>text</sizes>",
  "<other/>",
];

it("reads fields that come in order as it reads any others", () => {
  const children = fc.oneof(fc.subarray(CHILDREN), fc.shuffledSubarray(CHILDREN, { maxLength: 4 }));
  const options = fc.record({ unknownFields: fc.constantFrom("ignore", "error") });
  let sound = 0;
  fc.assert(
    fc.property(children, fc.constantFrom("", ' xmlns="urn:r"'), options, (inner, declaration, given) => {
      const text = `<r${declaration}><part>${inner.join("")}</part></r>`;
      const outcome = (more: object): unknown => {
        try {
          const value = xml.parse(text, Root, { ...given, ...more });
          sound++;
          return [value, xml.stringify(value, { style: "elements" })];
        } catch (error) {
          if (error instanceof KforError) return error.issues[0];
          throw error;
        }
      };
      // The option `groups` turns the short way off.
      expect(outcome({})).toStrictEqual(outcome({ groups: [] }));
    }),
    { seed: 1, numRuns: 3000 },
  );
  expect(sound).toBeGreaterThan(200);
});
