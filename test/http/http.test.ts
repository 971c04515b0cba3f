import { field, json, kfor, serializable } from "kfor";
import { readBody, respond } from "kfor/http";
import { describe, expect, it } from "vitest";

@serializable("Item")
class Item {
  @field(String) name = "é€";
  @field(BigInt) id = 9007199254740993n;
}

const JSON_TEXT = '{"name":"é€","id":9007199254740993}';
const KFOR_TEXT = 'Item[name:"é€",id:9007199254740993]';
const XML_TEXT = '<Item name="é€" id="9007199254740993"/>';

// These requests are only objects: none is sent.
function post(body: RequestInit["body"], type?: string, more: Record<string, string> = {}): Request {
  const headers = type === undefined ? more : { "content-type": type, ...more };
  return new Request("http://127.0.0.1/", { method: "POST", body, headers, duplex: "half" });
}
const accepting = (accept?: string) =>
  new Request("http://127.0.0.1/", { headers: accept === undefined ? {} : { accept } });
const windows1252 = (text: string): Buffer => Buffer.from(text.replace("€", "\x80"), "latin1");

function endless() {
  const state = { pulled: 0, isCancelled: false };
  const pull = (controller: ReadableStreamDefaultController) => {
    state.pulled++;
    controller.enqueue(new Uint8Array(1000).fill(32));
  };
  const cancel = () => void Object.assign(state, { isCancelled: true });
  return { state, stream: new ReadableStream({ pull, cancel }, { highWaterMark: 0 }) };
}

describe("readBody", () => {
  it.each([
    ["application/json", JSON_TEXT],
    ['Application/JSON ; a="x;y,z"; Charset="UTF-8"', JSON_TEXT],
    ["application/vnd.api+json", JSON_TEXT],
    ["application/json, application/json", JSON_TEXT],
    ["application/kfor", KFOR_TEXT],
    ["text/xml", XML_TEXT],
    ["application/atom+xml", XML_TEXT],
    ["application/json; charset=windows-1252", windows1252(JSON_TEXT)],
    ["application/json; charset=ISO-8859-1", JSON_TEXT],
    ["application/problem+json; charset=us-ascii", JSON_TEXT],
    ["application/json; charset=utf-16", JSON_TEXT],
    ["application/json; charset=utf-16", Buffer.from(`\ufeff${JSON_TEXT}`, "utf16le").swap16()],
    ["application/xml", windows1252(`<?xml version="1.0" encoding="windows-1252"?>${XML_TEXT}`)],
    ["application/xml; charset=utf-8", `<?xml version="1.0" encoding="windows-1252"?>${XML_TEXT}`],
  ])("reads %s from a Request and a Response", async (type, body) => {
    expect(await readBody(post(body, type), Item)).toStrictEqual(new Item());
    expect(await readBody(new Response(body, { headers: { "content-type": type } }), Item)).toStrictEqual(new Item());
  });

  it.each([
    [undefined, {}, "found none"],
    ["text/plain", {}, '"text/plain"'],
    ["application/jsonl", {}, "application/json, application/kfor"],
    ["application/json, text/xml", {}, "Content-Type"],
    ["application/json; charset=klingon", {}, "charset"],
    ["application/json", { "content-encoding": "gzip" }, "Content-Encoding"],
  ])("refuses %s %j", async (type, headers, words) => {
    const reading = readBody(post(Buffer.from("1"), type, headers));
    await expect(reading).rejects.toMatchObject({ code: "media-type", message: expect.stringContaining(words) });
  });

  it("lets valid UTF-8 win in JSON alone, however it is cut, and not over the option", async () => {
    const latin1 = "application/json; charset=ISO-8859-1";
    const bytes = [...Buffer.from('"é"')].map((byte) => Uint8Array.of(byte));
    expect(await readBody(post(ReadableStream.from(bytes), latin1))).toBe("é");
    expect(await readBody(post('"é"', latin1), { encoding: "latin1" })).toBe("Ã©");
    expect(await readBody(post("<a>é</a>", "text/xml; charset=ISO-8859-1"), String)).toBe("Ã©");
  });

  it.each([
    ["utf-16le", Buffer.from('"a"', "utf16le"), "a"],
    ["iso-2022-jp", Buffer.from('"\x1b$B$"\x1b(B"'), "あ"],
  ])("does not take JSON in %s for UTF-8", async (charset, body, value) => {
    expect(await readBody(post(body, `application/json; charset=${charset}`))).toBe(value);
  });

  it("takes options, with a type or in its place", async () => {
    expect(await readBody(post("[1,]", "application/json"), { lenient: true })).toEqual([1]);
    expect(await readBody(post(KFOR_TEXT, "text/plain"), Item, { format: kfor })).toStrictEqual(new Item());
  });

  it("reads a Response that fetch has unpacked", async () => {
    const headers = { "content-type": "application/json", "content-encoding": "gzip" };
    expect(await readBody(new Response("1", { headers }))).toBe(1);
  });

  it("locates bad input, and refuses none at all", async () => {
    const reading = readBody(post('{"name":1}', "application/json"), Item);
    await expect(reading).rejects.toMatchObject({ path: "Item.name", location: { line: 1, column: 9 } });
    await expect(readBody(post(null, "application/json"))).rejects.toMatchObject({ code: "unexpected-end" });
  });

  it("allows 1 MiB and no more, unless told", async () => {
    const body = (size: number) => post("1".padEnd(size), "application/json");
    expect(await readBody(body(2 ** 20))).toBe(1);
    await expect(readBody(body(2 ** 20 + 1))).rejects.toMatchObject({
      code: "limit",
      message: expect.stringContaining("`maxBytes`"),
    });
    expect(await readBody(body(2 ** 21), { maxBytes: Number.POSITIVE_INFINITY })).toBe(1);
  });

  it.each([
    [{}, 3],
    [{ "content-length": "10" }, 3],
    [{ "content-length": "2501" }, 0],
  ])("stops an endless body with headers %j after %i chunks", async (headers, pulled) => {
    const { state, stream } = endless();
    const reading = readBody(post(stream, "application/json", headers), { maxBytes: 2500 });
    await expect(reading).rejects.toMatchObject({ code: "limit" });
    expect(state).toEqual({ pulled, isCancelled: true });
  });

  it("refuses a clone that is too large without waiting for its twin", async () => {
    const clone = new Response(endless().stream).clone();
    await expect(readBody(clone, { maxBytes: 10, format: json })).rejects.toMatchObject({ code: "limit" });
  });

  it("passes on an abort, and an error of the stream", async () => {
    const reason = new Error("gone");
    const controller = new AbortController();
    const stalled = readBody(post(new ReadableStream(), "application/json"), { signal: controller.signal });
    controller.abort(reason);
    await expect(stalled).rejects.toBe(reason);
    const broken = new ReadableStream({ pull: (source) => source.error(reason) });
    await expect(readBody(post(broken, "application/json"))).rejects.toBe(reason);
  });

  it("refuses misuse", async () => {
    const used = post("1", "application/json");
    await readBody(used);
    await expect(readBody(used)).rejects.toMatchObject({ code: "misuse" });
    await expect(readBody({ headers: {} } as Request)).rejects.toMatchObject({ code: "misuse" });
    await expect(readBody(post("1"), { maxBytes: "1mb" as never })).rejects.toMatchObject({ code: "misuse" });
  });
});

describe("respond", () => {
  it.each([
    [undefined, "application/json", JSON_TEXT],
    ["", "application/json", JSON_TEXT],
    ["*/*", "application/json", JSON_TEXT],
    ["application/*", "application/json", JSON_TEXT],
    ["text/*", "text/xml", XML_TEXT],
    ["Application/KFOR; charset=utf-8", "application/kfor", KFOR_TEXT],
    ["application/xml, application/json", "application/xml", XML_TEXT],
    ["*/*, application/xml", "application/xml", XML_TEXT],
    ["application/xml;q=0.5, application/kfor; Q=0.6", "application/kfor", KFOR_TEXT],
    ["application/json;q=0, */*", "application/kfor", KFOR_TEXT],
    ["application/*;q=0.1, */*;q=0.2", "text/xml", XML_TEXT],
    ['text/html;a="b,application/xml,c", */*;q=.2', "application/json", JSON_TEXT],
    ["application/json;version=2;q=0.1, application/xml;q=0.5, application/json", "application/json", JSON_TEXT],
    ["application/json;version=2;q=0, */*", "application/json", JSON_TEXT],
    ["application/json;version=2, application/json;q=0.1, text/xml;q=0.5", "text/xml", XML_TEXT],
    ["application/json;version=2", "application/json", JSON_TEXT],
    ["application/json;charset=UTF-8;q=0, */*", "application/kfor", KFOR_TEXT],
    ["application/problem+json, application/xml;q=0.9, application/json;q=0.8", "application/json", JSON_TEXT],
    ["application/*+json", "application/json", JSON_TEXT],
    ["application/vnd.shop+xml", "application/vnd.shop+xml", XML_TEXT],
    ["application/xhtml+xml, image/svg+xml, */*;q=0.8", "application/json", JSON_TEXT],
    ["text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", "application/xml", XML_TEXT],
  ])("answers Accept: %s with %s", async (accept, type, text) => {
    const response = respond(new Item(), accepting(accept));
    expect(Object.fromEntries(response.headers)).toEqual({ "content-type": `${type}; charset=utf-8`, vary: "Accept" });
    expect([response.status, await response.text()]).toEqual([200, text]);
  });

  it("answers a type that is built on JSON under its own name, with no parameter", async () => {
    const response = respond(new Item(), accepting("application/vnd.api+json, application/xml;q=0.5"));
    expect([response.headers.get("content-type"), await response.text()]).toEqual([
      "application/vnd.api+json",
      JSON_TEXT,
    ]);
  });

  it.each([201, 303, 404, 500])("keeps the status %i and its headers where no format is accepted", async (status) => {
    const response = respond(new Item(), accepting("text/html"), { status, headers: { location: "/5" } });
    expect([response.status, await response.text()]).toEqual([status, JSON_TEXT]);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      location: "/5",
      "content-type": "application/json; charset=utf-8",
    });
  });

  it.each([
    "text/html",
    "*/*;q=0",
    "application/json;q=0.0",
    "nonsense",
    "application/a+zip",
    "application/a+json;q=0",
  ])("answers %s with 406", async (accept) => {
    const headers = { etag: '"1"', location: "/5", "content-length": "1", "access-control-allow-origin": "*" };
    const response = respond(1, accepting(accept), { headers });
    expect(response.status).toBe(406);
    expect([...response.headers.keys()]).toEqual(["access-control-allow-origin", "content-type", "vary"]);
    expect(await response.text()).toContain("application/json, application/kfor, application/xml");
  });

  it("takes a status, headers and the options for writing", async () => {
    const response = respond([5n], accepting(), {
      status: 201,
      headers: { location: "/5" },
      type: [BigInt],
      indent: 1,
    });
    expect([response.status, response.headers.get("location"), await response.text()]).toEqual([201, "/5", "[\n 5\n]"]);
  });

  it.each([
    ["Accept-Encoding", "Accept-Encoding, Accept"],
    ["Origin, accept", "Origin, accept"],
    ["*", "*"],
  ])("turns Vary: %s into %s", (vary, expected) => {
    expect(respond(1, accepting(), { headers: { vary } }).headers.get("vary")).toBe(expected);
  });

  it("sends plain JSON when asked, and the other formats as before", async () => {
    const value = { data: [new Item()], at: new Date(0) };
    expect(await respond(value, accepting(), { plain: true }).text()).toBe(
      '{"data":[{"name":"é€","id":"9007199254740993"}],"at":"1970-01-01T00:00:00.000Z"}',
    );
    expect(await respond(value, accepting("application/kfor"), { plain: true }).text()).toBe(kfor.stringify(value));
  });

  it.each([204, 205, 304])("sends no body with %i", (status) => {
    expect(respond(undefined, accepting("text/html"), { status })).toMatchObject({ status, body: null });
  });
});
