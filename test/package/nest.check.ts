// Compiles a small application against each version of Nest, and asks it over loopback, under Express and Fastify.
import { type ChildProcess, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { install } from "../../scripts/tools.mjs";
import { CLIENT, NEST_APP } from "./nest-app.js";
import { Project } from "./project.js";
import { SCHEMA_TOOLS } from "./schema-tools.js";

const COMMON = ["@types/node@20.19.43", "reflect-metadata@0.2.2", "rxjs@7.8.2", "zod@4.6.7"];
const nest = (versions: Record<string, string>): string =>
  install(...Object.entries(versions).map(([name, version]) => `@nestjs/${name}@${version}`), ...COMMON);

const VERSIONS = [
  {
    major: 12,
    type: "module",
    versions: {
      common: "12.7.2",
      core: "12.7.0",
      "platform-express": "12.6.3",
      "platform-fastify": "12.6.3",
      swagger: "12.1.3",
    },
  },
  {
    major: 11,
    type: "commonjs",
    versions: {
      common: "11.2.14",
      core: "11.2.14",
      "platform-express": "11.2.14",
      "platform-fastify": "11.2.8",
      swagger: "11.4.8",
    },
  },
];

const SIGNUP = { email: "ann@example.org", password: "long enough" };
const JOINED = "1970-01-01T00:00:00.000Z";
const ROW = { id: 9, email: "row@example.org", tags: [], joined: JOINED };

describe.each(VERSIONS)("NestJS $major, as $type", ({ major, type, versions }) => {
  let server: ChildProcess;
  let report: ReturnType<typeof JSON.parse>;

  beforeAll(async () => {
    const project = new Project("newest-node").link(nest(versions));
    project.write("package.json", JSON.stringify({ type }));
    for (const [name, text] of Object.entries(NEST_APP)) project.write(name, text);
    project.compile({ experimentalDecorators: true, emitDecoratorMetadata: true });
    server = spawn("node", ["main.js"], {
      cwd: project.folder,
      env: project.env,
      stdio: ["ignore", "pipe", "inherit"],
    });
    for await (const line of createInterface(server.stdout as NodeJS.ReadableStream)) {
      report = JSON.parse(line);
      break;
    }
  });
  afterAll(() => server?.kill());

  describe.each(["express", "fastify"])("under %s", (platform) => {
    async function ask(path: string, body?: unknown, method = body === undefined ? "GET" : "POST") {
      const isForm = body instanceof URLSearchParams;
      const sent = isForm ? { body } : { body: JSON.stringify(body), headers: { "content-type": "application/json" } };
      const response = await fetch(report[platform].url + path, { method, ...(body !== undefined && sent) });
      const text = await response.text();
      return { status: response.status, body: /^[[{]/.test(text) ? JSON.parse(text) : text };
    }
    const pathsOf = ({ status, body }) => [status, ...body.issues.map(({ path }) => path)];

    it("builds the declared class whatever `$type` says, and stores what it does not send", async () => {
      const { status, body } = await ask("/users", { $type: "Admin", role: "admin", id: 77, hash: "x", ...SIGNUP });
      expect([status, body]).toEqual([201, { id: 1, email: SIGNUP.email, tags: [], joined: JOINED }]);
      const stored = { ...body, password: SIGNUP.password, hash: "User:11" };
      expect((await ask("/users/1/file")).body).toEqual(stored);

      const patched = await ask("/users/1", { tags: ["a"], password: "another one", id: 5 }, "PATCH");
      expect(patched).toEqual({ status: 200, body: { ...body, tags: ["a"] } });
      expect((await ask("/users/1/file")).body).toEqual({ ...stored, tags: ["a"] });
    });

    it("answers 400 with every issue, and never with a secret", async () => {
      const answer = await ask("/users", { email: "ann", password: "hunter2", tags: ["a".repeat(21)] });
      expect(pathsOf(answer)).toEqual([400, "email", "password", "tags[0]"]);
      expect(answer.body.issues[1]).toMatchObject({ code: "validation", details: { code: "too_small", minimum: 8 } });
      expect(answer.body.message[2]).toMatch(/^tags\[0]: /);
      expect(JSON.stringify(answer)).not.toContain("hunter2");
      expect(pathsOf(await ask("/users/many", [SIGNUP, { email: SIGNUP.email }]))).toEqual([400, "[1].password"]);
      expect(pathsOf(await ask("/users/one", {}, "PATCH"))).toEqual([400, "id"]);
      expect(pathsOf(await ask("/users", undefined, "POST"))).toEqual([400, ""]);
    });

    it("awaits a rule, and answers 500 for a fault of its own", async () => {
      const taken = await ask("/users", { ...SIGNUP, email: "taken@example.org" });
      expect([taken.status, taken.body.message]).toEqual([400, [expect.stringContaining("This address is taken.")]]);
      const failure = { status: 500, body: { statusCode: 500, message: "Internal server error" } };
      expect(await ask("/users", { ...SIGNUP, email: "crash@example.org" })).toEqual(failure);
      expect(await ask("/broken")).toEqual(failure);
    });

    it("runs no migration, takes no NaN, and rounds no digit", async () => {
      const payment = { amount: 500, reference: "9007199254740993" };
      expect(await ask("/payments", { ...payment, $version: 1 })).toEqual({ status: 201, body: payment });
      expect((await ask("/payments", { amount: 500 })).body).toEqual({ amount: 500 });
      expect(pathsOf(await ask("/payments", { amount: "NaN", reference: 2 ** 60 }))).toEqual([
        400,
        "amount",
        "reference",
      ]);
    });

    it("reads a query and a form as text, and a JSON body not", async () => {
      expect((await ask("/users?page=2&active=false&tag=a")).body).toEqual({ page: 2, active: false, tag: ["a"] });
      expect(pathsOf(await ask("/users?page=0&active=perhaps"))).toEqual([400, "page", "active"]);
      expect((await ask("/payments", new URLSearchParams({ amount: "5" }))).body).toEqual({ amount: 5 });
      expect(pathsOf(await ask("/payments", { amount: "5" }))).toEqual([400, "amount"]);
      expect([(await ask("/text?count=1")).body, (await ask("/text")).body]).toEqual([
        "count number",
        "count undefined",
      ]);
      expect(pathsOf(await ask("/text?count=NaN"))).toEqual([400, "count"]);
    });

    it.each([
      ["literal", ROW],
      ["entity", ROW],
      ["subclass", ROW],
      ["documented", [ROW]],
      ["undeclared", { items: [ROW], at: JOINED }],
      ["wrapped", { data: ROW }],
      ["piped/9", ROW],
      ["own", { own: true }],
      ["stream", major === 12 ? ROW : {}],
    ])("sends only the fields of a response: %s", async (path, body) => {
      expect(await ask(`/${path}`)).toEqual({ status: 200, body });
    });

    it("has a valid document, with names, descriptions and rules", () => {
      const { paths, components } = report[platform].document;
      const names = ["Payment", "PaymentRequest", "Search", "User", "UserPatch", "UserRequest"];
      expect(Object.keys(components.schemas).sort()).toEqual(names);
      expect(components.schemas.UserRequest).toMatchObject({
        description: "Someone who can sign in",
        required: ["email", "password"],
        properties: { email: { format: "email" }, password: { minLength: 8 }, tags: { items: { maxLength: 20 } } },
      });
      expect(paths["/users"].get.parameters).toMatchObject([
        { name: "page", in: "query", required: false, description: "From 1", schema: { type: "integer", minimum: 1 } },
        { name: "active", in: "query", required: true },
        { name: "tag", in: "query", required: false },
      ]);
      expect(paths["/documented"].get.responses[200]).toEqual({
        description: "All",
        content: { "application/json": { schema: { type: "array", items: { $ref: "#/components/schemas/User" } } } },
      });
    });

    it("gives openapi-typescript a client with exact types, and none of our markers", () => {
      const project = new Project("newest-node").link(SCHEMA_TOOLS());
      project.write("api.json", JSON.stringify(report[platform].document));
      project.run("node", "-e", 'require("@apidevtools/swagger-parser").validate("api.json")');
      project.run("node", project.module("openapi-typescript/bin/cli.js"), "api.json", "-o", "api.d.ts");
      expect(readFileSync(join(project.folder, "api.d.ts"), "utf8")).not.toMatch(/\$type|\$version|NaN|Infinity|hash/);
      project.write("client.ts", CLIENT);
      project.compile({ types: [] });
    });
  });

  it("refuses Nest's mapped types, and names ours", () => {
    expect(report.mapped).toEqual(Array(7).fill(expect.stringContaining("Use partialOf, pickOf or omitOf")));
  });

  it("says what would otherwise go unchecked", () => {
    expect(report).toMatchObject({
      warnings: [expect.stringContaining("Others.unchecked: nothing checks its body")],
      forgotten: expect.stringMatching(/Forgotten is not serializable.*One\.take/s),
      untyped: expect.stringContaining("emitDecoratorMetadata"),
      undescribed: expect.stringContaining("cannot describe itself"),
      express: { late: expect.stringContaining("before `init` and `listen`") },
    });
  });
});
