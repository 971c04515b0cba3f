import { once } from "node:events";
import { createServer, get, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { type KforError, recordOf } from "kfor";
import { readBody, respond } from "kfor/http";
import { expect, it, onTestFinished } from "vitest";

/** Serves what `handle` gives, or the code of its error, on loopback. */
async function serve(handle: (request: IncomingMessage) => unknown): Promise<string> {
  const server = createServer(async (request, response) => {
    const answer = await (async () => handle(request))().catch((error: KforError) => error.code);
    response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(answer));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

async function post(url: string, body: RequestInit["body"], headers = {}): Promise<unknown> {
  return (await fetch(url, { method: "POST", body, headers, duplex: "half" })).json();
}

const JSON_TYPE = { "content-type": "application/json" };

it("reads a document and a form from Node's own request", async () => {
  const url = await serve((request) => readBody(request, recordOf(Number)));
  expect(await post(url, '{"a":1}', JSON_TYPE)).toEqual({ a: 1 });
  expect(await post(url, new URLSearchParams("a=2"))).toEqual({ a: 2 });
  expect(await post(url, "", JSON_TYPE)).toBe("unexpected-end");
  expect(await post(url, "{}", { ...JSON_TYPE, "content-encoding": "gzip" })).toBe("media-type");
});

it("refuses a large body and can still answer, with a length or without", async () => {
  const url = await serve((request) => readBody(request, { maxBytes: 1000 }));
  const large = " ".repeat(2_000_000);
  expect(await post(url, large, JSON_TYPE)).toBe("limit");
  expect(await post(url, new Blob([large]).stream(), JSON_TYPE)).toBe("limit");
  expect(await post(url, "1", JSON_TYPE)).toBe(1);
});

it("refuses a body that a middleware has read", async () => {
  const url = await serve(async (request) => (await text(request)) && readBody(request));
  expect(await post(url, "1", JSON_TYPE)).toBe("misuse");
});

it("reads the response of Node's own client", async () => {
  const [response] = await once(get(await serve(() => [1])), "response");
  expect(await readBody(response, [Number])).toEqual([1]);
});

it("negotiates by the headers of Node's own request", async () => {
  const url = await serve((request) => respond([1], request).text());
  expect(await post(url, "", { accept: "application/kfor" })).toBe("{1}");
});
