import { type } from "arktype";
import { Any, converter, defineFormat, field, json, kfor, serializable, xml } from "kfor";
import * as v from "valibot";
import { describe, expect, expectTypeOf, it } from "vitest";
import { z } from "zod";
import { z as z3 } from "zod3";
import { z as z400 } from "zod400";
import { edit } from "../../src/edit/index.js";
import { thrownBy } from "./cases.js";

const asJson = { format: json, lenient: true };
const REFUSED = { code: expect.stringMatching(/unserializable|validation/) };

describe("schemas", () => {
  const cents = (price: number): number => price * 100;

  it.each([
    ["valibot", v.object({ n: v.number(), price: v.pipe(v.number(), v.transform(cents)) })],
    ["valibot, to another type", v.object({ n: v.number(), price: v.pipe(v.number(), v.transform(String)) })],
    ["arktype", type({ n: "number", price: type("number").pipe(cents) })],
    ["zod 3", z3.object({ n: z3.number(), price: z3.number().transform(cents) })],
    ["zod 4.0.0", z400.object({ n: z400.number(), price: z400.number().transform(cents) })],
    ["zod's transform", z.object({ n: z.number(), price: z.number().transform(cents) })],
    ["zod's overwrite", z.object({ n: z.number(), price: z.number().overwrite(cents) })],
  ])("that transform damage nothing: %s", (_, schema) => {
    const text = '{"n":1, "price":5}';
    expect(edit(text, schema, () => {}, asJson)).toBe(text);
    expect(edit(text, schema, (value) => value.n++, asJson)).toBe('{"n":2, "price":5}');
    expect(thrownBy(() => edit(text, schema, (value) => (value.price = 600), asJson))).toMatchObject(REFUSED);
  });

  it.each([
    ["valibot", v.object({ n: v.number() })],
    ["a union", z.union([z.object({ s: z.string() }), z.object({ n: z.number() })])],
    [
      "an intersection",
      z
        .object({ n: z.number() })
        .and(z.object({}))
        .and(z.object({ o: z.number().default(1) })),
    ],
  ])("keep unknown fields: %s", (_, schema) => {
    expect(edit('{"n":1,"extra":"x"}', schema, (value) => value.n++, asJson)).toBe('{"n":2,"extra":"x"}');
  });

  const TEXT = '[{"n":2,"note":"b"},{"n":1,"note":"a"}]';
  const list = z.array(z.object({ n: z.number() }));
  const sorted = (items) => items.toSorted((a, b) => a.n - b.n);

  it.each([
    ["zod", list],
    ["valibot", v.array(v.object({ n: v.number() }))],
  ])("keep them with records that move and change: %s", (_, schema) => {
    const change = (items) => void items.reverse()[0].n--;
    expect(edit(TEXT, schema, change, asJson)).toBe('[{"n":0,"note":"a"},{"n":2,"note":"b"}]');
  });

  it("keep them with changed copies", () => {
    const change = (items) => items.map((item) => ({ n: item.n + 5 }));
    expect(edit(TEXT, list, change, asJson)).toBe('[{"n":7,"note":"b"},{"n":6,"note":"a"}]');
  });

  it.each([
    ["as it is", (items) => items],
    ["in reverse", (items) => items.toReversed()],
  ])("keep them with their records through a codec that sorts, and writes the list %s", (_, encode) => {
    const codec = z.codec(list, list, { decode: sorted, encode });
    expect(edit(TEXT, codec, () => {}, asJson)).toBe(TEXT);
    const change = (items) => items.every((item) => (item.n += 2));
    expect(edit(TEXT, codec, change, asJson)).toBe('[{"n":4,"note":"b"},{"n":3,"note":"a"}]');
    expect(edit(TEXT, codec, (items) => void items.shift(), asJson)).toBe('[{"n":2,"note":"b"}]');
  });

  it("refuse where nothing tells the records apart", () => {
    const scaled = (items, factor) => items.map(({ n }) => ({ n: n * factor }));
    const schema = v.pipe(
      v.array(v.object({ n: v.number() })),
      v.transform((items) => sorted(scaled(items, 100))),
    );
    expect(thrownBy(() => edit(TEXT, schema, (items) => void items.pop(), asJson))).toMatchObject(REFUSED);
  });
});

describe("classes", () => {
  @serializable("User", { version: 2, migrations: { 1: ({ nick, ...rest }) => ({ ...rest, name: nick }) } })
  class User {
    @field(String) name = "";
  }

  it("write a migrated object afresh, with its unknown fields, and only that", () => {
    const text = '{\n  // old\n  User[nick: "a", x: 1],\n  User[name: /* new */ "b", $version: 2]\n}';
    expect(edit(text, [User], () => {})).toBe(text.replace('nick: "a"', '$version: 2, name: "a"'));
    const own = '<collection>\n  <!-- old -->\n  <User nick="a"/>\n</collection>';
    expect(edit(own, [User], () => {}, { format: xml })).toBe(own.replace('nick="a"', '_version="2" name="a"'));
  });

  it("run beforeWrite once, and take a converter whose text differs each time", () => {
    let salt = 0;
    const Salted = converter({
      type: String,
      read: (text) => text.replace(/:.*/, ""),
      write: (text: string) => `${text}:${++salt}`,
    });
    @serializable("Doc", { beforeWrite: (doc: Doc) => doc.revision++ })
    class Doc {
      @field(Number) revision = 0;
      @field(Salted) secret = "";
    }
    expect(edit('Doc[revision: 1 /* r */, secret: "a:0"]', Doc, (doc) => (doc.secret = "b"))).toMatch(
      /^Doc\[revision: 2 \/\* r \*\/, secret: "b:\d"\]$/,
    );
  });

  it("write the whole of a default that would not read in part", () => {
    @serializable("Size")
    class Size {
      @field(Number) width = 1;
      @field(Number) height = 1;
    }
    @serializable("Page")
    class Page {
      @field(Size, { optional: true }) size = new Size();
    }
    expect(edit("Page[]", Page, (page) => page.size.width++)).toBe("Page[size: Size[width: 2, height: 1]]");
  });

  it("refuse a value that would be read back as another", () => {
    @serializable("Name", { afterRead: (name: Name) => (name.text = name.text.trim()) })
    class Name {
      @field(String) text = "";
    }
    expect(thrownBy(() => edit('Name[text: "a"]', Name, (name) => (name.text = " b")))).toMatchObject({
      code: "unserializable",
      path: "Name.text",
    });
  });

  it("keep the document's ids", () => {
    @serializable("N")
    class Node {
      @field([() => Node], { optional: true }) to?: Node[];
    }
    const text = "{N[$id: 7 /* a */], N[to: {[$ref: 7]}], N[$id: 2]}";
    const change = (edits: (nodes: Node[]) => unknown) =>
      edit(text, [Node], (nodes) => void edits(nodes), { references: true });
    expect(change((nodes) => nodes.unshift(new Node()))).toMatch(
      /^\{N\[\$id: \d+\], N\[\$id: 7 \/\* a \*\/\], N\[to: \{\[\$ref: 7\]\}\], N\[\$id: 2\]\}$/,
    );
    expect(change((nodes) => nodes.shift())).toBe("{N[to: {N[$id: 7 /* a */]}], N[$id: 2]}");
    const linked = kfor.parse(
      change((nodes) => (nodes[2].to = [nodes[1]])),
      [Node],
      { references: true },
    );
    expect(linked[2].to?.[0]).toBe(linked[1]);
  });
});

describe("edit", () => {
  @serializable("S")
  class Settings {
    @field(Number) port = 0;
  }
  const TEXT = "S[port: +80 /* why */, more: 1.10]";

  it("writes afresh when asked, and for a format that it cannot splice", () => {
    expect(edit(TEXT, Settings, () => {}, { rewrite: true })).toBe("S[port: 80, more: 1.10]\n");
    const { splicer: _, ...codec } = kfor.codec;
    const format = defineFormat(codec);
    expect(edit(TEXT, Settings, () => {}, { format })).toBe(TEXT);
    expect(edit(TEXT, Settings, (settings) => settings.port++, { format })).toBe("S[port: 81, more: 1.10]\n");
    expect(edit("<S><!-- why --><port>80</port></S>", Settings, () => {}, { format: xml, rewrite: true })).toBe(
      "<S>\n  <port>80</port>\n</S>\n",
    );
  });

  it("takes unknown fields out, or refuses them, when asked", () => {
    expect(edit(TEXT, Settings, () => {}, { unknownFields: "ignore" })).toBe("S[port: +80 /* why */]");
    expect(thrownBy(() => edit(TEXT, Settings, () => {}, { unknownFields: "error" }))).toMatchObject({
      code: "unknown-field",
    });
  });

  it("waits for a change that is async", async () => {
    const changed = edit("/* n */ 1", Number, async (n) => n + 1);
    expectTypeOf(changed).toEqualTypeOf<Promise<string>>();
    expect(await changed).toBe("/* n */ 2");
  });

  it("refuses misuse, and locates bad input", () => {
    const calls = [
      () => edit(1 as never, Any, () => {}),
      () => edit("1", Any, undefined as never),
      () => edit("1", Any, () => {}, { format: "json" as never }),
      () => edit("1", Any, () => {}, { groups: ["a"] } as never),
    ];
    for (const call of calls) expect(thrownBy(call)).toMatchObject({ code: "misuse" });
    expect(thrownBy(() => edit(Uint8Array.of(34, 10, 255, 34), Any, () => {}))).toMatchObject({
      code: "encoding",
      location: { line: 2 },
    });
  });
});
