import { define, fromPlain, json, kfor, type Migration, mapOf, xml } from "kfor";
import { describe, expect, it, vi } from "vitest";
import { MigrationData } from "../../src/binding/versions/migration-data.js";
import { Nesting } from "../../src/tokens/nesting.js";

function treeClass(step: Migration) {
  class Node {}
  const fields = {
    name: String,
    next: { type: () => Node, optional: true },
    twin: { type: () => Node, optional: true },
    byName: { type: mapOf(String, () => Node), optional: true },
  };
  return define(Node, { name: "Node", fields, version: 2, migrations: { 1: step } } as never);
}

const rename: Migration = ({ title, ...rest }) => ({ ...rest, name: title });

function chain(depth: number, link: (next: object, at: number) => object = (next) => ({ next })): object {
  let node: object = { title: "last" };
  for (let at = 1; at < depth; at++) node = { title: "a", ...link(node, at) };
  return node;
}

/** How many tokens `read` goes through, and how many values are built for migrations or taken from them. */
function workOf(read: () => unknown): number {
  const spies = [
    vi.spyOn(Nesting.prototype as never, "addChild"),
    vi.spyOn(MigrationData.prototype, "valueOf"),
    vi.spyOn(MigrationData.prototype, "treeOf"),
  ];
  read();
  const work = spies.reduce((sum, spy) => sum + spy.mock.calls.length, 0);
  vi.restoreAllMocks();
  return work;
}

describe("a recursive class with a migration", () => {
  const Node = treeClass(rename);
  const inMap = (next: object) => ({ byName: { $type: "js.Map", value: [["k", next]] } });
  const inXml = (depth: number) =>
    `<Node title="a">${'<next title="a">'.repeat(depth)}${"</next>".repeat(depth)}</Node>`;

  it.each<[string, (depth: number) => () => unknown]>([
    ["JSON", (depth) => () => json.parse(JSON.stringify(chain(depth)), Node)],
    ["KFOR", (depth) => kfor.parse.bind(kfor, kfor.stringify(chain(depth)), Node) as never],
    ["XML", (depth) => () => xml.parse(inXml(depth), Node)],
    ["a value in memory", (depth) => () => fromPlain(chain(depth), Node)],
    ["wrapped Maps", (depth) => () => json.parse(JSON.stringify(chain(depth, inMap)), Node)],
    [
      "references",
      (depth) => () =>
        json.parse(JSON.stringify(chain(depth, (next, $id) => ({ $id, next }))), Node, { references: true }),
    ],
  ])("takes work in proportion to its size, from %s", (_, reader) => {
    const [short, long] = [workOf(reader(50)), workOf(reader(200))];
    expect(short).toBeGreaterThan(100);
    expect(long / short).toBeLessThan(4.4);
  });

  it("gives each place its own copy of what a migration shares", () => {
    const Shared = treeClass((data) => {
      const next = data.next as { title: string } | undefined;
      if (next) next.title += "!";
      return { name: data.title, next, twin: data.title === "root" ? next : undefined };
    });
    const plain = { title: "root", next: chain(9) };
    for (const root of [json.parse(JSON.stringify(plain), Shared), fromPlain(plain, Shared)]) {
      expect([root.next.next.name, root.twin.next.name]).toEqual(["a!", "a!"]);
    }
    expect(plain).toEqual({ title: "root", next: chain(9) });
  });

  it("shows a migration all of its data, however deep", () => {
    const seen: unknown[] = [];
    const Cloning = treeClass((data) => rename(seen[seen.push(structuredClone(data)) - 1] as never));
    json.parse(JSON.stringify(chain(12)), Cloning);
    expect(seen[0]).toStrictEqual(chain(12));
  });
});
