import { Ajv } from "ajv";
import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import * as k from "kfor";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { Random } from "../../src/testing/random.js";

const settings = { logger: false, validateFormats: false, ownProperties: true } as const;
const api = "server";

/** A type, and JSON for it that may or may not be sound. */
interface Case {
  readonly type: k.Type;
  make(): unknown;
}

const STRANGERS = [null, true, 0, -1, 1.5, 2 ** 60, "", "NaN", "a", "12", [[]], { $type: "js.Number", value: "NaN" }];

function casesOf(random: Random): (depth: number) => Case {
  const leaf = (type: k.Type, ...values: unknown[]): Case => ({ type, make: () => random.pick(values) });
  const spoilt = ({ make }: Case): unknown => (random.below(14) === 0 ? random.pick(STRANGERS) : make());
  const leaves = [
    leaf(String, "a"),
    leaf(Number, 1, 0.5),
    leaf(Boolean, true),
    leaf(BigInt, "9007199254740993", 5, "+5", "1.0"),
    leaf(k.NumberText, "1.50", 2.5, "1e400", "01"),
    leaf(Date, "2024-02-29", "2026-03-04T12:30:00.5+01:00", "2026-03-31 23:59Z", "2026-02-29", "2026-03-04T25:00Z"),
    leaf(Uint8Array, "QUI=", "QQ", "QQ="),
    leaf(k.enumOf(["a", "b"]), "a", "b"),
    leaf(k.enumOf(["a", "b"], { fallback: "a" }), "a", "c"),
    leaf(k.oneOf(String, Number, null), "NaN", 1),
    leaf(k.checked(String, z.string().min(2).regex(/^a/)), "ab", "abc", "ba"),
    leaf(k.checked(k.checked(Number, z.int().min(1).max(9)), z.number().min(2).lt(20)), 2, 9, 1, 10),
    leaf(k.checked(k.nullable(String), z.string().max(1).nullable()), null, "a", "ab"),
    leaf(k.checked(k.oneOf(String, Number), z.union([z.email(), z.number().positive()])), "a@example.org", 1),
    leaf(k.checked([Date], z.array(z.date()).min(1)), ["2026-03-04"], []),
    leaf(z.object({ a: z.string().default("x"), b: z.bigint().optional() }), {}, { a: "y", b: "1" }, { a: 1 }),
  ];
  let count = 0;
  const classOf = (depth: number, parent: new () => object = class {}, tag?: object): Case => {
    const fields = random.several(3, () => {
      const options = random.pick([
        {},
        { optional: true },
        { access: "request" },
        { access: "response" },
        { access: "none" },
        { secret: true },
        { path: ["in", `p${count++}`] },
      ]);
      return { name: `f${count++}`, options, ...caseOf(depth - 1) };
    });
    const name = `C${count++}`;
    const own = random.pick([{}, { unknownFields: "error" }, { nullAsAbsent: true }, { version: 2 }] as const);
    const entries = Object.fromEntries(fields.map(({ name, type, options }) => [name, { type, ...options }]));
    const type = k.define(class extends parent {}, { name, ...own, fields: entries });
    // A subclass is no part of the contract, unless its family has tags.
    if (!tag) k.define(class extends type {}, { name: `${name}Sub`, fields: { role: String } });
    const make = () => {
      const made = {
        ...random.pick([{}, {}, {}, { $type: `${name}Sub` }, { $version: 1 }]),
        ...(tag && { kind: name }),
      };
      for (const field of fields) {
        if (random.below(10) === 0) continue;
        const { path } = field.options;
        if (path) made.in = { ...made.in, [path[1]]: spoilt(field) };
        else made[field.name] = spoilt(field);
      }
      return made;
    };
    return { type, make };
  };
  const caseOf = (depth: number): Case => {
    const kind = depth > 0 ? random.below(8) : -1;
    if (kind < 1) return random.pick(leaves);
    if (kind < 4) return classOf(depth);
    if (kind === 4) {
      const type = k.define(class {}, { name: `B${count++}`, discriminator: "kind", abstract: true });
      const members = [classOf(depth, type, {}), classOf(depth, type, {})];
      return random.pick([{ type, make: () => random.pick(members).make() }, members[0] as Case]);
    }
    const inner = caseOf(depth - 1);
    if (kind === 5) return { type: [inner.type], make: () => random.several(2, () => spoilt(inner)) };
    if (kind === 6) return { type: k.recordOf(inner.type), make: () => ({ $type: spoilt(inner) }) };
    return { type: k.nullable(inner.type), make: () => random.pick([null, spoilt(inner)]) };
  };
  return caseOf;
}

function attempt(run: () => unknown): { value: unknown } | undefined {
  try {
    return { value: run() };
  } catch (thrown) {
    if (thrown instanceof k.KforError && thrown.code !== "model") return undefined;
    throw thrown;
  }
}

it.each([
  ["draft-2020-12", new Ajv2020(settings)],
  ["draft-07", new Ajv(settings)],
] as const)("%s under `api` accepts just what a side reads, and all that the other writes", (target, ajv) => {
  const numRuns = Number(process.env.SCHEMA_RUNS ?? 40);
  const counts = { sound: 0, unsound: 0, written: 0 };
  const holds = fc.property(fc.gen(), (generate) => {
    const random = new Random(generate);
    const { type, make } = casesOf(random)(random.below(4));
    const [reader, writer] = random.pick([
      ["server", "client"],
      ["client", "server"],
    ] as const);
    const schema = k.toJsonSchema(type, { api: reader, direction: "read", target });
    const [accepts, sends] = [ajv.compile(schema), ajv.compile(k.toJsonSchema(type, { api: writer, target }))];
    expect(JSON.stringify(schema)).not.toMatch(/\$type|\$version|NaN|Sub|role/);
    for (let round = 0; round < 12; round++) {
      const input = make();
      const read = attempt(() => k.fromPlain(input, type, { api: reader }));
      expect(accepts(input), JSON.stringify({ input, schema })).toBe(read !== undefined);
      counts[read ? "sound" : "unsound"]++;
      const written = read && attempt(() => k.json.stringify(read.value, { api: writer, type }));
      if (!written) continue;
      const output = JSON.parse(`${written.value}`);
      expect([sends(output), accepts(output)], JSON.stringify({ output, schema })).toEqual([true, true]);
      counts.written++;
    }
  });
  fc.assert(holds, { seed: 23, numRuns });
  for (const count of Object.values(counts)) expect(count).toBeGreaterThan(numRuns * 2);
});

@k.serializable("Address")
class Address {
  @k.field(String) city = "";
}

@k.serializable("User", { validate: z.object({ nick: z.string().max(5) }) })
class User {
  @k.field(Number, { access: "response" }) id = 0;
  @k.field(String, { secret: true, validate: z.string().min(8) }) password = "";
  @k.field(z.string().default("x"), { validate: () => undefined }) nick = "";
  @k.field(Address, { meta: { description: "Home" } }) address = new Address();
}

describe("rules", () => {
  const propertiesOf = (type: k.Type) => k.toJsonSchema(type, { api: "client" }).properties;

  it("of a field and of a class reach the schema, and a function adds nothing", () => {
    expect(propertiesOf(User)).toEqual({
      password: { type: "string", minLength: 8 },
      nick: { type: "string", default: "x", maxLength: 5 },
      address: { $ref: "#/$defs/Address", description: "Home" },
    });
  });

  it("of a field reach a partial class, which has no default and no rule of the class", () => {
    const { password, nick } = propertiesOf(k.partialOf(User));
    expect([password, nick]).toEqual([{ type: "string", minLength: 8 }, { type: "string" }]);
    const long = { nick: "too long" };
    expect({ ...k.fromPlain(long, k.pickOf(User, ["nick"])) }).toEqual(long);
    expect({ ...k.fromPlain({ id: 1 }, k.partialOf(User), { api }) }).toEqual({});
  });

  it("say nothing of a value whose JSON is of another kind", () => {
    const seconds = k.checked(k.dateAs("seconds"), z.date());
    expect(k.toJsonSchema(seconds, { api, target: "openapi-3.0" })).toEqual({ type: "number" });
  });

  it("hold without `api` too", () => {
    const schema = k.toJsonSchema(k.checked(Number, z.int().min(1).max(2)), { target: "openapi-3.0" });
    expect(schema).toEqual({ type: "integer", minimum: 1, maximum: 2 });
  });
});

it("a choice under `api` has each branch once, and none inside another", () => {
  const branches = (type: k.Type) =>
    k.toJsonSchema(type, { api, direction: "read", target: "openapi-3.0" }).anyOf as k.JsonSchema[];
  expect(branches(z.union([z.date(), z.number()])).map(({ type }) => type)).toEqual(["string", "number"]);
  expect(branches(k.nullable(BigInt))).toMatchObject([{ type: "string", nullable: true }, { type: "integer" }]);
});

describe("openApiComponents", () => {
  @k.serializable("Team")
  class Team {
    @k.field([User]) members: User[] = [];
    @k.field(() => Team, { optional: true }) parent?: Team;
  }
  @k.serializable("Page")
  class Page<T> {
    @k.field([k.Any]) items: T[] = [];
  }
  const to = (name: string) => ({ $ref: `#/components/schemas/${name}` });

  it("gives a class two names only if its forms differ, or those of a class that it holds", () => {
    const types = { requests: [Team, k.partialOf(Address)], responses: [[Team], k.generic(Page, { items: [User] })] };
    const { schemas, requests, responses } = k.openApiComponents(types);
    expect(requests).toEqual([to("TeamRequest"), to("PartialAddress")]);
    expect(responses).toEqual([{ type: "array", items: to("Team") }, to("PageOfUser")]);
    expect(schemas.TeamRequest?.properties).toEqual({
      members: { type: "array", items: to("UserRequest") },
      parent: to("TeamRequest"),
    });
    expect(Object.keys(schemas).filter((name) => name.startsWith("Address"))).toEqual(["Address"]);
    expect(Object.keys(schemas.User?.properties as object)).toEqual(["id", "nick", "address"]);
  });

  it("keeps apart two classes of one name, and puts nothing beside a reference in 3.0", () => {
    const Other = k.define(class {}, { name: "Address", fields: { url: String } });
    const { schemas, requests } = k.openApiComponents(
      { requests: [Other], responses: [User] },
      { target: "openapi-3.0" },
    );
    expect(requests).toEqual([to("Address2")]);
    expect(schemas.User).toMatchObject({ properties: { address: { allOf: [to("Address")], description: "Home" } } });
  });

  it("refuses a list of types", () => {
    expect(() => k.openApiComponents([User] as never)).toThrow("takes { requests");
  });
});
