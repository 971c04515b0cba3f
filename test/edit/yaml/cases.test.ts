import { Any, edit, field, serializable } from "kfor";
import { yaml } from "kfor/yaml";
import { describe, expect, it } from "vitest";

const edited = (text, change, options = {}) =>
  edit(text, Any, (value) => void change(value), { format: yaml, ...options });
const set = (key, value) => (object) => Object.assign(object, { [key]: value });
const rename = (object, from, to) => {
  object[to] = object[from];
  delete object[from];
};

/** Each case also runs with a byte-order mark and CRLF. */
function cases(title: string, rows: [string, (value) => unknown, string][], options = {}): void {
  describe(title, () => {
    it.each(rows)("%j %#", (before, change, after) => {
      expect(edited(before, change, options)).toBe(after);
      const windows = (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`;
      if (before.includes("\n")) expect(edited(windows(before), change, options)).toBe(windows(after));
    });
  });
}

cases("a scalar keeps its style", [
  ["a:   x   # c\nb: 1\n", set("a", "new"), "a:   new   # c\nb: 1\n"],
  ["a: 'x'\n", set("a", "it's"), "a: 'it''s'\n"],
  ['a: "x"\n', set("a", "y\nz"), 'a: "y\\nz"\n'],
  ["a: x\nb: 'y'\n", set("a", "no"), "a: 'no'\nb: 'y'\n"],
  ["a: # c\nb:", (v) => Object.assign(v, { a: 1, b: 2 }), "a: 1 # c\nb: 2"],
  ["a: 0x1F\nb: True\n", (v) => Object.assign(v, { a: 255, b: false }), "a: 0xFF\nb: False\n"],
  ["a: 2020-01-02\n", set("a", "2021-03-04"), "a: 2021-03-04\n"],
  ["a: &x !!str 1\n", set("a", "b"), "a: &x !!str b\n"],
  ["a: !!str &x 1\n", set("a", 2), "a: &x 2\n"],
  ["a:\n  # c\n  one\n  two\n", set("a", "b"), "a:\n  # c\n  b\n"],
  ["a: x # c\n", set("a", "b\nc\n"), "a: | # c\n  b\n  c\n"],
  ["a: x\n  # c\n", set("a", "b\nc"), 'a: "b\\nc"\n  # c\n'],
  ["a: | # c\n    x\n\nb: 1\n", set("a", "y\n\nz"), "a: |- # c\n    y\n\n    z\n\nb: 1\n"],
  ["a: |2+\n   x\n\nb: 1\n", set("a", " y\n\n\n"), "a: |2+\n   y\n\n\nb: 1\n"],
  ["a: >-\n  one two\n  three\n", set("a", "four five six\nx"), "a: >-\n  four\n  five\n  six\n\n  x\n"],
  ["a: | # c\n  x\nb: 1\n", set("a", 1), "a: 1 # c\nb: 1\n"],
  ["a: {b, c: }\n", (v) => Object.assign(v.a, { b: 1, c: "x,y" }), 'a: {b: 1, c: "x,y" }\n'],
  ["? a\n", set("a", 1), "? a\n: 1\n"],
]);

cases("what is new follows its neighbours", [
  [
    "a:\n    b: 1 # c\nd: 1\n",
    (v) => set("e", { f: [1] })(v.a),
    "a:\n    b: 1 # c\n    e:\n        f:\n            - 1\nd: 1\n",
  ],
  ["a:\n- 1\n", set("b", [{ c: [2] }]), "a:\n- 1\nb:\n- c:\n  - 2\n"],
  ["a:\n  - 'x'\n", (v) => v.a.push("z"), "a:\n  - 'x'\n  - 'z'\n"],
  ["a: 1\n\nb: 2\n", set("c", 3), "a: 1\n\nb: 2\n\nc: 3\n"],
  ["name:    x\nversion: 1\n", set("id", 2), "name:    x\nversion: 1\nid:      2\n"],
  ["-   a: 1\n", (v) => v.push({ a: 2, b: 3 }), "-   a: 1\n-   a: 2\n    b: 3\n"],
  ["- { a: 1 }\n", (v) => v.push({ a: 2 }), "- { a: 1 }\n- { a: 2 }\n"],
  ["a: [ x, z ] # c\n", (v) => v.a.push("w"), "a: [ x, z, w ] # c\n"],
  ["a: [\n  1, # c\n  2,\n]\n", (v) => v.a.push(3), "a: [\n  1, # c\n  2,\n  3,\n]\n"],
  ["[a: 0x1]", (v) => set("b", 2)(v[0]), "[{a: 0x1, b: 2}]"],
  ["a: []\n", (v) => v.a.push(1, 2), "a: [1, 2]\n"],
  ['{"a": "x"}', set("b", { c: "z" }), '{"a": "x", "b": {"c": "z"}}'],
  ["a: 1", set("b", 2), "a: 1\nb: 2"],
  ["a: # c\nb: 1\n", set("a", { x: 1 }), "a: # c\n  x: 1\nb: 1\n"],
  ["- &x 1 # c\n", set(0, { a: 1, b: 2 }), "- &x # c\n  a: 1\n  b: 2\n"],
  ["a:\n  b: 1\n  # c: 2\n", set("d", 3), "a:\n  b: 1\n  # c: 2\nd: 3\n"],
]);

cases("comments go with their entry", [
  ["# file\na: 1\n# b\nb: 2 # two\nc: 3\n", (v) => delete v.b, "# file\na: 1\nc: 3\n"],
  ["# file\na: 1\nb: 2\n", (v) => delete v.a, "# file\nb: 2\n"],
  ["a: 1\n\n# apart\n\nb: 2\nc: 3\n", (v) => delete v.b, "a: 1\n\n# apart\nc: 3\n"],
  ["- a: 1\n  b: 2\n", (v) => delete v[0].a, "- b: 2\n"],
  ["a: # c\n  - 1\nb: 2\n", (v) => v.a.pop(), "a: [] # c\nb: 2\n"],
  ["- a: 1\n", (v) => delete v[0].a, "- {}\n"],
  [
    "l:\n  # one\n  - a: 1 # x\n  # two\n  - a: 2\n",
    (v) => v.l.reverse(),
    "l:\n  # two\n  - a: 2\n  # one\n  - a: 1 # x\n",
  ],
  ["a:\n  - x: 1 # c\n    z: 2\nb: 1\n", (v) => set("c", v.a.pop())(v), "a: []\nb: 1\nc:\n  x: 1 # c\n  z: 2\n"],
  ["a:\n  x: 0x1 # c\nb: 1\n", (v) => set("a", [v.a])(v), "a:\n  - x: 0x1 # c\nb: 1\n"],
  ["# c\n'a': 1 # d\nb: 2\n", (v) => rename(v, "a", "z"), "# c\n'z': 1 # d\nb: 2\n"],
  ["a: {b: 1, c: 2}\n", (v) => rename(v.a, "b", "on"), 'a: {"on": 1, c: 2}\n'],
]);

cases("a foreign tag stays", [
  ["a: !Ref x\nb: 1\n", set("b", 2), "a: !Ref x\nb: 2\n"],
  ["a: !Ref x # c\n", (v) => set("$value", "z")(v.a), "a: !Ref z # c\n"],
  ["a: !Sub |\n  x\n", (v) => set("$value", "z\n")(v.a), "a: !Sub |\n  z\n"],
  ["a: !If [x, z]\n", (v) => v.a.$value.push("w"), "a: !If [x, z, w]\n"],
  ["a: !!python/name:os.system\n", set("b", 1), "a: !!python/name:os.system\nb: 1\n"],
  ["a: !Ref x\n", set("a", "z"), "a: z\n"],
  ["a: !Ref x\n", (v) => Object.assign(v.a, { $value: "z", b: 1 }), "a: !Ref\n  $value: z\n  b: 1\n"],
]);

const ALIAS = "a: &x\n  m: 0644 # c\n  k: 1\nb: *x\n";
const MERGE = "a: &x\n  m: 1\n  k: [1]\nb:\n  <<: *x\n  o: 2\n";

cases("a change through an alias or a merge key is made in that place alone", [
  [ALIAS, (v) => v.b.k++, "a: &x\n  m: 0644 # c\n  k: 1\nb:\n  m: 0644 # c\n  k: 2\n"],
  ["- &x\n  a: 1\n- *x\n", (v) => v[1].a++, "- &x\n  a: 1\n- a: 2\n"],
  [ALIAS, set("b", 1), "a: &x\n  m: 0644 # c\n  k: 1\nb: 1\n"],
  ["a: &x 'p'\nb: [*x, *x]\n", (v) => set(1, "q")(v.b), "a: &x 'p'\nb: [*x, 'q']\n"],
  [MERGE, (v) => v.b.m++, MERGE.replace("  o:", "  m: 2\n  o:")],
  [MERGE, (v) => v.b.k.push(2), MERGE.replace("  o:", "  k: [1, 2]\n  o:")],
  [MERGE, (v) => set("p", 3)(v.b), `${MERGE}  p: 3\n`],
  [MERGE, (v) => rename(v, "a", "z"), MERGE.replace("a:", "z:")],
  ["a: &x {m: 1}\nb: {<<: *x}\n", (v) => v.b.m++, "a: &x {m: 1}\nb: {<<: *x, m: 2}\n"],
  ["a: &x 1\nb: &y [*x]\nc: *y\n", (v) => v.c[0]++, "a: &x 1\nb: &y [*x]\nc: [2]\n"],
  ["a: &x\n  m: 1\nb:\n  <<: *x\n  m: 5\n", (v) => v.a.m++, "a: &x\n  m: 2\nb:\n  <<: *x\n  m: 5\n"],
]);

cases("the same change in every place is made at the anchor", [
  [ALIAS, (v) => [v.a.k++, v.b.k++], ALIAS.replace("k: 1", "k: 2")],
  [MERGE, (v) => [v.a.m++, v.b.m++], MERGE.replace("m: 1", "m: 2")],
  [MERGE, (v) => [delete v.a.m, delete v.b.m], MERGE.replace("  m: 1\n", "")],
]);

it.each([
  [ALIAS, (v) => v.a.k++, 'through the anchor "x", this would also change the value on line 4'],
  [MERGE, (v) => v.a.m++, 'through the anchor "x"'],
  [MERGE, (v) => set("z", 1)(v.a), 'through the anchor "x"'],
  [ALIAS, (v) => delete v.a, 'remove the anchor "x", which line 4 uses'],
  [MERGE, (v) => delete v.b.m, "cannot be removed"],
  [`${MERGE}  m: 5\n`, (v) => delete v.b.m, "would get one from the merge key"],
])("a change that would reach another place is refused %#", (text, change, message) => {
  expect(() => edited(text, change)).toThrow(message);
});

cases(
  "documents",
  [
    ["a: 1\n---\n---\n# c\na: 2\n", (v) => v[1].a++, "a: 1\n---\n---\n# c\na: 3\n"],
    ["a: 1", (v) => v.push({ b: [1] }), "a: 1\n---\nb:\n  - 1\n"],
    ["a: 1\n", (v) => v.unshift(2), "---\n2\n---\na: 1\n"],
    ["# file\n---\na: 1\n---\n# c\na: 2\n", (v) => v.shift(), "# file\n---\n# c\na: 2\n"],
    ["a: 1 # c\n---\na: 2 # d\n", (v) => v.reverse(), "---\na: 2 # d\n---\na: 1 # c\n"],
    ["--- 1\n", set(0, { a: 1 }), "--- \na: 1\n"],
    ["# only\n", (v) => v.push({ a: 1 }), "# only\n---\na: 1\n"],
  ],
  { lines: true },
);

it("gives a text with only comments its first document", () => {
  expect(edit("# only", Any, () => ({ a: [1] }), { format: yaml })).toBe("# only\na:\n  - 1\n");
});

describe("with classes", () => {
  @serializable("Service")
  class Service {
    @field(String) version = "";
    @field(Date, { optional: true }) since?: Date;
    @field(Uint8Array, { optional: true }) key?: Uint8Array;
  }
  const change = (text, action) => edit(text, Service, (service) => void action(service), { format: yaml });

  it("keeps unknown fields, and the tags of declared ones", () => {
    const text = "version: 1.10\nmode: 0644\nsince: 2020-01-02\nkey: !!binary AA==\nref: !Ref x\n";
    const after = change(text, (each) => Object.assign(each, { since: new Date("2021-03-04"), key: Uint8Array.of(1) }));
    expect(after).toBe(text.replace("2020-01-02", "2021-03-04").replace("AA==", "AQ=="));
  });

  it("does not change an unknown field through an alias", () => {
    expect(() => change("version: &v a\nother: *v\n", set("version", "b"))).toThrow('through the anchor "v"');
  });

  it("keeps in place a key that a migration renames", () => {
    @serializable("Job", { version: 2, migrations: { 1: ({ title, ...rest }) => ({ ...rest, name: title }) } })
    class Job {
      @field(String) name = "";
      @field(String) version = "";
    }
    const text = "$version: 1\n# about\ntitle: a # c\nversion: 1.10\nref: !Env {a: 1} # d\n";
    const after = text.replace("$version: 1", "$version: 2").replace("title", "name");
    expect(edit(text, Job, () => {}, { format: yaml })).toBe(after);
  });
});
