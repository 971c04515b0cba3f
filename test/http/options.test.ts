import { readBody, respond } from "kfor/http";
import { expect, it } from "vitest";

const request = (type: string, body: string) =>
  new Request("http://example.test/", { method: "POST", body, headers: { "content-type": type } });

it.each([
  [{ maxbytes: 5 }, "maxBytes"],
  [{ keepSpaces: true }, "keepSpace"],
])("readBody refuses %j, whatever the body's format", async (options, meant) => {
  const form = request("application/x-www-form-urlencoded", "a=1");
  await expect(readBody(form, undefined, options as object)).rejects.toThrow(`Did you mean \`${meant}\`?`);
});

it.each([
  [{ header: {} }, "headers"],
  [{ declaraton: true }, "declaration"],
])("respond refuses %j, whatever the request accepts", (options, meant) => {
  expect(() => respond(1, request("text/plain", ""), options as object)).toThrow(`Did you mean \`${meant}\`?`);
});

it("other keys pass", async () => {
  const shared: object = { statusText: "Fine", maxBytes: 9, status: 201 };
  expect(await readBody(request("application/json", "1"), undefined, shared)).toBe(1);
  expect(respond(1, request("text/plain", ""), shared).status).toBe(201);
});
