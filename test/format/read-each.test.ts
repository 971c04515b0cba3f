import { PassThrough, Readable } from "node:stream";
import { convert, field, json, kfor, serializable, xml } from "kfor";
import { describe, expect, it } from "vitest";
import { chunked, collect, errorOf, FORMATS } from "../support/formats.js";

const calls = { made: 0, read: 0 };

@serializable("Item", { afterRead: () => calls.read++ })
class Item {
  @field(Number) id: number;
  @field([String]) tags: string[];

  constructor(id = 0, tags = ["a", "é"]) {
    this.id = id;
    this.tags = tags;
    calls.made++;
  }
}

const items = [new Item(1), new Item(2), new Item(3)];

async function until(records: AsyncIterable<unknown>) {
  const seen = [];
  try {
    for await (const record of records) seen.push(record);
  } catch (error) {
    return { seen, error };
  }
  return { seen };
}

describe.each(FORMATS)("readEach in %s", (_, format) => {
  const text = format.stringify(items);

  it.each([
    ["a string", () => text],
    ["bytes", () => Buffer.from(text)],
    ["an array of strings", () => [...text]],
    ["a generator", () => chunked(text, 1)],
    ["a Node stream", () => Readable.from(chunked(text, 5))],
    ["a web stream", () => new Blob([text]).stream()],
  ])("reads %s, and builds each record once", async (_, source) => {
    Object.assign(calls, { made: 0, read: 0 });
    expect(await collect(format.readEach(source(), Item))).toStrictEqual(items);
    expect(calls).toEqual({ made: 3, read: 3 });
  });

  it("reads at a path, and builds nothing else", async () => {
    const document = format.stringify({
      before: items,
      data: { skip: { orders: [1] }, orders: items.slice(1) },
      orders: [0],
    });
    calls.made = 0;
    expect(await collect(format.readEach(chunked(document, 2), Item, { path: "data.orders" }))).toStrictEqual(
      items.slice(1),
    );
    expect(calls.made).toBe(2);
  });

  it("takes a path through every item of a collection, or given as names", async () => {
    const document = format.stringify({ "a.b": [{ c: [1, 2] }, { c: [3] }] });
    expect(await collect(format.readEach(document, { path: ["a.b", "c"] }))).toEqual([1, 2, 3]);
  });

  it("yields a root that is no collection", async () => {
    expect(await collect(format.readEach(format.stringify(items[0]), Item))).toStrictEqual([items[0]]);
  });

  it.each([
    ["short", ["a"]],
    ["long", ['"<>'.repeat(300_000)]],
  ])("yields a %s record when its last byte comes, though the source stays open", async (_, tags) => {
    const socket = new PassThrough({ objectMode: true });
    const records = format.readEach(socket, Item);
    const whole = format.stringify([new Item(1, tags)]);
    for (const chunk of chunked(whole.replace(/(<\/collection>|.)$/, ""), 1000)) socket.write(chunk);
    expect((await records.next()).value).toStrictEqual(new Item(1, tags));
    await records.return();
    expect(socket.destroyed).toBe(true);
  });

  it("gives the whole records of input that is cut off, and then an error", async () => {
    const ends = items.map(
      (_, at) => format.stringify(items.slice(0, at + 1)).replace(/(<\/collection>|.)$/, "").length,
    );
    for (let length = 0; length < text.length; length++) {
      const { seen, error } = await until(format.readEach(text.slice(0, length), Item));
      expect(seen).toStrictEqual(items.slice(0, ends.filter((end) => end <= length).length));
      expect(error.code).toBe("unexpected-end");
    }
  });

  it("locates a fault in a record as parse does", async () => {
    const bad = format.stringify([...items, { $type: "Item", tags: Array(50).fill("tag") }], { indent: 2 });
    const { code, path, location } = errorOf(() => format.parse(bad, [Item]));
    expect((await until(format.readEach(chunked(bad, 1), Item))).error).toMatchObject({ code, path, location });
    expect(path).toBe("[3].id");
  });

  it("keeps references from one item of a collection to another", async () => {
    const [first, second] = await collect(
      format.readEach(format.stringify([items[0], items[0]], { references: true }), Item, { references: true }),
    );
    expect(second).toBe(first);
  });
});

describe.each([FORMATS[0], FORMATS[1]])("record streams in %s", (_, format) => {
  const lines = (...values) => values.map((value) => `${format.stringify(value)}\r\n\r\n`).join("");

  it("are roots one after another", async () => {
    expect(await collect(format.readEach(lines(...items), Item))).toStrictEqual(items);
    expect(await collect(format.readEach(lines({}, [1], 2)))).toEqual([{}, [1], 2]);
  });

  it("need `lines` if the first record is a collection", async () => {
    expect(await collect(format.readEach(lines([1], [2]), { lines: true }))).toEqual([[1], [2]]);
    expect(await until(format.readEach(lines([1], [2])))).toMatchObject({
      seen: [1],
      error: { reason: expect.stringContaining("`lines: true`") },
    });
  });

  it("may be empty only with `lines`", async () => {
    expect(await collect(format.readEach("", { lines: true }))).toEqual([]);
    expect((await until(format.readEach(""))).error.code).toBe("unexpected-end");
  });

  it("never split or cut a number", async () => {
    expect(await collect(format.readEach(["1", "2\n3", "4"]))).toEqual([12, 34]);
    expect(await until(format.readEach("01"))).toMatchObject({ seen: [], error: { code: "syntax" } });
    expect(await until(format.readEach(format.stringify([1, 23]).slice(0, -2)))).toMatchObject({
      seen: [1],
      error: { code: "unexpected-end" },
    });
  });

  it("report a path that leads nowhere", async () => {
    expect((await until(format.readEach(lines({ data: [] }), { path: "date" }))).error.code).toBe("path-not-found");
    expect(await until(format.readEach(lines({ data: [] }), { path: "data" }))).toEqual({ seen: [] });
  });
});

it("refuses `lines` for XML", async () => {
  await expect(collect(xml.readEach("<a/>", { lines: true }))).rejects.toMatchObject({ code: "unsupported" });
  expect(errorOf(() => convert("1", { from: kfor, to: xml, lines: "to" })).code).toBe("unsupported");
});

describe("the source", () => {
  it("is released when the loop is left, or the input is bad", async () => {
    const released = [];
    async function* generator(text) {
      try {
        yield* [text, "3]"];
      } finally {
        released.push("generator");
      }
    }
    const web = (text) =>
      new ReadableStream({ start: (controller) => controller.enqueue(text), cancel: () => void released.push("web") });
    for (const source of [generator, web]) {
      for await (const _ of json.readEach(source("[1,2,"))) break;
      await until(json.readEach(source("[?")));
    }
    expect(released).toEqual(["generator", "generator", "web", "web"]);
  });

  it("hands its own error to the caller", async () => {
    const failure = new Error("disk");
    function* failing() {
      yield "[1,";
      throw failure;
    }
    for (const source of [failing(), Readable.from(failing()), Readable.toWeb(Readable.from(failing()))]) {
      expect((await until(json.readEach(source))).error).toBe(failure);
    }
  });

  it("is given up when a signal aborts, even while it is silent", async () => {
    const socket = new PassThrough();
    const never = {
      [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}), return: () => new Promise(() => {}) }),
    };
    for (const source of [socket, new ReadableStream(), never]) {
      const controller = new AbortController();
      const result = until(json.readEach(source, { signal: controller.signal }));
      setTimeout(() => controller.abort("stop"));
      expect((await result).error).toBe("stop");
    }
    expect(socket.destroyed).toBe(true);
  });

  it("is not read past an abort, though more records are at hand", async () => {
    const controller = new AbortController();
    const records = json.readEach("[1,2,3]", { signal: controller.signal });
    await records.next();
    controller.abort("stop");
    await expect(records.next()).rejects.toBe("stop");
  });
});
