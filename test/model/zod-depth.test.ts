import { json, type Type } from "kfor";
import * as v from "valibot";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { z as z3 } from "zod3";
import { errorOf, FORMATS } from "../support/formats.js";

function recursive(make: (link: z.ZodObject) => z.ZodType): z.ZodType {
  // The absent first field keeps reading off its short way, which takes less of the stack.
  const self: z.ZodType = z.lazy(() =>
    make(z.object({ absent: z.string().optional(), next: self.nullish(), n: z.literal(1) })),
  );
  return self;
}

const other = z.object({ n: z.literal(2) });
const chain = (depth: number): object => (depth === 1 ? { n: 1 } : { next: chain(depth - 1), n: 1 });

const Old: z3.ZodType = z3.lazy(() =>
  z3.object({ next: Old.nullish(), n: z3.number() }).and(z3.object({})).or(z3.string()),
);
const Valibot: v.GenericSchema = v.lazy(() =>
  v.union([v.object({ next: v.nullish(Valibot), n: v.number() }), v.string()]),
);

describe.each<[string, Type, number]>([
  ["an object", recursive((link) => link), 500],
  ["a discriminated union", recursive((link) => z.discriminatedUnion("n", [link, other])), 500],
  ["a union with one object", recursive((link) => z.union([z.string(), link])), 500],
  ["an intersection", recursive((link) => link.and(z.object({}))), 500],
  ["catch", recursive((link) => link.catch({})), 500],
  ["a union of objects", recursive((link) => z.union([link, other])), 250],
  ["a schema of zod 3", Old, 500],
  ["a schema of valibot", Valibot, 500],
])("%s that holds itself", (_, type, deepest) => {
  it.each(FORMATS)("is read as deep as it is written, in %s", (_name, format) => {
    const text = format.stringify(chain(deepest), { type });
    const value = format.parse(text, type, { unknownFields: "keep" });
    expect(JSON.stringify(value)).toBe(JSON.stringify(chain(deepest)));
    expect(errorOf(() => format.stringify(chain(deepest + 1), { type })).code).toBe("limit");
  });
});

it("counts from where the schema starts", () => {
  let [type, value]: [unknown, unknown] = [other, { n: 2 }];
  for (let depth = 0; depth < 600; depth++) [type, value] = [[type], [value]];
  expect(json.stringify(value, { type: type as never })).toBe(JSON.stringify(value));
});
