import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { z } from "zod";
import { readBody, respond } from "../../src/http/index.js";
import { Any, define, field, KforError, schemaOf, serializable, type Type } from "../../src/index.js";
import { errorOf } from "../support/formats.js";
import { client, server } from "./support.js";

@serializable("Signup")
class Signup {
  @field(Number, { access: "response" }) id = 0;
  @field(z.email()) email = "";
  @field(String, { secret: true, validate: z.string().min(8) }) password = "";
}

@serializable("AdminSignup")
class AdminSignup extends Signup {
  @field(String) override email = "";
  @field(String) role = "";
}

@serializable("Payment", { version: 2, migrations: { 1: (data) => ({ ...data, amount: Number(data.amount) * 100 }) } })
class Payment {
  @field(Number) amount = 0;
}

const ann = { email: "ann@example.org", password: "hunter22" };
const row = { id: 7, ...ann, hash: "h4sh", role: "admin" };
const ROUTES: Record<string, { type: Type; answer?: unknown }> = {
  "/signups": { type: Signup },
  "/payments": { type: Payment },
  "/literal": { type: Signup, answer: row },
  "/entity": { type: Signup, answer: Object.assign(new (class Row {})(), row) },
  "/subclass": { type: Signup, answer: Object.assign(new AdminSignup(), row) },
};

let received: unknown;
const listener = createServer(async (request, outgoing) => {
  const { type, answer } = ROUTES[request.url as string] as (typeof ROUTES)[string];
  let response: Response;
  try {
    received = answer ? undefined : await readBody(request, type, server);
    response = respond(answer ?? received, request, { ...server, type, status: answer ? 200 : 201 });
  } catch (error) {
    const issues = error instanceof KforError ? error.issues : [];
    response = Response.json(issues, { status: issues.length > 0 ? 400 : 500 });
  }
  outgoing.writeHead(response.status, Object.fromEntries(response.headers)).end(await response.text());
});
beforeAll(() => once(listener.listen(0, "127.0.0.1"), "listening"));
afterAll(() => void listener.close());

const urlOf = (path: string) => `http://127.0.0.1:${(listener.address() as AddressInfo).port}${path}`;
async function post(path: string, body: object) {
  const response = await fetch(urlOf(path), {
    method: "POST",
    body: JSON.stringify(body),
    headers: { "content-type": "application/json" },
  });
  return [response.status, await response.json()];
}

describe("a server", () => {
  it("builds no subclass that a request names, and keeps the declared class's rules", async () => {
    expect((await post("/signups", { $type: "AdminSignup", role: "admin", id: 9, ...ann }))[0]).toBe(201);
    expect(received).toStrictEqual(Object.assign(new Signup(), ann));
    expect(await post("/signups", { $type: "AdminSignup", role: "admin", email: "no", password: "q7z" })).toMatchObject(
      [400, [{ keys: ["email"] }, { keys: ["password"], details: { code: "too_small", minimum: 8 } }]],
    );
  });

  it("sends no secret", async () => {
    expect(await post("/signups", ann)).toEqual([201, { id: 0, email: ann.email }]);
  });

  it("runs no migration", async () => {
    expect(await post("/payments", { amount: 500 })).toEqual([201, { amount: 500 }]);
    expect(await post("/payments", { $version: 1, amount: 500 })).toEqual([201, { amount: 500 }]);
  });

  it('refuses "NaN"', async () => {
    expect(await post("/payments", { amount: "NaN" })).toMatchObject([
      400,
      [{ code: "type-mismatch", keys: ["amount"] }],
    ]);
  });

  it.each(["/literal", "/entity", "/subclass"])(
    "sends only the declared fields of %s, which a client reads",
    async (path) => {
      for (const accept of ["application/json", "application/kfor", "application/xml"]) {
        const response = await fetch(urlOf(path), { headers: { accept } });
        expect(await response.clone().text()).not.toMatch(/hunter|h4sh|admin/i);
        expect(await readBody(response, Signup, client)).toStrictEqual(
          Object.assign(new Signup(), { id: 7, email: ann.email }),
        );
      }
    },
  );
});

it("a call that faces a network must know its side if a type uses `access`", async () => {
  const request = Response.json([ann]);
  const Page = define(
    class {
      items = [new Signup()];
    },
    { name: "Page", fields: { items: Any } },
  );
  await expect(readBody(request, [Signup])).rejects.toMatchObject({
    code: "misuse",
    reason: expect.stringContaining("Signup.id"),
  });
  const Early = schemaOf(() => Later);
  const Later = [Signup];
  for (const call of [
    () => respond(row, request, { type: Signup }),
    () => respond({ data: new Set([new Signup()]) }, request, { plain: true }),
    () => respond(new Page(), request),
    () => schemaOf(Signup, { direction: "write" }),
    () => Early["~standard"].validate([ann]),
  ]) {
    expect(errorOf(call).code).toBe("misuse");
  }
});
