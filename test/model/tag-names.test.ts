import { field, json, oneOf, serializable, xml } from "kfor";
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
