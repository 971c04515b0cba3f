import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as v from "valibot";
import { describe, expect, it, onTestFinished } from "vitest";
import { z } from "zod";
import { z as z3 } from "zod/v3";
import { csv } from "../../src/csv.js";
import { readBody, respond } from "../../src/http/index.js";
import { checked, converter, define, fromPlain, json, mapOf, schemaOf } from "../../src/index.js";
import { load, save, update } from "../../src/node/index.js";
import { errorOf } from "../support/formats.js";
import { server } from "./support.js";

const isFree = async (name: string) => (await name) !== "taken";
const free = () => async (name: string) => ((await isFree(name)) ? undefined : "Taken.");
const post = (body: string, type = "application/json") =>
  new Request("http://127.0.0.1/", { method: "POST", body, headers: { "content-type": type } });
const userWith = (name: object, options = {}) =>
  define(class {}, { name: "User", ...options, fields: { name: name as never } });

async function collect(records: AsyncIterable<unknown>) {
  const all = [];
  for await (const record of records) all.push(record);
  return all;
}

describe.each([
  ["a function", () => userWith({ type: String, validate: free() })],
  ["zod as a rule", () => userWith(checked(String, z.string().refine(isFree, "Taken.")))],
  ["zod as the type of a secret", () => userWith({ type: z.string().refine(isFree, "In use."), secret: true })],
  ["zod 3", () => userWith(checked(String, z3.string().refine(isFree, "Taken.")))],
  ["Valibot", () => userWith(checked(String, v.pipeAsync(v.string(), v.checkAsync(isFree, "Taken."))))],
  [
    "a class's rule",
    () =>
      userWith(String, {
        validate: async ({ name }) => ((await isFree(name)) ? undefined : { message: "Taken.", keys: ["name"] }),
      }),
  ],
])("%s", (_, makeUser) => {
  const refused = (...keys: unknown[]) => ({
    code: "validation",
    issues: [{ keys: [...keys, "name"], reason: expect.stringMatching(/(Taken|In use)\.$/) }],
  });

  it("is awaited by readBody, in each format", async () => {
    const User = makeUser();
    for (const [media, body] of [
      ["application/json", '{"name":"NAME"}'],
      ["application/xml", "<User><name>NAME</name></User>"],
      ["application/x-www-form-urlencoded", "name=NAME"],
    ]) {
      await expect(readBody(post(body.replace("NAME", "taken"), media), User, server)).rejects.toMatchObject(refused());
      expect(await readBody(post(body.replace("NAME", "Ann"), media), User)).toStrictEqual(
        Object.assign(new User(), { name: "Ann" }),
      );
    }
  });

  it("is awaited by schemaOf and the streams", async () => {
    const User = makeUser();
    const { validate } = schemaOf([User], server)["~standard"];
    expect(await validate([{ name: "Ann" }])).toEqual({ value: [{ name: "Ann" }] });
    expect((await validate([{ name: "taken" }, {}, { name: "taken" }])).issues?.map(({ path }) => path[0])).toEqual([
      0, 1, 2,
    ]);
    expect(await collect(json.readEach(['[{"name":"A', 'nn"},{"name":"Bo"}]'], User))).toEqual([
      { name: "Ann" },
      { name: "Bo" },
    ]);
    await expect(collect(json.readEach('[{"name":"Ann"},{"name":"taken"}]', User))).rejects.toMatchObject(refused(1));
    expect(await collect(csv.readEach("name\nAnn\nBo\n", User))).toEqual([{ name: "Ann" }, { name: "Bo" }]);
    await expect(collect(csv.readEach("name\nAnn\ntaken\n", User))).rejects.toMatchObject(refused(1));
    const users = ["Ann", "taken"].map((name) => Object.assign(new User(), { name }));
    await expect(json.writeEach(users, new WritableStream())).rejects.toMatchObject(refused(1));
    await expect(csv.writeEach(users, new WritableStream())).rejects.toMatchObject({ code: "validation" });
  });

  it("is awaited by load, save and update", async () => {
    const User = makeUser();
    const folder = await mkdtemp(join(tmpdir(), "kfor-"));
    onTestFinished(() => rm(folder, { recursive: true }));
    const path = join(folder, "user.json");
    await save(path, Object.assign(new User(), { name: "Ann" }));
    await expect(save(path, Object.assign(new User(), { name: "taken" }))).rejects.toMatchObject(refused());
    await expect(update(path, User, (user) => void Object.assign(user, { name: "taken" }))).rejects.toMatchObject(
      refused(),
    );
    expect(await readFile(path, "utf8")).toContain("Ann");
    await update(path, User, (user) => void Object.assign(user, { name: "Bo" }));
    expect(await load(path, User)).toEqual({ name: "Bo" });
    await save(path, { name: "taken" });
    await expect(load(path, User)).rejects.toMatchObject(refused());
  });

  it("is refused by a call that cannot wait, and left out of a response", () => {
    const User = makeUser();
    expect(respond({ name: "taken" }, post(""), { ...server, type: User }).status).toBe(200);
    expect(errorOf(() => json.parse('{"name":"Ann"}', User, server)).code).toBe("model");
    expect(errorOf(() => json.stringify(Object.assign(new User(), { name: "Ann" }))).code).toBe("model");
  });
});

it("starts the rules of a list together, each once, and builds nothing of a value that is unchecked", async () => {
  const log: string[] = [];
  const validate = async (name: string) => {
    log.push(`start ${name}`);
    await name;
    log.push(`end ${name}`);
    return undefined;
  };
  const User = userWith({ type: String, validate }, { afterRead: ({ name }) => log.push(`built ${name}`) });
  await readBody(post('[{"name":"a"},{"name":"b"}]'), [User]);
  expect(log).toEqual(["start a", "start b", "end a", "end b", "built a", "built b"]);
});

it("takes a schema's late output, and stays synchronous where no rule is asynchronous", async () => {
  const Length = z.string().transform(async (text) => text.length);
  expect(await readBody(post('["a","bc"]'), [Length])).toEqual([1, 2]);
  expect(schemaOf(z.string().refine(Boolean))["~standard"].validate("a")).toEqual({ value: "a" });
});

it("sends no more of an entity than an asynchronous schema declares, or refuses", () => {
  const name = z.object({ name: z.string().refine(isFree) });
  const entity = Object.assign(new (define(class {}, { name: "Row", fields: { name: String, hash: String } }))(), {
    name: "Ann",
    hash: "h4sh",
  });
  expect(json.stringify([entity, entity], { ...server, type: [name] })).toBe('[{"name":"Ann"},{"name":"Ann"}]');
  for (const type of [z.union([name, z.object({ id: z.number() })]), v.objectAsync({ name: v.string() })]) {
    expect(errorOf(() => json.stringify({ ...entity }, { ...server, type })).code).toBe("model");
  }
});

it("does not take one value's result for another's", async () => {
  const Name = checked(String, free());
  const { validate } = schemaOf(mapOf(Name, Name))["~standard"];
  expect((await validate({ taken: "a" })).issues).toHaveLength(1);
  const Nested = converter({ type: String, write: String, read: (text) => fromPlain(text, Name) });
  await expect(readBody(post('["a","taken"]'), [Nested])).rejects.toMatchObject({ code: "model" });
});

it("leaves the target of a patch unchanged until the rules have passed", async () => {
  const User = userWith(String, { validate: ({ name }) => free()(name) });
  const into = Object.assign(new User(), { name: "Ann" });
  await expect(readBody(post('{"name":"taken"}'), User, { into })).rejects.toMatchObject({ code: "validation" });
  expect(into.name).toBe("Ann");
  expect(await readBody(post('{"name":"Bo"}'), User, { into })).toBe(into);
  expect(into.name).toBe("Bo");
});

it("throws what a rule rejects with, as no issue", async () => {
  const down = () => Promise.reject(new Error("The database is down."));
  for (const rule of [down, z.string().refine(down)]) {
    const { validate } = schemaOf(checked(String, rule), server)["~standard"];
    await expect(validate("a")).rejects.toMatchObject({
      code: "callback",
      cause: { message: "The database is down." },
    });
  }
});
