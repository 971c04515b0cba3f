// The classes of a program that stored files with a release. Add to them; never change what they declare.
import {
  Any,
  converter,
  dateAs,
  define,
  enumOf,
  field,
  mapOf,
  NumberText,
  nullable,
  type ObjectSerializer,
  type ObjectToken,
  oneOf,
  recordOf,
  serializable,
  setOf,
  tupleOf,
} from "kfor";
import { z } from "zod";

export const make = <T extends object>(type: new () => T, fields: Partial<T> = {}): T =>
  Object.assign(new type(), fields);

export const DAY = new Date("2026-03-04T05:06:07.089Z");

@serializable("Scalars")
export class Scalars {
  @field(String) text = "";
  @field(Number) number = 0;
  @field(Boolean) flag = false;
  @field(BigInt) big = 0n;
  @field(Date) date = new Date(0);
  @field(Uint8Array) bytes: Uint8Array = new Uint8Array();
  @field(String, { optional: true }) note?: string;
  @field(nullable(Number)) rank: number | null = 0;
}

@serializable("Line")
export class Line {
  @field(String) sku = "";
  @field(Number) unitCount = 0;
}

export const line = (sku: string, unitCount = 1): Line => make(Line, { sku, unitCount });

export enum Size {
  Small,
  Large,
}

@serializable("Collections")
export class Collections {
  @field([String]) tags: string[] = [];
  @field([Line]) lines: Line[] = [];
  @field([[Number]]) grid: number[][] = [];
  @field([nullable(String)]) gaps: (string | null)[] = [];
  @field(setOf(Date)) days = new Set<Date>();
  @field(mapOf(String, Line)) byName = new Map<string, Line>();
  @field(mapOf(BigInt, Boolean)) byId = new Map<bigint, boolean>();
  @field(recordOf(Number)) totals: Record<string, number> = {};
  @field(enumOf(Size)) size = Size.Small;
  @field(enumOf(["red", "green"])) colour: "red" | "green" = "red";
}

@serializable("Animal")
export class Animal {
  @field(String) name = "";
}

@serializable("Dog")
export class Dog extends Animal {
  @field(Boolean) barks = false;
}

@serializable("shape", { discriminator: "kind" })
export abstract class Shape {}

@serializable("circle")
export class Circle extends Shape {
  @field(Number) radius = 0;
}

export class Point {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
}

export const PointAsList = converter({
  type: [Number],
  is: (value) => value instanceof Point,
  write: ({ x, y }: Point) => [x, y],
  read: ([x = 0, y = 0]) => new Point(x, y),
});

@serializable("Converted")
export class Converted {
  @field(converter({ type: String, write: (url: URL) => url.href, read: (text) => new URL(text) }))
  link = new URL("about:blank");
  @field(oneOf(PointAsList, "nowhere")) place: Point | "nowhere" = "nowhere";
}

@serializable("Page")
export class Page<T> {
  @field([Any]) items: T[] = [];
}

@serializable("Account", { naming: "kebab-case" })
export class Account {
  @field(String) userName = "";
  @field(String, { name: "e_mail" }) mailAddress = "";
  @field(String, { secret: true }) passPhrase = "";
  @field(Number, { groups: ["admin"], validate: z.number().min(0) }) loginCount = 0;
  @field(String, { groups: ["public"] }) shownAs = "";
}

@serializable("Card", {
  create: ({ holder }: { holder: string }) => new Card(holder),
  beforeWrite: (card) => {
    card.initial = card.holder.slice(0, 1);
  },
  afterRead: (card) => {
    card.wasRead = true;
  },
})
export class Card {
  @field(String) readonly holder: string;
  @field(String) initial = "";
  wasRead = false;

  constructor(holder: string) {
    this.holder = holder;
  }
}

@serializable("Member", { version: 2 })
export class OldContact {
  @field(String) login = "";
  @field(String) mail = "";
  @field(Number) cm = 0;
}

@serializable("Contact", {
  aliases: ["Member"],
  version: 3,
  migrations: { 2: ({ mail, cm, ...rest }) => ({ ...rest, emails: [mail], mm: (cm as number) * 10 }) },
})
export class Contact {
  @field(String, { aliases: ["login"] }) user = "";
  @field([String]) emails: string[] = [];
  @field(Number) mm = 0;
}

@serializable("Open", { unknownFields: "keep" })
export class Open {
  @field(String) known = "";
}

@serializable("Person")
export class Person {
  @field(String) name = "";
  @field(() => Person, { optional: true }) partner?: Person;
  @field(Any, { optional: true }) notes?: unknown;
}

@serializable("Basket", { version: 1 })
export class Basket {
  owner = "";
  lines: Line[] = [];

  serialize(serializer: ObjectSerializer): void {
    serializer.object("Basket").attribute("owner", this.owner).member("lines").value(this.lines, [Line]).endObject();
  }

  deserialize(token: ObjectToken): void {
    this.owner = token.next().read(String);
    this.lines = token.next().read([Line]);
  }
}

export class Tag {
  label = "";
  weight?: number;
}
define(Tag, { name: "Tag", fields: { label: String, weight: { type: Number, optional: true } } });

@serializable("Title")
export class Title {
  @field(String, { xml: { as: "attribute" } }) lang = "";
  @field(String, { xml: { as: "text" } }) words = "";
}

@serializable("feed", { xml: { namespace: "urn:feed" } })
export class Feed {
  @field(Number, { xml: { as: "attribute" } }) edition = 0;
  @field(Title) title = new Title();
  @field(String, { xml: { as: "element" } }) link = "";
  @field(String, { name: "link", xml: { namespace: "urn:other" } }) otherLink = "";
  @field(String, { name: "dc:creator", xml: { namespace: "urn:dc" } }) creator = "";
  @field([Line], { xml: { item: "entry" } }) entries: Line[] = [];
}

export const Shipment = z.object({
  id: z.bigint(),
  sent: z.date(),
  code: z.string(),
  weight: z.number().nullable(),
  fragile: z.boolean().default(false),
  note: z.string().optional(),
  state: z.enum(["open", "closed"]),
  stops: z.array(z.object({ town: z.string() })),
  prices: z.record(z.string(), z.number()),
  seals: z.set(z.number()),
  rates: z.map(z.string(), z.number()),
  via: z.discriminatedUnion("by", [
    z.object({ by: z.literal("air"), flight: z.string() }),
    z.object({ by: z.literal("sea"), due: z.date() }),
  ]),
  size: z.codec(z.string(), z.number(), { decode: Number, encode: String }),
});

export const Either = z.union([z.object({ on: z.date() }), z.object({ count: z.bigint() }), z.string(), z.date()]);

export const Pair = z.tuple([z.date(), z.string()]);

@serializable("Forms")
export class Forms {
  @field(NumberText) exact = "1200000000.00000001";
  @field(dateAs("date")) day = new Date("2026-03-04");
  @field(dateAs("seconds")) seconds = DAY;
  @field(dateAs("milliseconds")) milliseconds = DAY;
  @field(dateAs("rfc822")) mailed = new Date("2026-03-04T05:06:07Z");
  @field(URL) link = new URL("https://example.org/?a=1&b");
  @field(RegExp) pattern = /a\/b/gi;
  @field(Buffer) buffer = Buffer.from([0, 255]);
  @field(Int16Array) samples = Int16Array.of(-1, 2);
  @field(tupleOf(String, Date)) pair: [string, Date] = ["a", DAY];
  @field(mapOf(Number, String, { asObject: true })) byNumber = new Map([[7, "x"]]);
}

@serializable("Room")
export class Room {
  @field(String, { path: ["address", "city"] }) city = "Oslo";
  @field(Line, { flatten: true }) line = line("bed", 2);
  @field(String, { computed: true }) get label(): string {
    return `${this.city}, ${this.line.sku}`;
  }
}

@serializable("Message", { discriminator: "op", content: "data", abstract: true })
export class Message {}

@serializable("Hello", { tag: 10 })
export class Hello extends Message {
  @field(Number) interval = 45;
}

@serializable("OtherMessage", { fallback: true })
export class OtherMessage extends Message {}

@serializable("Move", { tagAsKey: true, abstract: true })
export class Move {}

@serializable("Step")
export class Step extends Move {
  @field(Number) length = 3;
}

@serializable("b")
export class Bold {
  @field(String, { xml: { as: "text" } }) words = "not";
}

@serializable("p")
export class Paragraph {
  @field([Number], { xml: { as: "attribute", list: true } }) box = [1, 2];
  @field([oneOf(String, Bold)], { xml: { as: "children" } }) parts = ["Do ", new Bold(), " open"];
}
