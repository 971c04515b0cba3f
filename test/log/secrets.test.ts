import { inspect } from "node:util";
import {
  Any,
  converter,
  define,
  enumOf,
  field,
  generic,
  json,
  KforError,
  kfor,
  mapOf,
  nullable,
  type ObjectSerializer,
  type ObjectToken,
  oneOf,
  recordOf,
  serializable,
  setOf,
  type Type,
  xml,
} from "kfor";
import { dump, Logger, pinoSerializer } from "kfor/log";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { chunked, collect, errorOf, FORMATS } from "../support/formats.js";

const SECRET = "hunter2";

@serializable("Login")
class Login {
  @field(String) user = "mira";
  @field(String, { secret: true }) password = SECRET;
}

/** An instance of a class with one field, `it`, of `type`. */
function holding(type: Type, it: unknown, secret = false): object {
  return Object.assign(new (holderOf(type, secret))(), { it });
}

function holderOf(type: Type, secret = false): new () => object {
  return define(class {}, { name: "Holder", fields: { it: { type, secret } } });
}

describe("in dumps and lines", () => {
  class Undecorated extends Login {
    copy = `Basic ${SECRET}`;
  }
  @serializable("Redeclared")
  class Redeclared extends Login {
    @field(String) override password = SECRET;
  }
  @serializable("Private")
  class Private {
    @field(String, { secret: true }) #token = SECRET;
    isSet = (): boolean => this.#token !== "";
  }
  class Backed {
    _token = [SECRET];
    @field(String, { secret: true }) get token(): string {
      return this._token.join();
    }
  }
  @serializable("Streams")
  class Streams {
    @field(String, { secret: true }) password = SECRET;
    user = "mira";
    serialize(serializer: ObjectSerializer): void {
      serializer.object("Streams").attribute("header", `Bearer ${this.password}`).endObject();
    }
    deserialize(_token: ObjectToken): void {}
  }
  class Outer {
    serialize(serializer: ObjectSerializer): void {
      serializer.object("Outer").member("a").object(new Login()).member("b").value([lookAlike], [Login]).endObject();
    }
  }
  class LoginError extends Error {
    @field(String, { secret: true }) password = SECRET;
  }
  @serializable("Page")
  class Page {
    @field(Any) item: unknown = `mira:${SECRET}`;
  }
  const lookAlike = { user: "mira", password: SECRET };
  const toLogin = converter({
    type: Login,
    is: (value) => typeof value === "string",
    write: (text: string) => Object.assign(new Login(), { password: text.split(":")[1] }),
    read: () => "",
  });
  const toText = converter({ type: String, write: (value: unknown) => JSON.stringify(value), read: () => null });
  const pair = `mira:${SECRET}`;

  test.each<[string, unknown]>([
    ["a field", new Login()],
    ["deep in plain values", { a: [{ b: new Login() }] }],
    ["a Map and a Set", new Map([[new Login(), new Set([new Login()])]])],
    ["an error's cause", new AggregateError([new Login()], "", { cause: new Error("", { cause: new Login() }) })],
    ["an error's own field and message", new LoginError(`Wrong: ${SECRET}`)],
    ["an undecorated subclass", new Undecorated()],
    ["a subclass that declares it again", new Redeclared()],
    ["a private field", new Private()],
    ["a getter's backing property", new Backed()],
    ["a class with serialize", new Streams()],
    ["inside another's serialize", new Outer()],
    ["a proxy", new Proxy(new Login(), {})],
    ["an object that inherits from an instance", Object.create(new Login())],
    ["an object as the secret", holding(Any, { a: SECRET }, true)],
    ["a plain object in a Login's place", holding(nullable(Login), lookAlike)],
    ["a plain object in a plain object", holding(holderOf(Login), { it: lookAlike })],
    ["another class in a Login's place", holding(Login, Object.assign(new (class Other {})(), lookAlike))],
    ["what a converter stores", holding(toLogin, pair)],
    ["what a converter takes", holding(toText, { logins: [new Login()] })],
    ["a converter in a list", holding([oneOf(Number, toLogin)], [1, pair])],
    ["a converter in a Map", holding(mapOf(toLogin, setOf(toLogin)), new Map([[pair, new Set([pair])]]))],
    ["a converter in a record", holding(recordOf(toLogin), { a: pair })],
    ["a converter in a generic", holding(generic(Page, { item: toLogin }), new Page())],
  ])("%s", (_name, value) => {
    const texts = FORMATS.map(([, format]) => dump(value, { format }));
    const push = (line: string): number => texts.push(line);
    const logger = new Logger({
      level: "info",
      channels: [push, { to: push, format: json }, { to: push, format: kfor }],
    });
    logger.info(value, () => value);
    logger.child({ value }).info();
    texts.push(JSON.stringify(pinoSerializer()(value)));
    expect(texts).toHaveLength(10);
    for (const text of texts) {
      expect(text).not.toContain(SECRET);
      expect(text).toContain("***");
    }
  });

  test("the other fields are shown", () => {
    expect(dump(new Undecorated())).toBe('Undecorated[user: "mira", password: "***", copy: "***"]');
    expect(dump(new Streams())).toBe('Streams[password: "***", user: "mira"]');
  });

  test("an instance as a child's context", () => {
    const lines: string[] = [];
    new Logger({ level: "info", time: false, location: false, channels: [(line) => lines.push(line)] })
      .child(new Login())
      .info("a");
    expect(lines).toEqual(['[Login: Login[user: "mira", password: "***"]] a']);
  });

  test("a class that is defined after its first dump", () => {
    class Late {
      token = SECRET;
    }
    class Later extends Late {}
    expect(dump(new Later())).toContain(SECRET);
    define(Late, { name: "Late", fields: { token: { type: String, secret: true } } });
    expect(dump(new Later())).toBe('Later[token: "***"]');
  });

  test("the message of what a class with a secret throws", () => {
    class Throws extends Login {
      @field(String) get hint(): string {
        throw new Error(this.password);
      }
    }
    expect(dump(new Throws())).toContain('hint: js.Thrown[error: "Error (its message may hold a secret)"]');
  });

  test("redact hides names in any case, wherever they are", () => {
    class Own {
      serialize(serializer: ObjectSerializer): void {
        serializer.object("Own").attribute("token", 1).member("USER").collection().value(1).endCollection().endObject();
      }
    }
    const value = { Token: 1, map: new Map([["token", 1]]), own: new Own(), login: new Login() };
    expect(dump(value, { redact: ["token", "user"] })).toBe(
      '[Token: "***", map: js.Map[value: {{"token", "***"}}], own: Own[token: "***", USER: "***"], login: Login[user: "***", password: "***"]]',
    );
  });
});

describe.each(FORMATS)("in errors of %s", (_name, format) => {
  /** All that a program might print of an error. */
  const shown = (error: unknown): string =>
    `${inspect(error, { showHidden: true, depth: 9 })} ${dump(error)} ${JSON.stringify(error)}`;
  const expectDiscreet = (action: () => unknown): void => expect(shown(errorOf(action))).not.toContain(SECRET);
  const complain = (value: unknown): never => {
    throw new Error(`Bad: ${JSON.stringify(value)}`);
  };
  const text = format.stringify(new Login());

  test("persistence still writes it", () => {
    expect(text).toContain(SECRET);
    expect(format.parse(text, Login)).toEqual(new Login());
  });

  test("without a secret in the type, the value is quoted", () => {
    const input = format.stringify(holding(String, SECRET));
    expect(errorOf(() => format.parse(input, holderOf(Number))).message).toContain(SECRET);
  });

  test.each<[string, Type]>([
    ["Number", Number],
    ["Boolean", Boolean],
    ["BigInt", BigInt],
    ["Date", Date],
    ["Uint8Array", Uint8Array],
    ["an enum", enumOf(["a"])],
    ["a oneOf", oneOf(Number, Boolean)],
    ["a list", [Number]],
    ["a class", Login],
    ["a schema", z.email()],
    [
      "a schema whose own message quotes it",
      z.string().refine(() => false, { error: (issue) => `Bad: ${issue.input}` }),
    ],
    ["a converter", converter({ type: String, write: complain, read: complain })],
  ])("a secret that is not %s", (_type, type) => {
    const input = format.stringify(holding(String, `${SECRET}!`));
    expectDiscreet(() => format.parse(input, holderOf(type, true)));
  });

  test.each<[string, Type, unknown]>([
    ["Number", Number, SECRET],
    ["an enum", enumOf(["a"]), SECRET],
    ["a class", Login, SECRET],
    ["a converter", converter({ type: String, write: complain, read: complain }), SECRET],
  ])("writing a secret that is not %s", (_type, type, value) => {
    expectDiscreet(() => format.stringify(holding(type, value, true)));
  });

  test("a converter that parses the secret, and so throws a KforError", () => {
    const parse = (text: string): string => json.parse(text, String);
    const type = converter({ type: String, write: parse, read: parse });
    expectDiscreet(() => format.parse(format.stringify(holding(String, SECRET)), holderOf(type, true)));
    expectDiscreet(() => format.stringify(holding(type, SECRET, true)));
  });

  test("a key inside a secret", () => {
    const input = format.stringify(holding(recordOf(String), { [SECRET]: "a" }));
    expectDiscreet(() => format.parse(input, holderOf(recordOf(Number), true)));
    expectDiscreet(() => format.stringify(holding(recordOf(Number), { [SECRET]: "a" }, true)));
  });

  test("a number as the secret", () => {
    const input = format.stringify(holding(Number, 4111.1111));
    for (const type of [BigInt, Boolean, Date, enumOf([1])]) {
      expect(shown(errorOf(() => format.parse(input, holderOf(type, true))))).not.toContain("4111.1");
    }
  });

  test.each(["afterRead", "create"])("a hook %s that throws it", (hook) => {
    const fields = { user: String, password: { type: String, secret: true } };
    expectDiscreet(() => format.parse(text, define(class {}, { name: "Login", fields, [hook]: complain })));
  });

  test("a hook beforeWrite that throws it", () => {
    const type = define(
      class {
        password = SECRET;
      },
      { name: "Login", fields: { password: { type: String, secret: true } }, beforeWrite: complain },
    );
    expectDiscreet(() => format.stringify(new type()));
  });

  test("a migration that throws it", () => {
    const fields = { password: { type: String, secret: true } };
    expectDiscreet(() =>
      format.parse(text, define(class {}, { name: "Login", fields, version: 2, migrations: { 1: complain } })),
    );
  });

  test.each<[string, Type, unknown]>([
    ["a list", [Login], [new Login()]],
    ["a Map", mapOf(String, Login), new Map([["a", new Login()]])],
    ["a oneOf", oneOf(Number, () => Login), new Login()],
    ["a class", holderOf(nullable(Login)), undefined],
  ])("input that is cut short anywhere, in %s", (_place, type, value) => {
    const whole = format.stringify(value ?? Object.assign(new (type as new () => object)(), { it: new Login() }), {
      type,
    });
    for (let end = 1; end < whole.length; end++) expectDiscreet(() => format.parse(whole.slice(0, end), type));
  });

  test("any one character lost or changed", async () => {
    const leaks: string[] = [];
    for (let at = 0; at < text.length; at++) {
      for (const slip of ["", '"', "\\", "&", "<", "\0", " ", ",", "["]) {
        const input = text.slice(0, at) + slip + text.slice(at + 1);
        const ways = [
          () => format.parse(input, Login, { unknownFields: "error" }),
          () => format.parse(input, { classes: [Login] }),
          () => collect(format.readEach(chunked(input, 5), Login)),
        ];
        for (const way of ways) {
          try {
            await way();
          } catch (error) {
            expect(error).toBeInstanceOf(KforError);
            if (/hunter|unter2/.test(shown(error))) leaks.push(`${input}: ${error}`);
          }
        }
      }
    }
    expect(leaks).toEqual([]);
  });
});

test.each([
  `<Login user="a" password="x&${SECRET};"/>`,
  `<Login user="a" password="x" ${SECRET}"/>`,
  `<Login user="a"><password>x<${SECRET}></password></Login>`,
])("XML in which a secret's own characters are taken for markup: %s", (input) => {
  expect(errorOf(() => xml.parse(input, Login)).message).not.toContain(SECRET);
});
