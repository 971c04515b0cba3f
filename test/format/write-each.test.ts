import { PassThrough, Readable, Writable } from "node:stream";
import { text as textOf } from "node:stream/consumers";
import { setImmediate as turn } from "node:timers/promises";
import { json, kfor } from "kfor";
import { describe, expect, it } from "vitest";
import { FORMATS } from "../support/formats.js";
import { MyClass } from "../support/my-class.js";

const items = [new MyClass(1), { when: new Date(0) }, [3]];

describe.each(FORMATS)("writeEach in %s", (_, format) => {
  it.each([0, 2])("writes what stringify does, with an indent of %i", async (indent) => {
    for (const values of [items, []]) {
      const node = new PassThrough();
      const web = new TransformStream();
      const texts = Promise.all([textOf(node), new Response(web.readable).text()]);
      await format.writeEach(values, node, { indent });
      await format.writeEach(Readable.from(values), web.writable, { indent });
      expect(await texts).toEqual(Array(2).fill(format.stringify(values, { indent })));
    }
  });
});

describe("writeEach", () => {
  const written = async (format, values, options) => {
    let text = "";
    await format.writeEach(values, { write: (piece) => (text += piece) }, options);
    return text;
  };

  it("writes a record a line, whatever the indent", async () => {
    expect(await written(kfor, [{ a: "x\ny" }, [1], 2], { lines: true, indent: 2 })).toBe('[a:"x\\ny"]\n{1}\n2\n');
  });

  it("declares each item with `type`", async () => {
    for (const type of [BigInt, [BigInt]]) expect(await written(json, [1n], { type })).toBe("[1]");
  });

  it("takes no more items than the destination can hold", async () => {
    let made = 0;
    function* many() {
      while (++made < 100_000) yield "x".repeat(100);
    }
    const stuck = new Writable({ write() {} });
    const controller = new AbortController();
    const writing = json.writeEach(many(), stuck, { signal: controller.signal });
    await turn();
    expect(made).toBeLessThan(1000);
    controller.abort("stop");
    await expect(writing).rejects.toBe("stop");
    expect(stuck.destroyed).toBe(true);
  });

  it("sends an item at once when the next must be waited for", async () => {
    const socket = new PassThrough();
    async function* slow() {
      yield 1;
      await turn();
      expect(socket.read().toString()).toBe("1\n");
    }
    await json.writeEach(slow(), socket, { lines: true });
  });

  it("waits for the destination to end, unless `end` is false", async () => {
    const events = [];
    const stream = new Writable({
      write: (chunk, _, done) => setTimeout(() => done(void events.push(`${chunk}`))),
      final: (done) => setTimeout(() => done(void events.push("end"))),
    });
    await json.writeEach([1], stream, { end: false });
    expect([events, stream.listenerCount("error")]).toEqual([["[1]"], 0]);
    await json.writeEach([2], stream);
    expect(events).toEqual(["[1]", "[2]", "end"]);
  });

  it("hands the destination's error to the caller, and releases the items", async () => {
    const failure = new Error("disk full");
    for (const destination of [
      new Writable({ write: (_, __, done) => done(failure) }),
      new Writable({ write: (_, __, done) => done(), final: (done) => done(failure) }),
      new WritableStream({ write: () => Promise.reject(failure) }),
      { write: () => Promise.reject(failure) },
    ]) {
      const source = Readable.from([1, 2, 3]);
      await expect(json.writeEach(source, destination)).rejects.toBe(failure);
      expect(source.destroyed).toBe(true);
    }
  });

  it("fails if the destination closes early", async () => {
    const stream = new Writable({ write: () => setTimeout(() => stream.destroy()) });
    await expect(json.writeEach([1], stream)).rejects.toMatchObject({ code: "unexpected-end" });
  });

  it("breaks the destination when an item fails, so that the output does not look whole", async () => {
    const stream = new PassThrough();
    await expect(json.writeEach([1, () => {}], stream)).rejects.toMatchObject({ code: "unserializable", path: "[1]" });
    expect([stream.destroyed, stream.writableFinished]).toEqual([true, false]);
  });
});
