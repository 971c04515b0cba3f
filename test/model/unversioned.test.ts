import { Ajv2020 } from "ajv/dist/2020.js";
import { edit, field, fromPlain, json, serializable, toJsonSchema, toPlain, xml } from "kfor";
import { readBody, respond } from "kfor/http";
import { describe, expect, it } from "vitest";
import { errorOf, FORMATS } from "../support/formats.js";
import { make, roundTrip } from "./round-trip.js";

@serializable("Guest", { version: 2, migrations: { 1: ({ mail, ...rest }) => ({ ...rest, email: mail }) } })
class Guest {
  @field(String) email = "a@b";
  @field(Number) nights = 2;
}

const CURRENT = '{"email":"a@b","nights":2}';
const unversioned = { versions: false };

describe("versions: false", () => {
  it.each(FORMATS)("writes no version, and reads that as current, in %s", (_, format) => {
    expect(format.stringify([new Guest()], unversioned)).not.toContain("version");
    roundTrip(format, [new Guest()], [Guest], unversioned);
  });

  it("still migrates data that gives its version", () => {
    expect(json.parse('{"$version":1,"mail":"c","nights":2}', Guest, unversioned)).toEqual(make(Guest, { email: "c" }));
  });

  it("serves clients that know of no versions", async () => {
    expect(toPlain(fromPlain(JSON.parse(CURRENT), Guest, unversioned), unversioned)).toEqual(JSON.parse(CURRENT));
    const request = new Request("http://127.0.0.1/", {
      method: "POST",
      body: new URLSearchParams("email=a@b&nights=2"),
    });
    const guest = await readBody(request, Guest, unversioned);
    expect(await respond(guest, request, { plain: true, ...unversioned }).text()).toBe(CURRENT);
    expect(new Ajv2020().validate(toJsonSchema(Guest, unversioned), JSON.parse(CURRENT))).toBe(true);
    expect(new Ajv2020().validate(toJsonSchema(Guest), JSON.parse(CURRENT))).toBe(false);
  });

  it("lets a class be written and edited as other people's XML", () => {
    const text = "<Guest><email>a@b</email><nights>2</nights></Guest>";
    expect(errorOf(() => xml.stringify(new Guest(), { style: "elements" })).hint).toContain("versions: false");
    expect(xml.stringify(new Guest(), { style: "elements", ...unversioned })).toBe(text);
    expect(edit(text, Guest, (guest) => guest.nights++, { format: xml, ...unversioned })).toBe(text.replace("2", "3"));
  });

  it("is suggested to the programmer when data with no version fails after its migration", () => {
    const { hint, issues } = errorOf(() => json.parse(CURRENT, Guest));
    expect(hint).toContain("migrated from version 1; if it was current, pass `versions: false`");
    expect(issues[0].reason).toBe('Guest needs the field "email", which is missing.');
    expect(errorOf(() => json.parse('{"$version":1}', Guest)).message).not.toContain("versions: false");
  });
});
