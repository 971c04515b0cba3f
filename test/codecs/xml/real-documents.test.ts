import { XMLParser } from "fast-xml-parser";
import { convert, field, kfor, serializable, xml } from "kfor";
import { looseXml } from "kfor/loose-xml";
import { expect, it } from "vitest";
import { chunked, collect, errorOf } from "../../support/formats.js";
import { describeShared, sharedBytes, sharedNames } from "../../support/shared-data.js";
import { Gpx, Point } from "./models.js";
import { tokensOf } from "./tokens.js";

@serializable("ConfigItem")
class ConfigItem {
  @field(String) name = "";
}

@serializable("Configurable")
class Configurable {
  @field(ConfigItem) configItem = new ConfigItem();
}

@serializable("xkbConfigRegistry")
class Registry {
  @field([Configurable], { xml: { item: "model" } }) modelList: Configurable[] = [];
  @field([Configurable], { xml: { item: "layout" } }) layoutList: Configurable[] = [];
}

@serializable("Subdivision")
class Subdivision {
  @field(String) code = "";
  @field(String) name = "";
}

function pointsByPeer(text: string): unknown[] {
  const { gpx } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "@" }).parse(text);
  expect(gpx["@xmlns"]).toBe("http://www.topografix.com/GPX/1/0");
  return (gpx.trk.trkseg.trkpt as Record<string, string>[]).map((point) => ({
    lat: Number(point["@lat"]),
    lon: Number(point["@lon"]),
    ele: point.ele,
    time: new Date(point.time as string),
  }));
}

describeShared("real documents", () => {
  it("a GPS track binds, streams, and is written back as GPX", async () => {
    const bytes = sharedBytes("xml", "Mojstrovka.gpx");
    const gpx = xml.parse(bytes, Gpx);
    const points = gpx.tracks[0]?.points;
    expect(points).toHaveLength(184);
    expect(points).toEqual(pointsByPeer(bytes.toString()));
    expect(await collect(xml.readEach(chunked(bytes, 100), Point, { path: "trk.trkseg.trkpt" }))).toEqual(points);
    expect(pointsByPeer(xml.stringify(gpx, { style: "elements", indent: 2, declaration: true }))).toEqual(points);
  });

  it("the keyboard registry has 99 layouts, and loses nothing if the rest is kept", () => {
    const bytes = sharedBytes("xml", "evdev.xml");
    const registry = xml.parse(bytes, Registry, { unknownFields: "keep" });
    expect([registry.layoutList.length, registry.modelList.length]).toEqual([99, 190]);
    expect(xml.parse(xml.stringify(registry, { style: "elements", indent: 2 }))).toEqual(xml.parse(bytes));
  });

  it("a currency keeps its leading zeros, even with `infer`", () => {
    for (const infer of [false, true]) {
      const list = xml.parse(sharedBytes("xml", "iso_4217.xml"), { infer }) as { iso_4217_entry: object[] };
      expect(list.iso_4217_entry).toHaveLength(181);
      expect(list.iso_4217_entry).toContainEqual({ letter_code: "ALL", numeric_code: "008", currency_name: "Lek" });
    }
  });

  it("a bare ampersand is refused at its line, and read by looseXml", async () => {
    const bytes = sharedBytes("xml", "iso_3166-2.xml");
    const error = errorOf(() => xml.parse(bytes));
    expect([error.code, error.location?.line]).toEqual(["syntax", 6747]);
    expect(error.reason).toContain("looseXml");
    const path = "iso_3166_country.iso_3166_subset.iso_3166_2_entry";
    const all = await collect(looseXml.readEach(bytes, Subdivision, { path }));
    expect(all).toHaveLength(5117);
    expect(all).toContainEqual({ code: "MH-ENI", name: "Enewetak & Ujelang" });
  });

  it.each(["Mojstrovka.gpx", "evdev.xml", "iso_4217.xml"])("looseXml gives the same tokens for %s", (name) => {
    const bytes = sharedBytes("xml", name);
    expect(tokensOf(looseXml.reader(bytes))).toEqual(tokensOf(xml.reader(bytes)));
  });

  it("KFoundation's XML says what its KFOR does, but for the kinds of scalars", () => {
    const names = sharedNames("kfoundation").filter((name) => name.endsWith(".xml") && name !== "null-member.xml");
    expect(names).toHaveLength(6);
    for (const name of names) {
      const bytes = sharedBytes("kfoundation", name);
      const tokens = tokensOf(xml.reader(bytes));
      expect(tokens, name).toEqual(tokensOf(kfor.reader(sharedBytes("kfoundation", name.replace("xml", "kfor")))));
      expect(tokensOf(xml.reader(convert(bytes, { from: xml, to: xml }))), name).toEqual(tokens);
    }
  });

  it("KFoundation's ill-formed null is a located error", () => {
    const error = errorOf(() => xml.parse(sharedBytes("kfoundation", "null-member.xml")));
    expect(error).toMatchObject({ code: "syntax", location: { line: 2, column: 10 } });
  });
});
