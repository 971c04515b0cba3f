import { runInNewContext } from "node:vm";
import fc from "fast-check";
import {
  converter,
  dateAs,
  field,
  json,
  kfor,
  mapOf,
  NumberText,
  type ObjectSerializer,
  serializable,
  setOf,
  tupleOf,
  xml,
} from "kfor";
import { type DumpOptions, dump } from "kfor/log";
import { observable } from "mobx";
import { Temporal } from "temporal-polyfill";
import { describe, expect, test } from "vitest";
import { FORMATS } from "../support/formats.js";

@serializable("Customer")
class Customer {
  @field(String) name = "Mira";
}

@serializable("Order", { naming: "snake_case", version: 2 })
class Order {
  @field(Number) orderId = 7;
  @field(Customer) customer = new Customer();
  @field(Date) placed = new Date(0);
  @field(mapOf(String, BigInt)) totals = new Map([["net", 5n]]);
  @field(setOf(String)) tags = new Set(["new"]);
  @field(String, { optional: true }) note?: string;
  @field(converter({ type: String, write: (url: URL) => url.href, read: (text) => new URL(text) }))
  shop = new URL("https://example.com/");
  cache = "not declared";
}

class Point {
  x = 1;
}

/** An instance whose `serialize` is `write`. */
function writing(write: (serializer: ObjectSerializer) => unknown): object {
  class Own {
    serialize(serializer: ObjectSerializer): unknown {
      return write(serializer);
    }
  }
  return new Own();
}

function fail(): never {
  throw new RangeError("no");
}

function revoked(target: object): object {
  const { proxy, revoke } = Proxy.revocable(target, {});
  revoke();
  return proxy;
}

const cyclic = { list: [] as unknown[] };
cyclic.list.push(cyclic);
const shared = new Point();
const THROWN = 'js.Thrown[error: "RangeError: no"]';

// biome-ignore format: a case a line
const CASES: [string, unknown, string, DumpOptions?][] = [
  ["scalars", [1.5, -0, Number.NaN, "a\n", true, null], '{1.5, -0, nan, "a\\n", true, null}'],
  ["undefined", { a: undefined }, "[a: js.Undefined[]]"],
  ["bigints", [5n, 2n ** 64n, 10n ** 2000n], "{js.BigInt[value: 5], 18446744073709551616, js.HugeInteger[]}"],
  ["functions and symbols", [fail, Symbol("id")], '{js.Function[name: "fail"], js.Symbol[description: "id"]}'],
  ["an undecorated class", new Point(), "Point[x: 1]"],
  ["no prototype", Object.assign(Object.create(null), { a: 1 }), "[a: 1]"],
  ["a cycle", cyclic, "[list: {js.Cycle[up: 2]}]"],
  ["a shared object", [shared, shared], "{Point[x: 1], Point[x: 1]}"],
  ["Map and Set", new Map([[1, new Set(["a"])]]), 'js.Map[value: {{1, js.Set[value: {"a"}]}}]'],
  ["a subclass of Map", new (class Cache extends Map { hits = 2 })(), "Cache[contents: js.Map[value: {}], hits: 2]"],
  ["a class that is only called Map", runInNewContext("new (class Map { a = 1 })()"), "Map[a: 1]"],
  ["another realm's", runInNewContext("({ a: new Set([1]), b: /x/ })"), '[a: js.Set[value: {1}], b: RegExp[value: "/x/"]]'],
  ["dates", [new Date(0), new Date(Number.NaN)], '{js.Date[value: "1970-01-01T00:00:00.000Z"], js.InvalidDate[]}'],
  ["bytes", Buffer.from("hi"), 'js.Bytes[value: "aGk="]'],
  ["many bytes", new Uint8Array(9999), "Uint8Array[length: 9999, items: {0, js.More[count: 9998]}]", { items: 1 }],
  ["a typed array", new Float32Array([1.5]), "Float32Array[length: 1, items: {1.5}]"],
  ["opaque objects", [new ArrayBuffer(3), new WeakMap(), Promise.resolve()], "{ArrayBuffer[byteLength: 3], WeakMap[], Promise[]}"],
  ["a boxed string", Object("abc"), 'String[value: "abc"]'],
  ["a URL", new URL("https://u:pw@example.com/?key=1"), 'URL[href: "https://u:***@example.com/?key=***"]', { redact: ["key"] }],
  ["headers", new Headers({ Cookie: "a", Accept: "b" }), 'Headers[accept: "b", cookie: "***"]', { redact: ["Cookie"] }],
  ["a getter that throws", { get a() { return fail(); }, b: 1 }, `[a: ${THROWN}, b: 1]`],
  ["a proxy that throws", [new Proxy({}, { ownKeys: fail }), 1], `{${THROWN}, 1}`],
  ["a $type", [{ $type: "A", b: 1 }, { b: 1, $type: "A" }], '{A[b: 1], [b: 1, $$type: "A"]}'],
  ["a false wrapper", { $type: "js.Date", value: 1 }, "$js.Date[value: 1]"],
  ["what drives a terminal", "\x1b\x9b\u2028\u202e", '"\\u001b\\u009b\\u2028\\u202e"'],
  ["too many items", [1, 2, 3], "{1, js.More[count: 2]}", { items: 1 }],
  ["too many fields", { a: 1, b: 2, c: 3 }, "[a: 1, $more: 2]", { items: 1 }],
  ["too many entries", new Map([[1, 2], [3, 4]]), "js.Map[value: {{1, 2}, {js.More[count: 1], null}}]", { items: 1 }],
  ["too deep", { a: new Point(), b: [1], c: [] }, "[a: Point[$more: 1], b: {js.More[count: 1]}, c: {}]", { depth: 1 }],
  ["too long", "ab😀cd", '"ab… (4 more)"', { stringLength: 3 }],
  ["too much in all", [[1, 2], [3]], "{{1, js.More[count: 1]}, js.More[count: 1]}", { total: 3 }],
  ["keys that are cut alike", new Set(["ab", "ac"]), 'js.Set[value: {js.String[value: "a… (1 more)"], js.String[value: "a… (1 more)"]}]', { stringLength: 1 }],
  ["serialize", writing((s) => s.object("A").attribute("n", 2n ** 64n).member("p").object(shared).endObject()), "A[n: 18446744073709551616, p: Point[x: 1]]"],
  ["serialize, within the limits", writing((s) => s.collection().value([1, 2]).value(2).value(3).endCollection()), "{{1, js.More[count: 1]}, js.More[count: 2]}", { items: 1 }],
  ["serialize that throws at once", writing(fail), `Own[$thrown: ${THROWN}]`],
  ["serialize that throws half-way", [writing((s) => s.object("A").member("b").collection().value(1).value(fail())), 2], `{A[b: {1, ${THROWN}}], 2}`],
  ["serialize that leaves things open", writing((s) => s.object("A")), 'A[$thrown: js.Thrown[error: "serialize left this open"]]'],
  ["serialize that writes twice", [writing((s) => s.value(1).value(2))], "{1}"],
  ["serialize that writes nothing", writing(() => "text"), "Own[]"],
  ["serialize that rejects", writing(async () => fail()), "Own[]"],
  ["serialize that never ends", writing((s) => { for (s.collection(); ; ) s.value(1); }), "{1, 1, js.More[]}", { items: 2 }],
  ["serialize that nests for ever", writing((s) => { for (;;) s.collection(); }), "{{js.More[]}, js.More[]}", { depth: 1 }],
  ["keys that write themselves alike", new Set([writing((s) => s.value(1)), 1]), "js.Set[value: {Own[value: 1], 1}]"],
  ["a wrong option", 1, 'js.Thrown[error: "KforError: The option `depth` must be a number, 0 or more."]', { depth: -1 }],
];

describe.each(CASES)("%s", (_name, value, expected, options) => {
  test("is shown, and reads back in every format", () => {
    expect(dump(value, options)).toBe(expected);
    for (const [, format] of FORMATS) {
      expect(format.parse(dump(value, { ...options, format }))).toEqual(kfor.parse(expected));
    }
  });
});

test("a declared class is shown as it is saved", () => {
  expect(dump(new Order())).toBe(kfor.stringify(new Order(), { indent: 1, width: Number.POSITIVE_INFINITY }));
  for (const [, format] of FORMATS) expect(format.parse(dump(new Order(), { format }), Order)).toEqual(new Order());
});

test("a declared field is shown even if its value is of the wrong type", () => {
  expect(dump(Object.assign(new Customer(), { name: [1] }))).toBe("Customer[name: {1}]");
  expect(dump(Object.assign(new Customer(), { name: undefined }))).toBe("Customer[name: js.Undefined[]]");
});

test("format and indent", () => {
  expect(dump(new Point(), { format: json })).toBe('{"$type":"Point","x":1}');
  expect(dump(new Customer(), { format: xml })).toBe('<Customer name="Mira"/>');
  expect(dump(["a".repeat(80)], { indent: 2 })).toBe(`{\n  "${"a".repeat(80)}"\n}`);
});

test("the default limits are 10, 100 and 1,000", () => {
  let nest: unknown = 1;
  for (let depth = 0; depth < 50_000; depth++) nest = [nest];
  expect(dump(nest)).toBe(`${"{".repeat(11)}js.More[count: 1]${"}".repeat(11)}`);
  expect(dump(Array(101).fill(1))).toBe(`{${"1, ".repeat(100)}js.More[count: 1]}`);
  expect(dump("a".repeat(1001))).toBe(`"${"a".repeat(1000)}… (1 more)"`);
});

test("with no limit on depth, a dump is still within what a reader takes", () => {
  class Link extends Map<number, unknown> {}
  let chain = new Link();
  for (let depth = 0; depth < 2000; depth++) chain = new Link([[1, chain]]);
  const text = dump(chain, { depth: Number.POSITIVE_INFINITY });
  expect(text).not.toContain("js.Thrown");
  expect(kfor.parse(text)).toHaveProperty("$type", "Link");
});

test("it reads only the items that it shows", () => {
  let reads = 0;
  const counted = new Proxy(Array(10_000_000), {
    get: (items, key) => ++reads && Reflect.get(items, key),
    ownKeys: fail,
  });
  expect(dump(counted)).toContain("js.More[count: 9999900]");
  expect(reads).toBeLessThan(110);
});

const endless = (): object => ({
  get a() {
    return endless();
  },
  get b() {
    return Array.from({ length: 100 }, endless);
  },
});
const dumpsItself = {
  get a(): string {
    return dump(this);
  },
  get b(): string {
    return dump(this);
  },
};
const ownPrototype: object = new Proxy({}, { getPrototypeOf: () => ownPrototype });
const everyTrapThrows = new Proxy({}, new Proxy({}, { get: () => fail }));
class EndlessSet extends Set {
  override *[Symbol.iterator](): SetIterator<unknown> {
    for (let count = 0; ; count++) yield count;
  }
}

test.each<[string, () => unknown]>([
  ["a revoked proxy", () => revoked({})],
  ["a revoked proxy of a function", () => revoked(fail)],
  ["a revoked proxy as a prototype", () => Object.create(revoked({}))],
  ["a proxy whose every trap throws", () => everyTrapThrows],
  ["a proxy that is its own prototype", () => ownPrototype],
  ["getters without end", endless],
  ["getters that dump their object", () => dumpsItself],
  ["an iterator without end", () => new EndlessSet()],
  [
    "a serialize that hands on for ever",
    function again(): object {
      return writing((s) => s.value(again()));
    },
  ],
  [
    "a serialize that throws a revoked proxy",
    () =>
      writing(() => {
        throw revoked({});
      }),
  ],
  [
    "objects that only inherit from built-ins",
    () => [Map, Set, Date, URL, Uint8Array, Error].map((type) => Object.create(type.prototype)),
  ],
  ["a very long key", () => ({ ["\0".repeat(100_000)]: 1 })],
  ["the global object", () => globalThis],
])("%s gives a bounded, valid dump", (_name, make) => {
  for (const [, format] of FORMATS) {
    const text = dump([make(), "end"], { format });
    expect(text.length).toBeLessThan(2_000_000);
    expect(format.parse(text)).toHaveLength(2);
  }
});

test("any value, under any limits, reads back the same from every format", () => {
  const key = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.constantFrom("$type", "$text", "$more", "__proto__", "_id", "value"),
  );
  const values = [
    fc.string({ unit: "binary" }),
    fc.constantFrom("js.Map", "js.Number", "", undefined, null),
    fc.double(),
  ];
  const all = {
    withMap: true,
    withSet: true,
    withDate: true,
    withBigInt: true,
    withTypedArray: true,
    withBoxedValues: true,
  };
  const limit = fc.option(fc.nat(4), { nil: undefined });
  const limits = fc.record({ depth: limit, items: limit, stringLength: limit, total: limit });
  fc.assert(
    fc.property(
      fc.anything({ ...all, withSparseArray: true, withNullPrototype: true, key, values }),
      limits,
      (value, options) => {
        const text = dump(value, options);
        expect(text).not.toContain("js.Thrown");
        for (const [, format] of FORMATS) {
          expect(format.parse(dump(value, { ...options, format }))).toEqual(kfor.parse(text));
        }
      },
    ),
    { seed: 6, numRuns: 1500 },
  );
});

describe("an Error", () => {
  const read = (error: unknown): Record<string, unknown> => JSON.parse(dump(error, { format: json }));

  test("has its class, message, code, own fields, cause and frames", () => {
    class PaymentError extends Error {
      code = "E_PAY";
      attempt = 2;
    }
    const charge = (): Error => new PaymentError("Declined", { cause: new TypeError("inner") });
    const shown = read(charge());
    expect(Object.keys(shown)).toEqual(["$type", "message", "code", "attempt", "cause", "stack"]);
    expect(shown).toMatchObject({
      $type: "PaymentError",
      message: "Declined",
      code: "E_PAY",
      cause: { $type: "TypeError" },
    });
    const position = { line: expect.any(Number), column: expect.any(Number) };
    expect(shown).toHaveProperty("stack.0", {
      function: "charge",
      file: expect.stringContaining("dump.test.ts"),
      ...position,
    });
  });

  test("is the same each time, whatever was dumped before", () => {
    const errors = Array.from({ length: 30 }, () => new Error("a"));
    for (const stringLength of [1000, 5, 1000]) {
      const expected = json.parse(dump(errors, { stringLength, format: json }));
      expect(kfor.parse(dump(errors, { stringLength }))).toEqual(expected);
    }
  });

  test("of any kind", () => {
    expect(read(new AggregateError([new Error("a")], "b"))).toHaveProperty("errors.0.message", "a");
    expect(read(new DOMException("a", "AbortError"))).toMatchObject({ name: "AbortError", message: "a" });
    expect(read(runInNewContext("new SyntaxError('a')"))).toMatchObject({ $type: "SyntaxError", message: "a" });
  });

  test.each([
    [
      "Error: m\n    at async A.b [as c] (C:\\a (b)\\c.ts:1:2)",
      { function: "A.b [as c]", file: "C:\\a (b)\\c.ts", line: 1, column: 2 },
    ],
    ["Error: m\n    at file:///a.js:1:2", { file: "file:///a.js", line: 1, column: 2 }],
    ["Error: m\n    at Array.map (<anonymous>)", { function: "Array.map", file: "<anonymous>" }],
    [
      "pay@https://example.com/@a/b.js:1:2\n",
      { function: "pay", file: "https://example.com/@a/b.js", line: 1, column: 2 },
    ],
  ])("reads the stack %j", (stack, frame) => {
    expect(read(Object.assign(new Error("m"), { stack })).stack).toEqual([frame]);
  });

  test.each(["a\n    at forged (x.js:1:1)", "forged@x.js:1:1"])("takes no frame from the message %j", (message) => {
    expect(JSON.stringify(read(new Error(message)).stack)).not.toContain("forged");
  });
});

describe("a class with a shape", () => {
  @serializable("Login")
  class Login {
    @field(String) userName = "mira";
    @field(String, { secret: true }) password = "hunter2";
  }
  @serializable("Account", { naming: "snake_case" })
  class Account {
    @field(String, { path: ["address", "city"] }) city = "Oslo";
    @field(Login, { flatten: true }) login = new Login();
    @field(String, { path: ["address", "zip"] }) zip = "1";
    @field(String, { computed: true }) get label() {
      return `${this.zip} ${this.city}`;
    }
  }
  @serializable("Event", { discriminator: "op", content: "data" })
  class Event {}
  @serializable("Click", { tag: 1 })
  class Click extends Event {
    @field(Number) x = 2;
  }
  @serializable("Other", { fallback: true })
  class Other extends Event {}
  @serializable("Circle", { tagAsKey: true })
  class Circle {
    @field(Number) r = 3;
  }
  const compact = (value: unknown, options?: DumpOptions) => dump(value, options).replace(/\s*\n\s*|(?<=[:,]) /g, "");

  test("is shown as files have it", () => {
    expect(compact(new Account())).toBe(kfor.stringify(new Account()).replace("hunter2", "***"));
    for (const value of [new Click(), new Circle()]) expect(compact(value)).toBe(kfor.stringify(value));
    const unknown = json.parse('{"op":9,"data":{}}', Event);
    expect([unknown.constructor, compact(unknown)]).toEqual([Other, "Other[op:9]"]);
  });

  test("hides all that is inside a redacted name", () => {
    expect(compact(new Account(), { redact: ["address", "login", "label"] })).toBe(
      'Account[address:"***",user_name:"***",password:"***",label:"***"]',
    );
  });

  test("shows a flattened field whole when it holds something else", () => {
    const account = Object.assign(new Account(), { login: { password: "hunter2" } });
    expect(compact(account)).toContain('login:[password:"***"]');
  });

  @serializable("Values")
  class Values {
    @field(tupleOf(NumberText, dateAs("date"))) pair = ["1.10", new Date(0)];
    @field(mapOf(Number, URL, { asObject: true })) links = new Map([[7, new URL("https://example.org/")]]);
    @field(Temporal.PlainDate) day = Temporal.PlainDate.from("2026-03-04");
    @field(Int8Array) items = Int8Array.of(1);
    @field(Buffer) bytes = Buffer.from("hi");
    @field(RegExp) pattern = /a/g;
  }

  test("has its values as files do, unless that would hide or give away something", () => {
    const values = new Values();
    expect(compact(values)).toBe(kfor.stringify(values));
    values.pair[1] = new Date(1);
    values.links.set(7, new URL("https://mira:hunter2@example.org/"));
    expect(compact(values)).toContain(
      'js.Date[value:"1970-01-01T00:00:00.001Z"]},links:["7":URL[href:"https://mira:***@example.org/"]]',
    );
  });

  test("may hold Temporal's values and MobX's, undeclared", () => {
    const value = [new Values().day, observable.map({ a: 1 }), observable.set([1]), observable([1])];
    expect(compact(value)).toBe(kfor.stringify(value));
  });
});
