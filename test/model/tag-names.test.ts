import { edit, field, fromPlain, json, kfor, oneOf, serializable, toPlain, xml } from "kfor";
import { expect, it } from "vitest";
import { errorOf } from "../support/formats.js";

@serializable("Shape", { discriminator: "kind", abstract: true })
class Shape {}

@serializable("Circle", { tag: "circle", aliases: ["round"] })
class Circle extends Shape {
  @field(Number, { optional: true }) r = 1;
}

@serializable("Square", { tag: "square", aliases: ["box"] })
class Square extends Shape {
  @field(String) kind = "square";
}

it.each(["shape", "Shape"])("reads a root <%s> that names an abstract class by its discriminator", (tag) => {
  for (const type of [Shape, Circle, oneOf(Circle, Square)]) {
    expect(xml.parse(`<${tag} kind="circle"/>`, type)).toStrictEqual(new Circle());
  }
  expect(errorOf(() => xml.parse(`<${tag}/>`, Shape)).code).toBe("missing-field");
  expect(errorOf(() => xml.parse('<order kind="circle"/>', Shape)).code).toBe("class-mismatch");
});

it("writes an alias that a declared discriminator holds, but not the tag of another class", () => {
  expect(json.stringify(json.parse('{"kind":"box"}', Shape))).toBe('{"kind":"box"}');
  expect(errorOf(() => json.stringify(Object.assign(new Square(), { kind: "round" }))).code).toBe("class-mismatch");
});

it.each(["circle", "round", "square", "box"])("writes back the tag %s that it read", (kind) => {
  const shape = json.parse(JSON.stringify({ kind }), Shape);
  expect(JSON.parse(json.stringify(shape, { type: Shape })).kind).toBe(kind);
  for (const format of [kfor, xml]) {
    expect(toPlain(format.parse(format.stringify(shape), Shape))).toMatchObject({ kind });
  }
  expect(toPlain(fromPlain({ kind }, Shape))).toMatchObject({ kind });
});

it("leaves an alias alone in an edit", () => {
  const grow = (circle: Circle): void => {
    circle.r = 2;
  };
  expect(edit('{"kind":"round","r":1}', Circle, grow, { format: json })).toBe('{"kind":"round","r":2}');
});
