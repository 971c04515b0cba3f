import { Any, converter, define, json, kfor, mapOf, nullable, oneOf, recordOf, setOf } from "kfor";
import { describe, expect, it } from "vitest";
import { errorOf, FORMATS } from "../support/formats.js";

const references = true;
const SIZE = 1200;

/** Checks, without recursion, that two graphs have the same classes, values and sharing. */
function expectSameGraph(actual: unknown, expected: unknown): void {
  const partners = new Map([[expected, actual]]);
  const childrenOf = (value: object) =>
    value instanceof Map || value instanceof Set
      ? [...value.values()]
      : Object.values(value).filter((each) => each !== undefined);
  for (const [wanted, found] of partners as Map<object, object>) {
    if (Object.getPrototypeOf(found) !== Object.getPrototypeOf(wanted)) expect.fail("another class");
    const [ours, theirs] = [childrenOf(wanted), childrenOf(found)];
    if (ours.length !== theirs.length) expect.fail("other fields");
    ours.forEach((child, index) => {
      if (Object(child) === child && !partners.has(child)) partners.set(child, theirs[index]);
      else if ((partners.get(child) ?? child) !== theirs[index]) expect.fail("another value");
    });
  }
  expect(new Set(partners.values()).size).toBe(partners.size);
}

function chain<T>(link: (next: T | undefined, index: number) => T, size = SIZE): T {
  let head: T | undefined;
  for (let index = 0; index < size; index++) head = link(head, index);
  return head as T;
}

function crowd<T>(make: (index: number) => T, befriend: (person: T, friends: T[]) => void): T[] {
  let seed = 1;
  const people = Array.from({ length: SIZE }, (_, index) => make(index));
  const anyone = () => {
    seed = (seed * 48271) % 2147483647;
    return people[seed % SIZE] as T;
  };
  for (const person of people) befriend(person, [anyone(), anyone(), anyone()]);
  return people;
}

class Node {
  constructor(
    public id = 0,
    public next?: unknown,
  ) {}
}

/** A class like Node, whose `next` has the type that `typeOf` makes of the class. */
function nodeClass(typeOf: (self: () => unknown) => unknown = (self) => self, options: object = {}) {
  class Link extends Node {}
  const fields = { id: Number, next: { type: typeOf(() => Link), optional: true } };
  return define(Link, { name: "Link", fields, ...options } as never);
}

class Cell extends Node {
  serialize(out) {
    out
      .object("Cell")
      .attribute("id", this.id)
      .member("next")
      .value(this.next ?? null, nullable(Cell))
      .endObject();
  }
  deserialize(token) {
    this.id = token.next().read(Number);
    this.next = token.next().read(nullable(Cell)) ?? undefined;
  }
}

const Plain = nodeClass();
const Made = nodeClass(undefined, { create: ({ id, next }) => new Made(id, next) });
const Tagged = nodeClass((self) => oneOf(String, self as never), { discriminator: "kind", version: 1 });
const Person = nodeClass((self) => [self]);
const Boss = define(class extends Person {}, { name: "Boss" });
const Member = nodeClass((self) => setOf(self as never));
const Keyed = nodeClass((self) => mapOf(String, self as never));
const Listed = nodeClass((self) => recordOf(self as never));
const Loose = nodeClass(() => Any);
const Tree = recordOf(() => Tree);

const GRAPHS: [string, unknown, () => unknown][] = [
  ["a chain", Plain, () => chain((next, id) => new Plain(id, next))],
  ["a chain made by create", Made, () => chain((next, id) => new Made(id, next))],
  ["a chain through a union", Tagged, () => chain((next, id) => new Tagged(id, next ?? "end"))],
  ["a chain that writes itself", Cell, () => chain((next, id) => new Cell(id, next))],
  ["a chain of records", Tree, () => chain((next) => (next ? { next } : {}))],
  ["a chain of plain objects", Any, () => chain((next, id) => ({ id, next: next ?? null }))],
  ["a chain through Any", Loose, () => chain((next, id) => (id % 2 ? new Loose(id, next) : { next: next ?? null }))],
  [
    "friends of two classes",
    [Person],
    () =>
      crowd(
        (id) => new (id % 3 ? Person : Boss)(id),
        (one, friends) => Object.assign(one, { next: friends }),
      ),
  ],
  [
    "friends in Sets",
    [Member],
    () =>
      crowd(
        (id) => new Member(id),
        (one, friends) => Object.assign(one, { next: new Set(friends) }),
      ),
  ],
  [
    "friends in Maps",
    [Keyed],
    () =>
      crowd(
        (id) => new Keyed(id),
        (one, friends) => Object.assign(one, { next: new Map(Object.entries(friends)) }),
      ),
  ],
  [
    "friends in records",
    [Listed],
    () =>
      crowd(
        (id) => new Listed(id),
        (one, friends) => Object.assign(one, { next: { ...friends } }),
      ),
  ],
  [
    "plain friends",
    Any,
    () =>
      crowd(
        (id) => ({ id }),
        (one, friends) => Object.assign(one, { friends }),
      ),
  ],
];

describe.each(FORMATS)("a graph deeper than the limit, in %s", (_, format) => {
  it.each(GRAPHS)("comes back as %s", (_name, type, make) => {
    const graph = make();
    const text = format.stringify(graph, { type: type as never, references });
    expectSameGraph(format.parse(text, type as never, { references, classes: type === Loose ? [Loose] : [] }), graph);
  });
});

describe("a flat graph", () => {
  it("is not used for one that is shallow", () => {
    expect(
      json.stringify(
        chain((next, id) => new Plain(id, next), 280),
        { references },
      ),
    ).not.toContain("$ref");
  });

  it("runs each hook once, those of an object's parts first", () => {
    const calls = { writes: 0, wrong: 0 };
    const Counted = nodeClass(undefined, {
      beforeWrite: () => calls.writes++,
      afterRead(link) {
        link.length = (link.next?.length ?? 0) + 1;
        if (link.length !== link.id + 1) calls.wrong++;
      },
    });
    const text = kfor.stringify(
      chain((next, id) => new Counted(id, next)),
      { references },
    );
    expect(kfor.parse(text, Counted, { references })).toHaveProperty("length", SIZE);
    expect(calls).toEqual({ writes: SIZE, wrong: 0 });
  });

  it("is migrated", () => {
    const text = json.stringify(
      chain((next, id) => new Plain(id, next)),
      { references },
    );
    const Later = nodeClass(undefined, { version: 2, migrations: { 1: (data) => ({ ...data, id: data.id * 2 }) } });
    expectSameGraph(
      json.parse(text, Later, { references }),
      chain((next, id) => new Later(id * 2, next)),
    );
  });

  it("refuses a cycle that create could not build, and one through a converter", () => {
    const links = Array.from({ length: SIZE }, (_, id) => new Made(id));
    for (const link of links) link.next = links[link.id + 1] ?? links[700];
    expect(errorOf(() => json.stringify(links[0], { references })).code).toBe("cycle");
    const Boxed = nodeClass(() =>
      converter({ type: () => Boxed, write: (box) => new Boxed(0, box), read: (link) => link }),
    );
    expect(errorOf(() => json.stringify(new Boxed(0, {}), { references })).code).toBe("limit");
  });

  it("asks for the option references", () => {
    const text = json.stringify(
      chain((next, id) => new Plain(id, next)),
      { references },
    );
    expect(errorOf(() => json.parse(text, Plain)).code).toBe("reference");
  });

  it.each([
    ["a $ref to nothing", '{"$ref":[{"$type":"Link","$id":1,"id":1,"next":{"$type":"Link","$ref":9}}]}', "reference"],
    ["a $ref before its $id, outside it", '{"$id":1,"id":1,"next":{"$type":"Link","$ref":9}}', "reference"],
    ["a last object of another class", '{"$ref":[{"$type":"Made","$id":1,"id":1}]}', "reference"],
    ["no objects", '{"$ref":[]}', "type-mismatch"],
    ["another field", '{"$ref":[{"$type":"Link","$id":1,"id":1}],"id":2}', "reference"],
  ])("refuses %s", (_name, text, code) => {
    expect(errorOf(() => json.parse(text, Plain, { references })).code).toBe(code);
  });
});
