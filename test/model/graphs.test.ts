import { Any, converter, define, field, json, mapOf, oneOf, recordOf, serializable, setOf } from "kfor";
import { describe, expect, it } from "vitest";
import { errorOf, FORMATS } from "../support/formats.js";
import { make, roundTrip } from "./round-trip.js";

@serializable("Animal")
class Animal {
  @field(String) name = "";
}
@serializable("Dog", { aliases: ["Hound"] })
class Dog extends Animal {
  @field(Number) tricks = 0;
}
@serializable("Puppy")
class Puppy extends Dog {}
@serializable("Fish", { discriminator: "kind" })
class Fish extends Animal {}
@serializable("Carp")
class Carp extends Fish {}
@serializable("Stone")
class Stone {
  @field(String) name = "";
}

@serializable("shape", { discriminator: "kind" })
abstract class Shape {}
@serializable("circle")
class Circle extends Shape {
  @field(Number) r = 1;
}
@serializable("square")
class Square extends Shape {
  @field(String) readonly kind = "square";
}
@serializable("event", { discriminator: "type" })
class Event {
  @field(oneOf(String, Number)) kind: string | number = "click";
}

@serializable("Node")
class Node {
  @field(() => Node, { optional: true }) next?: Node;
  @field(() => setOf(Node)) set = new Set<Node>();
  @field(() => mapOf(Node, oneOf(Node, String))) map = new Map<Node, Node | string>();
  @field(() => recordOf(Node)) record: Record<string, Node> = {};
  @field(Any) any: unknown = null;
}

describe.each(FORMATS)("polymorphism in %s", (_, format) => {
  const animals = [new Animal(), new Dog(), new Puppy(), new Fish(), new Carp()];

  it("takes a subclass wherever its parent is declared, the root too", () => {
    roundTrip(format, animals, [Animal]);
    roundTrip(format, [new Circle(), new Square()], [Shape], { references: true });
    for (const animal of animals) expect(format.parse(format.stringify(animal), Animal)).toStrictEqual(animal);
  });

  it("takes no other class", () => {
    const text = format.stringify(new Stone(), { classNames: "always" });
    expect(errorOf(() => format.parse(text, Animal, { classes: [Stone] })).code).toBe("class-mismatch");
    expect(errorOf(() => format.parse(format.stringify({ $type: "Animal" }), Dog)).code).toBe("class-mismatch");
    expect(errorOf(() => format.stringify(new Stone(), { type: Animal })).code).toBe("type-mismatch");
    expect(errorOf(() => format.stringify(new (class extends Dog {})(), { type: Animal })).code).toBe("unserializable");
  });

  it("finds a tag anywhere in the object", () => {
    expect(format.parse(format.stringify({ name: "", tricks: 0, $type: "Hound" }), Animal)).toStrictEqual(new Dog());
    expect(format.parse(format.stringify({ r: 1, kind: "circle" }), Shape)).toStrictEqual(new Circle());
    expect(errorOf(() => format.parse(format.stringify({ name: "", $type: "Dog" }), Stone)).code).toBe(
      "class-mismatch",
    );
    expect(errorOf(() => format.parse(format.stringify({ r: 1 }), Shape)).code).toBe("missing-field");
  });

  it("builds listed classes where nothing is declared", () => {
    roundTrip(format, { list: [...animals, new Circle()] }, Any, { classes: [Animal, Shape] });
  });

  it("tells apart classes with different discriminators in a oneOf", () => {
    const values = [new Circle(), new Event(), make(Event, { kind: 5 }), new Dog(), new Carp()];
    roundTrip(format, values, [oneOf(Shape, Event, Animal)]);
  });

  it("takes a parent that is declared after its subclass", () => {
    class Parent {}
    class Child extends Parent {}
    define(Child, { name: "Child" });
    define(Parent, { name: "Parent" });
    roundTrip(format, new Child(), Parent);
  });
});

it("writes a discriminator in place of $type, and refuses a second", () => {
  expect(json.stringify([new Circle(), new Square()])).toBe('[{"kind":"circle","r":1},{"kind":"square"}]');
  expect(errorOf(() => json.parse('{"kind":"circle","r":1,"kind":"square"}', Shape)).code).toBe("duplicate-field");
});

describe.each(FORMATS)("references in %s", (_, format) => {
  const options = { references: true };

  it("names the path and the option in a cycle", () => {
    const node = new Node();
    node.next = make(Node, { next: node });
    const error = errorOf(() => format.stringify(node));
    expect([error.code, error.path]).toEqual(["cycle", "Node.next.next"]);
    expect(error.message).toContain("`references: true`");
  });

  it("keeps identity through every container", () => {
    const [node, other] = [new Node(), new Node()];
    Object.assign(node, { next: node, set: new Set([other]), map: new Map([[other, node]]), any: { other } });
    node.record = other.record = { $id: other };
    const again = format.parse(format.stringify(node, options), Node, options);
    const [second] = [...again.set] as [Node];
    expect(again.next).toBe(again);
    expect(again.map.get(second)).toBe(again);
    expect(again.record).toBe(second.record);
    expect(again.record.$id).toBe(second);
    expect((again.any as { other: Node }).other).toBe(second);
  });

  it("follows a $ref to a record in a oneOf, through a converter too", () => {
    const shared = { a: 1 };
    const [first, second] = roundTrip(format, [shared, shared], [oneOf(recordOf(Number), Node)], options);
    expect(first).toBe(second);
    const boxed = converter({
      type: recordOf(Number),
      write: ([record]: [Record<string, number>]) => record,
      read: (record): [Record<string, number>] => [record],
      is: Array.isArray,
    });
    roundTrip(format, [[shared], [shared], new Node()], [oneOf(boxed, Node)], options);
  });

  it("keeps a field called $id apart from the object's own", () => {
    @serializable("Row")
    class Row {
      @field(Any, { name: "$id" }) id: unknown = null;
    }
    roundTrip(format, [new Row(), make(Row, { id: "x" })], [Row], options);
  });

  it("refuses a $ref to nothing, or to another class", () => {
    const read = (data: unknown) => errorOf(() => format.parse(format.stringify(data), Node, options)).code;
    expect(read({ next: { $ref: 9 } })).toBe("reference");
    expect(read({ any: { $id: 2 }, next: { $ref: 2 } })).toBe("reference");
  });

  it("shares an instance that has `create`, but refuses one inside itself", () => {
    class Box {
      constructor(readonly items: Box[]) {}
    }
    define(Box, { name: "Box", fields: { items: [Box] }, create: ({ items }) => new Box(items) });
    const inner = new Box([]);
    const { items } = roundTrip(format, new Box([inner, inner]), Box, options);
    expect(items[0]).toBe(items[1]);
    inner.items.push(inner);
    expect(errorOf(() => format.stringify(inner, options)).code).toBe("cycle");
  });
});
