import { define, field, type ObjectSerializer, type ObjectToken, oneOf, recordOf, serializable } from "kfor";
import { describe, expect, it } from "vitest";
import { errorOf, FORMATS } from "../support/formats.js";
import { make, roundTrip } from "./round-trip.js";

/** Its name in files is not its name in the source, as after minification. */
class Word {
  value = "Hello";
  serialize(serializer: ObjectSerializer): void {
    serializer.object("Text").attribute("value", this.value).endObject();
  }
  deserialize(token: ObjectToken): void {
    this.value = token.validateClassName("Text").next().asAttribute().validateName("value").getStringValue();
  }
}

class Sentence {
  word = new Word();
  serialize(serializer: ObjectSerializer): void {
    serializer.object("Sentence").member("word").object(this.word).endObject();
  }
  deserialize(token: ObjectToken): void {
    this.word.deserialize(token.next().asObject());
  }
}

@serializable("Part")
class Part {
  @field(Word) word = new Word();
  @field(() => Gauge, { optional: true }) gauge?: Gauge;
}

@serializable("Gauge", { version: 2, migrations: { 1: ({ cm, ...rest }) => ({ mm: Number(cm) * 10, ...rest }) } })
class Gauge {
  mm = 0;
  parts: Part[] = [];
  serialize(serializer: ObjectSerializer): void {
    serializer.object().attribute("mm", this.mm).member("parts").value(this.parts, [Part]).endObject();
  }
  deserialize(token: ObjectToken): void {
    this.mm = token.next().asAttribute().validateName("mm").getDoubleValue();
    this.parts = token.next().read([Part]);
  }
}

@serializable("FineGauge")
class FineGauge extends Gauge {}

describe.each(FORMATS)("classes that write themselves in %s", (_, format) => {
  it.each([false, true])("nest both ways (references: %s)", (references) => {
    roundTrip(format, make(Sentence, { word: make(Word, { value: "x" }) }), Sentence, { references });
    const gauge = make(Gauge, { mm: 2, parts: [make(Part, { gauge: new FineGauge() })] });
    roundTrip(format, gauge, Gauge, { references });
    roundTrip(format, [gauge, new Part()], [oneOf(Gauge, Part)], { references });
  });

  it("keep their identity", () => {
    const gauge = new Gauge();
    gauge.parts.push(make(Part, { gauge }));
    const again = roundTrip(format, gauge, Gauge, { references: true });
    expect(again.parts[0]?.gauge).toBe(again);
  });

  it("are migrated, and refuse newer data", () => {
    expect(format.parse(format.stringify({ cm: 3, parts: [] }), Gauge).mm).toBe(30);
    expect(errorOf(() => format.parse(format.stringify({ $version: 3 }), Gauge)).code).toBe("version");
    const Named = define(class extends Word {}, { name: "NamedWord" });
    expect(errorOf(() => format.parse(format.stringify({ value: "", $version: 2 }), Named)).code).toBe("version");
  });

  it("find a late $type, and do not see it", () => {
    const text = format.stringify({ $version: 2, mm: 0, $type: "FineGauge", parts: [] });
    expect(format.parse(text, Gauge)).toStrictEqual(new FineGauge());
  });

  it("are refused where what they write could not be read", () => {
    const writing = (write: (serializer: ObjectSerializer) => void) =>
      class {
        serialize(serializer: ObjectSerializer): void {
          write(serializer);
        }
        deserialize(token: ObjectToken): void {
          token.skip();
        }
      };
    const record = (serializer: ObjectSerializer) => serializer.value({ a: 1 }, recordOf(Number));
    const Plain = writing(record);
    roundTrip(format, new Plain(), Plain);
    const Scalar = writing((serializer) => serializer.value("text"));
    const Versioned = define(writing(record), { name: "Versioned", version: 2 });
    const Unclosed = writing((serializer) => serializer.object("A"));
    expect(errorOf(() => format.stringify([new Plain(), new Scalar()])).code).toBe("unserializable");
    expect(errorOf(() => format.stringify(new Versioned())).code).toBe("unserializable");
    expect(errorOf(() => format.stringify(new Unclosed())).code).toBe("misuse");
  });
});
