// Describe a model once, save it as KFOR, JSON and XML, load each file again, and convert one. Run: npm start
import { deepStrictEqual } from "node:assert";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { convert, field, json, kfor, serializable } from "kfor";
import { load, save } from "kfor/node";

@serializable("Customer")
class Customer {
  @field(String) name = "";
  @field(String, { optional: true }) email?: string;
}

@serializable("Line")
class Line {
  @field(String) product = "";
  @field(Number) quantity = 1;
  @field(Number) price = 0;
}

@serializable("Order")
class Order {
  @field(BigInt) id = 0n;
  @field(Date) placed = new Date();
  @field(Customer) customer = new Customer();
  @field([Line]) lines: Line[] = [];

  get total(): number {
    return this.lines.reduce((sum, line) => sum + line.quantity * line.price, 0);
  }
}

const order = Object.assign(new Order(), {
  id: 9007199254740993n,
  placed: new Date("2025-03-14T09:30:00Z"),
  customer: Object.assign(new Customer(), { name: "Café Zoë", email: "orders@example.com" }),
  lines: [
    Object.assign(new Line(), { product: "Green tea", quantity: 2, price: 4.5 }),
    Object.assign(new Line(), { product: "Cup & saucer", quantity: 1, price: 12 }),
  ],
});

const folder = await mkdtemp(join(tmpdir(), "kfor-"));
try {
  for (const name of ["order.kfor", "order.json", "order.xml"]) {
    const path = join(folder, name);
    await save(path, order, { indent: 2 });
    console.log(`── ${name} ──\n${(await readFile(path, "utf8")).trimEnd()}`);

    const loaded = await load(path, Order);
    deepStrictEqual(loaded, order);
    console.log(`→ read back equal: ${loaded.constructor.name} ${loaded.id}, total ${loaded.total}\n`);
  }

  console.log("── order.kfor converted to JSON, with no classes at hand ──");
  console.log(convert(await readFile(join(folder, "order.kfor")), { from: kfor, to: json, indent: 2 }));
} finally {
  await rm(folder, { recursive: true });
}
