import { json } from "kfor";
import { describe, expect, it } from "vitest";
import { type AliasDefinition, type ClassDefinition, Code, type Field, named } from "../../src/generate/model.js";
import { camelCase, pascalCase, singular } from "../../src/generate/names.js";
import { print } from "../../src/generate/printer/index.js";
import { evaluate } from "./modules.js";

const classOf = (name: string, fields: Field[] = [], more = {}): ClassDefinition => ({
  kind: "class",
  name,
  fields,
  ...more,
});
const text = (key: string, more = {}): Field => ({ key, shape: { kind: "string" }, ...more });
const printed = (root, definitions = [], options = {}) =>
  print({ root: named(root), definitions, warnings: [] }, "Generated.", options);

describe("the printer", () => {
  const line = classOf("order-line", [text("sku", { shape: { kind: "string", facets: { maxLength: 3 } } })]);
  const order = classOf("order", [], { doc: "What was bought." });
  order.fields.push(
    { key: "order_lines", shape: { kind: "list", inner: named(line) } },
    { key: "follow_up", shape: named(order), optional: true },
  );

  it("prints what a person would write", () => {
    expect(printed(order, [classOf("Unused")])).toBe(`// Generated.
import { field, serializable } from "kfor";
import { z } from "zod";

@serializable("OrderLine")
export class OrderLine {
  @field(String, { validate: z.string().max(3) }) sku!: string;

  constructor(fields: OrderLine) {
    Object.assign(this, fields);
  }
}

/** What was bought. */
@serializable("Order", { naming: "snake_case" })
export class Order {
  @field([OrderLine]) orderLines!: OrderLine[];
  @field(() => Order, { optional: true }) followUp?: Order;

  constructor(fields: Order) {
    Object.assign(this, fields);
  }
}

export default Order;
`);
  });

  it.each([
    [{}, {}],
    [{}, { legacy: true }],
    [{ define: true }, {}],
  ])("gives classes that work with %j and %j", (options, compiler) => {
    const { default: Order, OrderLine } = evaluate(printed(order, [], options), compiler);
    const document = '{"order_lines":[{"sku":"tea"}],"follow_up":{"order_lines":[]}}';
    const built = new Order({ orderLines: [new OrderLine({ sku: "tea" })], followUp: new Order({ orderLines: [] }) });
    expect(json.stringify(built)).toBe(document);
    expect(json.parse(document, Order)).toEqual(built);
    expect(() => json.parse('{"sku":"milk"}', OrderLine)).toThrow(/3/);
  });

  it("leaves out zod with the rules", () => {
    expect(printed(order, [], { rules: false })).not.toMatch(/zod|validate/);
  });

  it("keeps text from the input as text", () => {
    const evil = '*/ throw 1; /*\n"\u2028throw 2; // @ts-nocheck ` \\';
    const facets = { patterns: [/^[^/\n\u2028]*$/] };
    const fields = [evil, "constructor", "__proto__", "toString", "1st", "a_b", "aB", ""].map((key) =>
      text(key, { doc: evil, notes: [evil], shape: { kind: "string", facets } }),
    );
    const code = printed(classOf(evil, fields, { doc: evil, options: { meta: { description: evil } } }));
    const document = JSON.stringify(Object.fromEntries(fields.map(({ key }, at) => [key, `${at}`])));
    expect(JSON.parse(json.stringify(json.parse(document, evaluate(code).default)))).toEqual(JSON.parse(document));
    expect(code).not.toMatch(/^\s*(?:\/\/|\*).* @ts-/m);
  });

  it("renames what would hide a global, an import or another class", () => {
    const classes = ["Date", "Any", "item", "Item", "Item2"].map((name) => classOf(name));
    const root = classOf(
      "Root",
      classes.map((each) => ({ key: each.name, shape: named(each) })),
    );
    expect(
      Object.keys(evaluate(printed(root, classes)))
        .sort()
        .join(),
    ).toBe("AnyType,DateType,Item,Item2,Item3,Root,default");
  });

  it("puts a base before its subclass, though the base names it", () => {
    const base = classOf("Base");
    const sub = classOf("Sub", [text("note")], { base });
    base.fields.push({ key: "next", shape: named(sub), optional: true });
    const { Base, Sub } = evaluate(printed(base, [sub, base]));
    expect(json.parse('{"next":{"note":"a"}}', Base).next).toEqual(new Sub({ note: "a" }));
  });

  it("prints an alias that holds itself, and a constant", () => {
    const tree: AliasDefinition = { kind: "alias", name: "Tree", shape: { kind: "any" } };
    tree.shape = { kind: "list", inner: named(tree) };
    const key = { kind: "constant", name: "KEY", value: "t" } as const;
    const root = classOf("Root", [
      { key: undefined, name: "tree", shape: named(tree), options: { name: new Code(key) } },
    ]);
    expect(json.parse('{"t":[[],[[]]]}', evaluate(printed(root)).Root).tree).toEqual([[], [[]]]);
  });

  it("prints a chain that is longer than the call stack", () => {
    let last = classOf("Link");
    for (let count = 0; count < 12_000; count++) last = { kind: "alias", name: "Link", shape: named(last) };
    expect(printed(last)).toContain("export default Link12001;");
  });
});

it.each([
  ["user_id", "UserId", "userId"],
  ["IBANCode", "IBANCode", "ibanCode"],
  ["ORDER_LINE", "OrderLine", "orderLine"],
  ["URLs", "URLs", "urls"],
  ["+1", "Plus1", "plus1"],
  ["2fa", "_2fa", "_2fa"],
  ["größe", "Größe", "größe"],
  ["%", "Value", "value"],
])("names %s", (given, asClass, asProperty) => {
  expect([pascalCase(given), camelCase(given)]).toEqual([asClass, asProperty]);
});

it("names one item of a list", () => {
  const names = ["labels", "entries", "boxes", "children", "status", "caches"];
  expect(names.map(singular)).toEqual(["label", "entry", "box", "child", "status item", "cache"]);
});
