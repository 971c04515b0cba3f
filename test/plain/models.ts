import { converter, field, serializable } from "kfor";

/** Like a database's identifier: a class that is not ours. */
export class Id {
  readonly hex: string;

  constructor(hex: string) {
    this.hex = hex;
  }
}

export const IdType = converter({
  type: String,
  is: (value) => value instanceof Id,
  write: (id: Id) => id.hex,
  read: (hex) => new Id(hex),
});

@serializable("Line")
export class Line {
  @field(Number) qty = 0;
}

@serializable("Order")
export class Order {
  @field(IdType, { name: "_id" }) id = new Id("");
  @field(Date) at = new Date(0);
  @field(BigInt) total = 0n;
  @field([Line]) lines: Line[] = [];
}

export const AT = new Date("2026-03-04T12:30:00.000Z");

/** An order as a database driver gives it, and as a client gets it. */
export const ROW = { _id: new Id("a1"), at: AT, total: 5n, lines: [{ qty: 2 }] };
export const SENT = { _id: "a1", at: "2026-03-04T12:30:00.000Z", total: "5", lines: [{ qty: 2 }] };
