import { readBody } from "kfor/http";
import { expect, it } from "vitest";
import { Task } from "../../examples/rest-server/tasks.js";
import { bundle, start } from "../node/processes.js";

const program = bundle("examples/rest-server/main.ts");

async function serve(): Promise<string> {
  const port = /127\.0\.0\.1:(\d+)$/.exec(await start(program).line())?.[1];
  return `http://127.0.0.1:${Number(port)}/tasks`;
}

const send = (url: string, method: string, type: string, body: RequestInit["body"]) =>
  fetch(url, { method, body, headers: { "content-type": type }, duplex: "half" });

it("creates, lists, replaces and deletes tasks, in any mix of formats", async () => {
  const url = await serve();
  const created = await send(url, "POST", "application/xml", '<Task title="Write" due="2027-01-05"/>');
  expect([created.status, created.headers.get("location")]).toEqual([201, "/tasks/1"]);
  expect(await created.json()).toEqual({ id: 1, title: "Write", due: "2027-01-05T00:00:00.000Z", done: false });
  await send(`${url}/1`, "PUT", "application/kfor", 'Task[title: "Written", done: true]');
  for (const accept of ["application/json", "application/kfor", "application/xml"]) {
    const response = await fetch(url, { headers: { accept } });
    expect(response.headers.get("content-type")).toContain(accept);
    expect(await readBody(response, [Task], { api: "client" })).toEqual([{ id: 1, title: "Written", done: true }]);
  }
  expect((await fetch(`${url}/1`, { method: "DELETE" })).status).toBe(204);
  expect((await fetch(`${url}/1`)).status).toBe(404);
});

it("answers bad requests with their status, and goes on serving", async () => {
  const url = await serve();
  const misspelt = await send(url, "POST", "application/json", '{"titel":"a"}');
  expect(misspelt.status).toBe(400);
  expect(await misspelt.json()).toMatchObject({ detail: 'The object has no field "titel". Did you mean "title"?' });
  expect((await send(url, "POST", "text/plain", "a")).status).toBe(415);
  const large = " ".repeat(20_000);
  expect((await send(url, "POST", "application/json", large)).status).toBe(413);
  expect((await send(url, "POST", "application/json", new Blob([large]).stream())).status).toBe(413);
  expect((await fetch(url, { headers: { accept: "text/html" } })).status).toBe(406);
  expect(await (await fetch(url)).json()).toEqual([]);
});

it("takes a form, and patches only what is sent", async () => {
  const url = await serve();
  await fetch(url, { method: "POST", body: new URLSearchParams("title=Write&due=&done=on") });
  const patched = await send(`${url}/1`, "PATCH", "application/merge-patch+json", '{"title":"Read"}');
  expect(await patched.json()).toEqual({ id: 1, title: "Read", done: true });
});

it("lists every fault as problem details, with no advice to the programmer", async () => {
  const response = await send(await serve(), "POST", "application/json", '{"due":"soon","done":null,"a/b~ \\ud800":1}');
  expect(response.headers.get("content-type")).toBe("application/problem+json");
  const text = await response.text();
  expect(JSON.parse(text)).toMatchObject({
    title: "Bad Request",
    status: 400,
    errors: [
      { pointer: "#/due" },
      { pointer: "#/done", detail: "Expected a boolean, found null." },
      { pointer: "#/a~1b~0%20%EF%BF%BD" },
      { pointer: "#/title", detail: 'The object needs the field "title", which is missing.' },
    ],
  });
  expect(text).not.toMatch(/`|nullable|converter/);
});
