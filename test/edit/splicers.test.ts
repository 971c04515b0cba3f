import { readdirSync, readFileSync } from "node:fs";
import { Any, defineFormat, edit, field, json, kfor, serializable, xml } from "kfor";
import { describe, expect, inject, it } from "vitest";
import type { Splicer } from "../../src/edit/splicer.js";

describe("the generic files of src/edit", () => {
  /** The formats' folders, the map to them, and `edit` itself, which has a default format and lists the options. */
  const SPECIFIC = /^(?:brackets\/|xml\/|yaml\/|built-in-splicers\.ts$|index\.ts$)/;
  const namesFormat = (line: string): boolean =>
    /xml|json|yaml|codecs\/|brackets\/|codec\.name/i.test(line.replace(/JSON\.stringify|toJSON/g, "")) ||
    /KFOR/.test(line);

  it("name no format", () => {
    const files = readdirSync("src/edit", { recursive: true, encoding: "utf8" })
      .map((file) => file.replaceAll("\\", "/"))
      .filter((file) => file.endsWith(".ts") && !SPECIFIC.test(file));
    const found = files.flatMap((file) =>
      readFileSync(`src/edit/${file}`, "utf8")
        .split("\n")
        .filter(namesFormat)
        .map(() => file),
    );
    // These two lines tell names apart by all their properties, among which are a field's `xml` options.
    expect(found).toEqual(["recording/recording.ts", "recording/recording.ts"]);
  });
});

describe("a codec's splicer", () => {
  const change = (value): void => {
    value.a = { b: 1, c: [2] };
  };

  it.each([
    [json, '{ "a": { "z": 0 } /* kept */ }', '{ "a": { "b": 1, "c": [2] } /* kept */ }'],
    [json, '{"a": 0 /* kept */}', '{"a": {"b": 1, "c": [2]} /* kept */}'],
    [kfor, "[a: 0 /* kept */]", "[a: [b: 1, c: {2}] /* kept */]"],
    [xml, "<r><a>0</a><!-- kept --></r>", "<r><a><b>1</b><c>2</c></a><!-- kept --></r>"],
  ])("is used whatever the codec's name: %#", (original, before, after) => {
    const format = defineFormat<object, object>({ ...original.codec, name: "Other" });
    expect(edit(before, Any, change, { format, lenient: true })).toBe(after);
  });

  it("is not implied by the name", () => {
    const { splicer: _, ...codec } = json.codec;
    expect(edit('{"a":   0}', Any, () => ({ a: 1 }), { format: defineFormat(codec) })).toBe('{\n  "a": 1\n}\n');
  });

  // The interface is internal, so the built package has other names for its parts.
  it.skipIf(inject("mode") === "built")("may be an object that the format brings", () => {
    const splicer: Splicer = {
      createEditor: () => ({
        canHold: () => true,
        replace: (span, _old, { value }) => [{ from: span.valueStart, to: span.end, text: `${value.text}.0` }],
        rearrange: () => expect.fail("No member was added or removed."),
      }),
    };
    const format = defineFormat({ ...json.codec, name: "Other", splicer });
    expect(edit('{"a":  1, "b":2}', Any, () => ({ a: 5, b: 2 }), { format })).toBe('{"a":  5.0, "b":2}');
  });

  it("takes no notice of another format's field options", () => {
    @serializable("Leaf")
    class Leaf {
      @field(Number) n = 0;
    }
    @serializable("Branch")
    class Branch {
      @field([Leaf], { xml: { as: "children" } }) leaves: Leaf[] = [];
    }
    const text = '{"leaves": [{"n": 1}, /* kept */ {"n": 2}]}';
    const grow = (branch: Branch): void => void branch.leaves.push(new Leaf());
    expect(edit(text, Branch, grow, { format: json, lenient: true })).toBe(text.replace("]", ', {"n": 0}]'));
  });
});
