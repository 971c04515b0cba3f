import { Any, edit, field, json, kfor, mapOf, recordOf, serializable, xml } from "kfor";
import { yaml } from "kfor/yaml";
import { describe, expect, it } from "vitest";
import { thrownBy } from "./cases.js";

const rename = (object, from: string, to: string): void => {
  object[to] = object[from];
  delete object[from];
};
const edited = (format, text: string, type, change): string =>
  edit(text, type, (value) => void change(value), { format, lenient: true });

describe("a key that the program renames", () => {
  it.each([
    [json, '{\n  // above\n  "old" /* a */ : 1.50, // beside\n  "z": 1\n}'],
    [json, '{"a": 0, "old": {"b": [1, /* in */ 2]}, "z": 1}'],
    [json, '{"old": null /* c */, "z": 1}'],
    [kfor, "A[\n  // above\n  old: 'x', // beside\n  z: 1\n]"],
    [kfor, '["old": B[c: +1], z: 1]'],
    [xml, "<r>\n  <!-- above -->\n  <old k='1' >a &#65;</old ><!-- beside -->\n  <z/>\n</r>"],
    [yaml, "a: 0\n# above\nold: 1.50 # beside\nz: 1\n"],
    [yaml, "old:\n  - 1 # in\nz: 1\n"],
    [xml, "<r old = 'a&#65;' k='1'><z/></r>"],
    [xml, "<r><old/><z>1</z></r>"],
    [xml, "<r><!-- a --><old>1</old><z/><!-- b --><old>2</old><y/></r>"],
    [xml, '<A old="1" b="2" _kinds="old:number"><collection _id="z"/></A>'],
    [xml, '<A>\n  <!-- above -->\n  <B _id="old" c="1"/>\n  <B _id="z"/>\n</A>'],
  ])("stays in place, with its comments: %#", (format, text) => {
    expect(edited(format, text, Any, (value) => rename(value, "old", "fresh"))).toBe(text.replaceAll("old", "fresh"));
  });

  it.each([
    [json, '{"old": {"n": 1} /* c */, "z": 1}', '{"fresh": {"n": "2"} /* c */, "z": 1}'],
    [xml, "<r><!-- c --><old><n>1</n></old><z/></r>", "<r><!-- c --><fresh><n>2</n></fresh><z/></r>"],
    [xml, '<r><!-- c --><old n="1"/><z/></r>', '<r><!-- c --><fresh n="2"/><z/></r>'],
  ])("may change too, if it is an object: %#", (format, before, after) => {
    const change = (value): void => {
      rename(value, "old", "fresh");
      value.fresh.n = "2";
    };
    expect(edited(format, before, Any, change)).toBe(after);
  });

  it("is told from others with an equal value by its name", () => {
    const text = '{"use_tabs": true /* t */, "wrap": true /* w */, "z": 1}';
    const change = (value): void => {
      rename(value, "wrap", "wrapLines");
      rename(value, "use_tabs", "useTabs");
    };
    expect(edited(json, text, Any, change)).toBe('{"useTabs": true /* t */, "wrapLines": true /* w */, "z": 1}');
  });

  it("is not confused with another field that comes as one goes", () => {
    const change = ({ a: _, ...rest }) => ({ ...rest, b: 3 });
    expect(edit("[a: 1 /* of a */, z: 2]", Any, change)).toBe("[z: 2, b: 3]");
  });

  it("gets quotes where it needs them", () => {
    expect(edited(kfor, "[a: 1, z: 2]", Any, (value) => rename(value, "a", "b c"))).toBe('["b c": 1, z: 2]');
  });

  it("follows the order of a Map, with its comments", () => {
    const text = '{\n  // one\n  "a": 1,\n  "z": 2\n}';
    const type = mapOf(String, Number);
    const moved = edited(json, text, type, (map) => map.set("b", 1).delete("a"));
    expect(moved).toBe('{\n  "z": 2,\n  // one\n  "b": 1\n}');
    const inOrder = (map) => new Map([...map].map(([key, value]) => [key === "a" ? "b" : key, value]));
    expect(edit(text, type, inOrder, { format: json, lenient: true })).toBe(text.replace('"a"', '"b"'));
  });

  it("keeps to the order of an XML class that has a namespace", () => {
    @serializable("r", { xml: { namespace: "urn:r" } })
    class Root {
      @field(String, { optional: true }) first?: string;
      @field(String) middle = "";
      @field(String, { optional: true }) last?: string;
    }
    const text = '<r xmlns="urn:r">\n  <!-- c -->\n  <first>1</first>\n  <middle/>\n</r>';
    expect(edited(xml, text, Root, (root) => rename(root, "first", "last"))).toBe(
      '<r xmlns="urn:r">\n  <middle/>\n  <!-- c -->\n  <last>1</last>\n</r>',
    );
  });
});

describe("a migration", () => {
  @serializable("Pool")
  class Pool {
    @field(Number) size = 0;
    @field(Number) idle = 0;
  }
  const upgrade = ({ host, timeout, pool, tag, legacy: _, ...rest }) => ({
    ...rest,
    address: host,
    ...(timeout && { timeoutMs: timeout * 1000 }),
    ...(pool && { workers: { size: pool.max, idle: pool.idle } }),
    ...(tag && { label: tag }),
  });
  @serializable("Server", { version: 2, migrations: { 1: upgrade } })
  class Server {
    @field(Number) port = 0;
    @field(String) address = "";
    @field(Number, { optional: true }) timeoutMs?: number;
    @field(Pool, { optional: true }) workers?: Pool;
    @field([String], { optional: true }) label?: string[];
  }

  const JSONC = `{
  // where
  "host": "a", // beside
  "timeout": 2, // slow
  // gone
  "legacy": true,
  "extra": [1.50, /* mine */ {"b": null}],
  "pool": {
    "max": 8, // cores
    "idle": 1.0
  },
  "port": 8e1 // usual
}`;
  const MIGRATED = JSONC.replace("{", '{\n  "$version": 2,')
    .replace("host", "address")
    .replace('"timeout": 2', '"timeoutMs": 2000')
    .replace('  // gone\n  "legacy": true,\n', "")
    .replace("pool", "workers")
    .replace("max", "size");

  it("changes only what differs, and renames in place", () => {
    expect(edited(json, JSONC, Server, () => {})).toBe(MIGRATED);
  });

  it("takes the program's changes too", () => {
    const change = (server: Server): void => {
      server.address = "b";
      server.timeoutMs = undefined;
    };
    expect(edited(json, JSONC, Server, change)).toBe(MIGRATED.replace('"a"', '"b"').replace(/.*slow\n/, ""));
  });

  it.each([
    [
      yaml,
      "# ours\n$version: 1\nhost: a # where\ntag:\n  - x # x\nport: 0x50\n",
      "# ours\n$version: 2\naddress: a # where\nlabel:\n  - x # x\nport: 0x50\n",
    ],
    [
      kfor,
      'Server[\n  $version: 1, // ours\n  // where\n  host: "a",\n  tag: {"x" /* x */, "y"},\n  port: +80\n]',
      'Server[\n  $version: 2, // ours\n  // where\n  address: "a",\n  label: {"x" /* x */, "y"},\n  port: +80\n]',
    ],
    [
      xml,
      `<Server _version="1" host='a' port="80" _kinds="port:number">\n  <!-- pool -->\n  <Pool _id="pool" max="8" idle="1" _kinds="idle:number max:number"/>\n</Server>`,
      `<Server _version="2" address='a' port="80" _kinds="port:number">\n  <!-- pool -->\n  <Pool _id="workers" size="8" idle="1" _kinds="idle:number size:number"/>\n</Server>`,
    ],
  ])("does so in every format: %#", (format, before, after) => {
    expect(edited(format, before, Server, () => {})).toBe(after);
  });

  it("does so in our own XML, where a person wrote elements", () => {
    const text = `<Server _version="1">
  <!-- where -->
  <host>a</host>
  <!-- tags -->
  <tag>x</tag>
  <tag>y</tag>
  <extra k="1"><!-- mine --><b/></extra>
  <port>80</port>
</Server>`;
    const after = edited(xml, text, Server, () => {});
    expect(after).toBe(text.replace("1", "2").replaceAll("host>", "address>").replaceAll("tag>", "label>"));
  });

  describe.each([
    ["a record", recordOf(Server), (all) => all.one, (all) => delete all.one],
    ["a Map", mapOf(String, Server), (all) => all.get("one"), (all) => all.delete("one")],
  ])("of a value of %s, in our own XML", (_, type, one, remove) => {
    const OLD = '\n  <!-- old -->\n  <Server _id="one" host="a" port="1" _kinds="port:number"/>';
    const text = `<object>${OLD}\n  <Server _id="two" _version="2" address="b" port="2"/>\n</object>`;

    it("can be changed", () => {
      expect(edited(xml, text, type, (all) => (one(all).port = 5))).toBe(
        text.replace('host="a" port="1"', '_version="2" address="a" port="5"'),
      );
    });

    it("can be deleted", () => {
      expect(edited(xml, text, type, remove)).toBe(text.replace(OLD, ""));
    });
  });
});

describe("a String whose text has an element in it", () => {
  @serializable("unit")
  class Unit {
    @field(String) target = "";
  }
  const TEXT = '<unit><target>Hi <x id="NAME"/>, welcome</target></unit>';
  const saying = (target: string): string => edited(xml, TEXT, Unit, (unit) => (unit.target = target));

  it("keeps the element, if the text changes on one side of it", () => {
    expect(saying("Hello & , welcome")).toBe(TEXT.replace("Hi", "Hello &amp;"));
    expect(saying("Hi , welcome back")).toBe(TEXT.replace("welcome", "welcome back"));
  });

  it("is refused otherwise", () => {
    expect(thrownBy(() => saying("Hallo"))).toMatchObject({ code: "unserializable", path: "unit.target" });
  });
});
