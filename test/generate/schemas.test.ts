// Each keyword of JSON Schema. Ajv says which of the values are valid.
import Ajv from "ajv";
import Ajv2020 from "ajv/dist/2020.js";
import { json, KforError, kfor, NumericBigInt, toJsonSchema, toPlain } from "kfor";
import { describe, expect, it } from "vitest";
import { errorOf } from "../support/formats.js";
import { evaluate, generateFrom } from "./modules.js";

const [string, number, integer, boolean] = ["string", "number", "integer", "boolean"].map((type) => ({ type }));
const object = (properties, more = {}) => ({ type: "object", properties, ...more });
const needing = (properties, more = {}) => object(properties, { required: Object.keys(properties), ...more });
const closed = { additionalProperties: false };
const ref = (name: string) => ({ $ref: `#/$defs/${name}` });
const list = (items, more = {}) => ({ type: "array", items, ...more });
const DRAFT_7 = { $schema: "http://json-schema.org/draft-07/schema#" };

const EVERY_KIND = [null, true, 0, 1.5, "", "a", [], [1], ["a"], {}, { a: 1 }, { a: "a" }];

const generated = (schema, options = {}) => generateFrom({ "thing.json": schema }, { from: "json-schema", ...options });

async function moduleOf(schema, options = {}) {
  return evaluate((await generated(schema, options)).code);
}

/** The same value, read and written; `undefined` if it is refused. */
function throughClasses(value: unknown, type): unknown {
  let read: unknown;
  try {
    read = json.parse(JSON.stringify(value), type);
  } catch (thrown) {
    if (thrown instanceof KforError && !["model", "callback"].includes(thrown.code)) return undefined;
    throw thrown;
  }
  const again = kfor.parse(kfor.stringify(read, { type }), type);
  expect(again).toEqual(read);
  return JSON.parse(json.stringify(again, { type }));
}

function validatorOf(schema) {
  return new (schema.$schema ? Ajv : Ajv2020)({
    strict: false,
    ownProperties: true,
    validateFormats: false,
    validateSchema: false,
    multipleOfPrecision: 9,
    code: { optimize: false },
  }).compile(schema);
}

const cat = needing({ kind: { const: "cat" }, lives: integer });
const dog = needing({ kind: { const: "dog" }, bark: string });
const pets = [
  { kind: "cat", lives: 9 },
  { bark: "w", kind: "dog" },
  { kind: "cat", bark: "w" },
  { kind: "fox" },
  { lives: 9 },
];

const EXACT: Record<string, [schema: object, ...values: unknown[]]> = {
  "no keyword": [{}],
  "a list of types": [{ type: ["string", "null", "array"] }],
  integer: [integer, -3],
  "lengths and a pattern": [
    { ...string, minLength: 2, maxLength: 3, pattern: "^\\p{Ll}|/" },
    "ab",
    "Ab",
    "A/",
    "abcd",
    "é😀😀",
  ],
  "a length with no type": [{ minLength: 1 }],
  bounds: [{ ...number, minimum: 1, exclusiveMaximum: 2 }, 1, 2],
  multiples: [
    { anyOf: [list({ ...number, multipleOf: 0.01 }), { ...integer, multipleOf: 3 }] },
    [19.99, 0.07],
    [0.001],
    6,
    7,
  ],
  enum: [{ enum: ["a", 0, null, true] }, false],
  "const in branches": [{ ...string, oneOf: [{ const: "a" }, { const: "b" }] }, "b"],
  "a listed value beside a pattern": [{ anyOf: [{ ...string, pattern: "^b" }, { const: "a" }] }, "b"],
  "two patterns": [{ ...string, anyOf: [{ pattern: "^a" }, { pattern: "^b" }] }, "b", "c"],
  items: [list(integer, { minItems: 1, maxItems: 2, uniqueItems: true }), [1, 1], [1, 2], [1, 2, 3]],
  "unique objects": [list(object({ a: number }), { uniqueItems: true }), [{ a: 1 }, { a: 1 }], [{ a: 1 }, { a: 2 }]],
  prefixItems: [list(false, { prefixItems: [string, number], minItems: 2 }), ["a", 1], [1, "a"], ["a", 1, 2]],
  "items as a list": [list([string, number], { ...DRAFT_7, minItems: 2, maxItems: 2 }), ["a", 1], [1, "a"]],
  "an open object": [object({ a: number }), { a: 1, b: { c: [null] }, $ref: "x", additionalProperties: 1 }],
  "a closed object": [object({ a: number }, closed), { b: 1 }],
  "an empty object": [{ type: "object", ...closed }],
  "properties with no type": [{ properties: { a: number } }],
  "required with no properties": [{ type: "object", required: ["a"], additionalProperties: number }],
  "typed other keys": [object({ a: string }, { additionalProperties: integer }), { b: 1 }, { b: "a" }],
  "a forbidden key": [object({ a: false, b: true }), { b: 1 }],
  "an absent default": [object({ a: { ...number, default: 7 } })],
  "awkward keys": [
    object({ "a-b": number, a_b: number, aB: number, constructor: number, "": number }),
    { "a-b": 1, a_b: 2, aB: 3, constructor: 4, "": 5 },
  ],
  patternProperties: [
    { type: "object", patternProperties: { "^x-": string }, ...closed },
    { "x-a": "a" },
    { "x-a": 1 },
  ],
  "patternProperties in a class": [
    object({ a: number }, { patternProperties: { "^x-": string }, ...closed }),
    { "x-a": "a" },
    { y: "a" },
  ],
  propertyNames: [{ type: "object", propertyNames: { pattern: "^a", maxLength: 2 } }, { b: 1 }, { abc: 1 }],
  "counts of a record's keys": [
    { type: "object", minProperties: 1, maxProperties: 1 },
    { a: 1, b: 2 },
  ],
  "counts of a class's keys": [
    object({ a: number }, { minProperties: 1, maxProperties: 2 }),
    { b: 1 },
    { a: 1, b: 1, c: 1 },
  ],
  dependentRequired: [
    object({ a: number, b: number }, { dependentRequired: { a: ["b", "c"] } }),
    { a: 1, b: 1, c: 1 },
    { a: 1, b: 1 },
  ],
  "exactly one key": [
    object({ a: number, b: number }, { oneOf: [{ required: ["a"] }, { required: ["b"] }] }),
    { b: 1 },
    { a: 1, b: 1 },
  ],
  "at least one key": [
    object({ a: number, b: number }, { anyOf: [{ required: ["a"] }, { required: ["b"] }] }),
    { a: 1, b: 1 },
  ],
  "allOf as inheritance": [
    { allOf: [ref("base"), needing({ b: string })], $defs: { base: needing({ a: number }) } },
    { a: 1, b: "b" },
    { b: "b" },
  ],
  "allOf that narrows": [
    { allOf: [ref("base"), needing({ a: { minimum: 1 } })], $defs: { base: object({ a: number }) } },
    { a: 0 },
  ],
  "allOf on a closed base": [{ allOf: [object({ a: number }, closed), object({ b: number })] }, { b: 1 }],
  "allOf of scalars": [{ allOf: [ref("n"), { maximum: 1 }], $defs: { n: { ...number, minimum: 1 } } }, 1],
  unevaluatedProperties: [
    { allOf: [object({ a: number })], properties: { b: number }, unevaluatedProperties: false },
    { a: 1, b: 1 },
    { c: 1 },
  ],
  "keywords beside a $ref": [{ ...ref("s"), minLength: 1, $defs: { s: string } }],
  "tagged branches": [{ oneOf: [cat, dog] }, ...pets],
  "tagged branches with shared fields": [
    object({ kind: string, name: string }, { oneOf: [cat, dog] }),
    ...pets,
    { ...pets[0], name: 1 },
  ],
  "boolean tags": [
    { oneOf: [needing({ ok: { const: true }, a: number }), needing({ ok: { const: false } })] },
    { ok: false },
    { ok: true },
    { a: 1, ok: true },
  ],
  "several tags for a class": [{ oneOf: [needing({ kind: { enum: ["cat", "fox"] } }), dog] }, ...pets],
  "an optional tag": [{ oneOf: [{ ...cat, required: ["lives"] }, dog] }, ...pets],
  "one tag twice": [{ anyOf: [cat, needing({ kind: { const: "cat" }, bark: string })] }, ...pets],
  "classes that differ deep inside": [
    { anyOf: [needing({ a: needing({ b: number }) }), needing({ a: needing({ b: string }) })] },
    { a: { b: "b" } },
    { a: { b: 1 } },
    { a: { b: null } },
  ],
  "a class or a record": [
    { anyOf: [needing({ a: number }, closed), { type: "object", additionalProperties: string }] },
    { a: 1, b: "b" },
  ],
  "a class or a string": [{ oneOf: [string, needing({ a: number })] }],
  "one class by two ways": [
    {
      anyOf: [ref("x"), ref("y")],
      $defs: { c: needing({ a: number }), x: { anyOf: [ref("c"), string] }, y: { anyOf: [ref("c"), boolean] } },
    },
  ],
  "two choices": [
    {
      allOf: [
        { anyOf: [needing({ a: number }), needing({ b: number })] },
        { anyOf: [needing({ c: number }), needing({ d: number })] },
      ],
    },
    { a: 1, d: 1 },
  ],
  "a class that holds itself": [object({ a: { $ref: "#" } }), { a: { a: {} } }, { a: { a: 1 } }],
  "a union that holds itself": [
    { anyOf: [string, list({ $ref: "#" }), { type: "object", additionalProperties: { $ref: "#" } }] },
    [{ a: ["a"] }],
    [{ a: [1] }],
  ],
  "a list that holds itself": [list({ $ref: "#" }), [[], [[]]]],
  "anchors and ids": [
    {
      $id: "https://example.org/root",
      ...object({ a: { $ref: "#n" }, b: { $ref: "other" }, c: ref("a~1b%20c") }),
      $defs: { n: { $anchor: "n", ...number }, o: { $id: "other", ...string }, "a/b c": boolean },
    },
    { b: "b", c: true },
    { b: 1 },
    { c: 1 },
  ],
};

const LOOSE: Record<string, [schema: object, ...values: unknown[]]> = {
  $ref: [{ $ref: "https://json-schema.org/draft/2020-12/schema" }],
  not: [{ ...string, not: { const: "a" } }],
  if: [
    object({ a: number }, { if: { required: ["a"] }, else: object({ b: string }), unevaluatedProperties: false }),
    { b: "b" },
  ],
  contains: [{ type: "array", contains: number }],
  dependentSchemas: [object({ a: number }, { dependentSchemas: { a: needing({ b: number }) } }), { a: 1, b: 1 }],
  prefixItems: [list(boolean, { prefixItems: [string, number] }), ["a", 1, true]],
  patternProperties: [{ type: "object", patternProperties: { "^a": number } }, { b: "b" }],
  enum: [{ enum: [[1], { a: 1 }, "a"] }],
  anyOf: [{ anyOf: [list(string), list(number)] }],
  oneOf: [object({ a: number }, { oneOf: [{ not: { required: ["a"] } }, { minProperties: 1 }] })],
};

describe("a JSON Schema", () => {
  it.each(Object.entries(EXACT))("is followed exactly with %s", async (_, [schema, ...values]) => {
    const { code, warnings } = await generated(schema);
    const [type, isValid] = [evaluate(code).default, validatorOf(schema)];
    expect(warnings).toEqual([]);
    for (const value of [...values, ...EVERY_KIND]) {
      expect([value, throughClasses(value, type)]).toEqual([value, isValid(value) ? value : undefined]);
    }
  });

  it.each(Object.entries(LOOSE))(
    "names %s as unchecked, and reads what is valid",
    async (keyword, [schema, ...values]) => {
      const { code, warnings } = await generated(schema, { define: true });
      expect(warnings.map(({ path }) => path)).toContain(`#/${keyword}`);
      expect(code).toContain(`// \`${keyword}\` is not checked`);
      const valid = [...values, ...EVERY_KIND].filter((value) => validatorOf(schema)(value));
      const type = evaluate(code).default;
      expect(valid.length).toBeGreaterThan(0);
      expect(valid.map((value) => throughClasses(value, type))).toEqual(valid);
    },
  );

  it("warns that it does not count the branches that an untagged object fits", async () => {
    const { warnings } = await generated({ oneOf: [needing({ a: number }), needing({ b: number })] });
    expect(warnings).toMatchObject([{ path: "#/oneOf", reason: expect.stringContaining("more than one branch") }]);
  });

  it("ends where a class with no type is also a list of itself", async () => {
    const { default: type } = await moduleOf({ properties: { a: number }, items: { $ref: "#" } });
    expect(throughClasses([[{ a: 1 }]], type)).toEqual([[{ a: 1 }]]);
  });

  it("warns of a key that is both required and forbidden", async () => {
    const { warnings } = await generated(object({}, { required: ["a"], ...closed }));
    expect(warnings).toMatchObject([{ reason: expect.stringContaining("`a` is required and can have no value") }]);
  });

  it("gives a warning its file and line", async () => {
    const { warnings } = await generateFrom({ "a.yaml": "type: object\nproperties:\n  a:\n    not: {}\n" });
    expect(warnings).toMatchObject([{ file: "a.yaml", location: { line: 4, column: 5 } }]);
  });

  it("has dates, long integers, access and descriptions", async () => {
    const schema = needing({
      at: { ...string, format: "date-time", description: "When." },
      day: { ...string, format: "date", writeOnly: true },
      id: { ...integer, format: "int64", minimum: 1, readOnly: true },
    });
    const { code } = await generated(schema);
    const { Thing } = evaluate(code);
    const thing = json.parse('{"at":"2026-03-04t12:00:00+01:00","day":"2026-03-04","id":9007199254740993}', Thing);
    expect(thing).toMatchObject({
      at: new Date("2026-03-04T11:00Z"),
      day: new Date("2026-03-04"),
      id: 9007199254740993n,
    });
    expect(json.stringify(thing, { api: "client" })).toBe('{"at":"2026-03-04T11:00:00.000Z","day":"2026-03-04"}');
    expect(code).toContain('/** When. */\n  @field(dateAs("rfc3339"), { meta: { description: "When." } }) at!: Date;');
  });

  it("keeps a date or a long integer bare beside its like", async () => {
    const schema = list({
      anyOf: [{ ...string, format: "date-time" }, { const: "now" }, { ...integer, format: "int64" }, { const: 0.5 }],
    });
    const values = ["now", "2026-03-04T11:00:00Z", 5, 0.5];
    expect(throughClasses(values, (await moduleOf(schema)).default)).toEqual(values);
  });

  it("reads draft 4's bounds, and ignores what is beside its $ref", async () => {
    const schema = {
      $schema: "http://json-schema.org/draft-04/schema#",
      ...list({ $ref: "#n", maximum: 2 }),
      definitions: { n: { id: "#n", ...number, minimum: 1, exclusiveMinimum: true } },
    };
    const type = (await moduleOf(schema)).default;
    expect([[1], [3]].map((value) => throughClasses(value, type))).toEqual([undefined, [3]]);
  });

  it("makes a base class of allOf, and a family of tagged branches", async () => {
    const module = await moduleOf(object({ name: string }, { oneOf: [cat, { allOf: [dog] }] }));
    const pet = json.parse('{"kind":"dog","bark":"w"}', module.ThingBase);
    expect(pet).toEqual(new module.ThingDog({ bark: "w" }));
    const { Thing, Base } = await moduleOf(EXACT["allOf as inheritance"]?.[0]);
    expect(Object.getPrototypeOf(Thing)).toBe(Base);
  });

  it("writes no name for the one class of a union that holds itself", async () => {
    const { default: type } = await moduleOf(object({ a: number }, { anyOf: [object({ b: { $ref: "#" } })] }));
    expect(throughClasses({ b: {} }, type)).toEqual({ b: {} });
  });

  it("takes branches that build on their own union", async () => {
    const pet = needing({ kind: string }, { oneOf: [ref("cat"), ref("dog")] });
    const $defs = { pet, cat: { allOf: [ref("pet"), cat] }, dog: { allOf: [ref("pet"), dog] } };
    const { default: type, Cat, PetBase } = await moduleOf({ ...ref("pet"), $defs });
    expect(pets.map((value) => throughClasses(value, type))).toEqual([
      pets[0],
      pets[1],
      undefined,
      undefined,
      undefined,
    ]);
    expect(json.parse(JSON.stringify(pets[0]), PetBase)).toBeInstanceOf(Cat);
  });

  it("holds only what its root reaches, or else all its definitions", async () => {
    const $defs = { cat, dog };
    expect(Object.keys(await moduleOf({ ...list(ref("cat")), $defs })).sort()).toEqual(["Cat", "Thing", "default"]);
    expect(Object.keys(await moduleOf({ $defs }))).toEqual(expect.arrayContaining(["Cat", "Dog"]));
  });

  it("follows references to other files, and back", async () => {
    const { code } = await generateFrom(
      {
        "a/order.json": object({
          to: { $ref: "../b/parts.yaml#/address" },
          n: { $ref: "https://example.org/s/n.json" },
        }),
        "b/parts.yaml": "address: {type: object, properties: {last: {$ref: ../a/order.json}}}",
        "copies/n.json": number,
      },
      { map: { "https://example.org/s/": "copies" } },
    );
    const { Order, Address } = evaluate(code);
    expect(json.parse('{"to":{"last":{"n":1}}}', Order).to).toStrictEqual(new Address({ last: new Order({ n: 1 }) }));
  });

  it.each([
    [{ $ref: "https://example.org/a.json" }, /network is never used.*--map https:\/\/example.org\/a.json=FILE/],
    [{ $ref: "gone.json" }, /refers to gone.json/],
    [ref("gone"), /leads to nothing/],
    ["string", /Expected a schema/],
  ])("refuses %j, and says where", async (a, reason) => {
    await expect(generated(object({ a }))).rejects.toMatchObject({
      file: "thing.json",
      location: {},
      reason: expect.stringMatching(reason),
    });
  });
});

describe("an OpenAPI document", () => {
  const component = (name: string) => ({ $ref: `#/components/schemas/${name}` });
  const body = (schema) => ({ content: { "application/json": { schema } } });
  async function api(schemas, paths = {}, openapi = "3.0.3") {
    return evaluate((await generateFrom({ "api.json": { openapi, info: {}, paths, components: { schemas } } })).code);
  }

  it("has a type for each component and each body", async () => {
    const responses = {
      200: body(list(component("Pet"))),
      404: body(needing({ why: string })),
      500: body(component("Pet")),
    };
    const paths = {
      "/pets/{id}": { get: { responses }, put: { operationId: "save_pet", requestBody: body(cat), responses: {} } },
    };
    const module = await api({ Pet: dog, Twin: component("Pet") }, paths);
    expect(Object.keys(module).sort()).toEqual([
      "GetPetsId404Response",
      "GetPetsIdResponse",
      "Pet",
      "SavePetRequest",
      "Twin",
    ]);
    expect(module.Twin).toBe(module.Pet);
  });

  it("reads nullable, and a type that is only implied", async () => {
    const { A } = await api({
      A: { properties: { b: { nullable: true, allOf: [component("B")] }, e: { nullable: true, enum: ["x"] } } },
      B: cat,
    });
    expect([{ b: null, e: null }, { b: 1 }, "a"].map((value) => throughClasses(value, A))).toEqual([
      { b: null, e: null },
      undefined,
      undefined,
    ]);
  });

  it("requires a readOnly property of no request", async () => {
    const { A } = await api({ A: needing({ id: { ...integer, readOnly: true } }) });
    expect(throughClasses({}, A)).toEqual({});
    expect(json.parse('{"id":1}', A, { api: "server" }).id).toBeUndefined();
  });

  it("makes a family of a discriminator and allOf", async () => {
    const { Pet, Cat, Dog } = await api({
      Pet: needing(
        { kind: string },
        { discriminator: { propertyName: "kind", mapping: { cat: "Cat", kitten: "#/components/schemas/Cat" } } },
      ),
      Cat: { allOf: [component("Pet"), object({ lives: integer })] },
      Dog: { allOf: [component("Pet")] },
    });
    const values = [{ kind: "kitten", lives: 9 }, { kind: "Dog" }, { kind: "fox", tail: 1 }];
    expect(json.parse(JSON.stringify(values), [Pet]).map((pet) => pet.constructor)).toEqual([Cat, Dog, Pet]);
    expect(throughClasses(values, [Pet])).toEqual(values);
    expect(json.stringify(new Dog({}))).toBe('{"kind":"Dog"}');
  });

  it("takes the tags of every discriminator that names a class", async () => {
    const pets = (mapping) => ({
      oneOf: [component("Cat"), component("Dog")],
      discriminator: { propertyName: "kind", mapping },
    });
    const pet = needing({ kind: string });
    const { A, B } = await api({ A: pets({ c: "Cat" }), B: pets({ cat: "Cat" }), Cat: pet, Dog: pet });
    expect([throughClasses({ kind: "c" }, A), throughClasses({ kind: "cat" }, B)]).toEqual([
      { kind: "c" },
      { kind: "cat" },
    ]);
  });

  it("reads a family's member with no tag, if the base does not require one", async () => {
    const Pet = object({ kind: string }, { discriminator: { propertyName: "kind" } });
    const module = await api({ Pet, Cat: { allOf: [component("Pet")] } });
    expect([throughClasses({}, module.Pet), json.parse("{}", module.Cat).kind]).toEqual([{}, "Cat"]);
  });

  it("tags the members of a oneOf by its discriminator", async () => {
    const { Pet, Cat, Dog } = await api(
      {
        Pet: {
          oneOf: [component("Cat"), component("Dog")],
          discriminator: { propertyName: "kind", mapping: { dog: "Dog" } },
        },
        Cat: needing({ kind: string }),
        Dog: object({ bark: string }),
      },
      {},
      "3.1.0",
    );
    expect(json.parse('[{"kind":"dog"},{"kind":"Cat"}]', [Pet])).toEqual([expect.any(Dog), expect.any(Cat)]);
    expect([throughClasses({ kind: "fox" }, Pet), throughClasses({}, Dog)]).toEqual([undefined, {}]);
  });

  const [server, client] = [{ api: "server" }, { api: "client" }] as const;

  it("sends an int64 as a number, and holds integers to their formats", async () => {
    const [long, short] = ["int64", "int32"].map((format) => ({ ...integer, format }));
    const { Item } = await api({
      Item: object({ long, short, either: { anyOf: [long, string] }, maybe: { ...long, nullable: true } }, closed),
    });
    const text = '{"long":12,"short":-2147483648,"either":3,"maybe":null}';
    expect(json.parse(text, Item, server)).toMatchObject({ long: 12n, either: 3n, maybe: null });
    expect(json.stringify(json.parse(text, Item, server), server)).toBe(text);
    const longest = '{"long":9223372036854775807}';
    expect(json.stringify(json.parse(longest, Item, server), server)).toBe(longest);
    expect(toPlain(json.parse(text, Item), server)).toEqual(JSON.parse(text));
    expect(errorOf(() => toPlain(json.parse(longest, Item), server)).path).toBe("Item.long");
    expect(toJsonSchema(NumericBigInt, server)).toMatchObject({ type: "integer" });
    for (const wrong of [
      '{"long":9223372036854775808}',
      '{"long":1.5}',
      '{"long":[1]}',
      '{"long":null}',
      '{"short":2147483648}',
    ])
      expect(errorOf(() => json.parse(wrong, Item, server)).issues, wrong).toHaveLength(1);
  });

  it("requires a readOnly or writeOnly property in its own direction", async () => {
    const password = { ...string, format: "password", writeOnly: true };
    const { User } = await api({ User: needing({ id: { ...integer, readOnly: true }, password }, closed) });
    expect(json.parse('{"password":"a"}', User, server).password).toBe("a");
    expect(json.parse('{"id":1}', User, client).id).toBe(1);
    expect(errorOf(() => json.parse('{"id":1}', User, server)).path).toBe("User.password");
    expect(errorOf(() => json.stringify(new User({ password: "a" }), server)).path).toBe("User.id");
    expect(errorOf(() => json.parse('{"password":12345678}', User, server)).message).not.toContain("12345678");
  });

  it("lets a patch that changes the tag turn another key into a field", async () => {
    const Pet = { oneOf: [component("Cat"), component("Dog")], discriminator: { propertyName: "kind" } };
    const [Cat, Dog] = [needing({ kind: string }), needing({ kind: string, bark: string })];
    const { Home } = await api({ Home: needing({ pet: component("Pet") }), Pet, Cat, Dog });
    const into = json.parse('{"pet":{"kind":"Cat","bark":"no","x":1}}', Home, server);
    json.parse('{"pet":{"kind":"Dog","bark":"w"}}', Home, { ...server, into });
    expect(json.stringify(into, server)).toBe('{"pet":{"kind":"Dog","bark":"w","x":1}}');
  });
});

it("a tag of the wrong kind is not reported as missing", async () => {
  const tagged = (kind: string) => needing({ kind: { const: kind } });
  const { default: Edition } = await moduleOf({ oneOf: [tagged("print"), tagged("audio")] });
  const issueOf = (text: string) => errorOf(() => json.parse(text, Edition, { api: "server" })).issues[0];
  expect(issueOf('{"kind":1}')).toMatchObject({
    code: "type-mismatch",
    keys: ["kind"],
    reason: "Expected a string, found the number 1.",
  });
  expect(issueOf('{"kind":null}')).toMatchObject({ code: "type-mismatch", keys: ["kind"] });
  expect(issueOf("{}")).toMatchObject({ code: "missing-field", keys: ["kind"] });
});

it("a call decides on the other keys that a schema does not mention, and on no others", async () => {
  const text = '{"a":"x","typo":2}';
  const through = (type, unknownFields, api?: "server") =>
    json.stringify(json.parse(text, type, { unknownFields, api }), { type });
  const { default: Silent } = await moduleOf(object({ a: string }));
  for (const api of [undefined, "server"] as const) {
    expect([undefined, "keep", "ignore"].map((each) => through(Silent, each, api))).toEqual([text, text, '{"a":"x"}']);
    expect(errorOf(() => through(Silent, "error", api)).issues).toMatchObject([
      { code: "unknown-field", keys: ["typo"] },
    ]);
  }
  expect(toJsonSchema(Silent, { api: "server", direction: "read", unknownFields: "error" })).toMatchObject(closed);
  for (const additionalProperties of [true, integer]) {
    const { default: Open } = await moduleOf(object({ a: string }, { additionalProperties }));
    expect(["ignore", "error"].map((each) => through(Open, each))).toEqual([text, text]);
  }
});
