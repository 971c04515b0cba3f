import { Any, define, json, kfor, mapOf, nullable, type Type, xml } from "kfor";
import { expect, it } from "vitest";
import { FORMATS } from "../support/formats.js";
import { describeShared, sharedBytes } from "../support/shared-data.js";
import { make } from "./round-trip.js";

type Fields = Record<string, Type | { type: Type; optional: true }>;

const classOf = (name: string, fields: Fields) =>
  define(
    class {
      [key: string]: unknown;
    },
    { name, fields },
  );
const optional = (type: Type) => ({ type, optional: true }) as const;
const all = (type: Type, names: string): Fields => Object.fromEntries(names.split(" ").map((name) => [name, type]));

const Url = classOf("Url", { ...all(String, "url expanded_url display_url"), indices: [Number] });
const Urls = classOf("Urls", { urls: [Url] });
const User = classOf("User", {
  id: BigInt,
  ...all(String, "id_str name screen_name location description"),
  url: nullable(String),
  entities: classOf("UserEntities", { url: optional(Urls), description: Urls }),
  protected: Boolean,
  ...all(Number, "followers_count friends_count listed_count"),
  created_at: String,
  favourites_count: Number,
  utc_offset: nullable(Number),
  time_zone: nullable(String),
  ...all(Boolean, "geo_enabled verified"),
  statuses_count: Number,
  lang: String,
  ...all(Boolean, "contributors_enabled is_translator is_translation_enabled"),
  ...all(String, "profile_background_color profile_background_image_url profile_background_image_url_https"),
  profile_background_tile: Boolean,
  ...all(String, "profile_image_url profile_image_url_https"),
  profile_banner_url: optional(String),
  ...all(String, "profile_link_color profile_sidebar_border_color profile_sidebar_fill_color profile_text_color"),
  ...all(Boolean, "profile_use_background_image default_profile default_profile_image"),
  ...all(Boolean, "following follow_request_sent notifications"),
});
const Media = classOf("Media", {
  id: BigInt,
  id_str: String,
  indices: [Number],
  ...all(String, "media_url media_url_https url display_url expanded_url type"),
  sizes: mapOf(String, classOf("Size", { w: Number, h: Number, resize: String })),
  source_status_id: optional(BigInt),
  source_status_id_str: optional(String),
});
const Status: Type = classOf("Status", {
  metadata: classOf("Metadata", all(String, "result_type iso_language_code")),
  created_at: String,
  id: BigInt,
  ...all(String, "id_str text source"),
  truncated: Boolean,
  in_reply_to_status_id: nullable(BigInt),
  in_reply_to_status_id_str: nullable(String),
  in_reply_to_user_id: nullable(BigInt),
  ...all(nullable(String), "in_reply_to_user_id_str in_reply_to_screen_name"),
  user: User,
  ...all(Any, "geo coordinates place contributors"),
  retweeted_status: optional(() => Status),
  ...all(Number, "retweet_count favorite_count"),
  entities: classOf("Entities", {
    hashtags: [classOf("Hashtag", { text: String, indices: [Number] })],
    symbols: [Any],
    urls: [Url],
    user_mentions: [
      classOf("Mention", { screen_name: String, name: String, id: BigInt, id_str: String, indices: [Number] }),
    ],
    media: optional([Media]),
  }),
  ...all(Boolean, "favorited retweeted"),
  possibly_sensitive: optional(Boolean),
  lang: String,
});
const Search = classOf("Search", {
  statuses: [Status],
  search_metadata: classOf("SearchMetadata", {
    completed_in: Number,
    max_id: BigInt,
    ...all(String, "max_id_str next_results query refresh_url"),
    count: Number,
    since_id: BigInt,
    since_id_str: String,
  }),
});
const Feature = classOf("Feature", {
  type: String,
  properties: mapOf(String, String),
  geometry: classOf("Geometry", { type: String, coordinates: [[[Number]]] }),
});
const Features = classOf("Features", { type: String, features: [Feature] });

describeShared("large JSON files bound to classes", () => {
  it.each<[string, Type]>([
    ["twitter.json", Search],
    ["canada.json", Features],
  ])("%s goes through all three formats unchanged", (name, type) => {
    const bytes = sharedBytes("bench", name);
    let value = json.parse(bytes, type, { unknownFields: "error" });
    for (const [, format] of FORMATS) value = format.parse(format.stringify(value), type, { unknownFields: "error" });
    const text = json.stringify(value);
    // Compared as booleans: a diff of megabytes helps nobody.
    expect(JSON.stringify(JSON.parse(text)) === JSON.stringify(JSON.parse(`${bytes}`))).toBe(true);
    expect(text === json.stringify(json.parse(bytes))).toBe(true);
  });

  it("has every digit of twitter.json's ids", () => {
    const bytes = sharedBytes("bench", "twitter.json");
    const statuses = json.parse(bytes, Search).statuses as { id: bigint }[];
    const spelt = [...`${bytes}`.matchAll(/^ {6}"id": (\d+),$/gm)].map(([, digits]) => digits);
    expect(spelt).toHaveLength(100);
    expect(statuses.map(({ id }) => `${id}`)).toEqual(spelt);
  });
});

describeShared("KFoundation's files bound to classes", () => {
  const MyClass = classOf("MyClass", { intField: Number, stringField: String });
  const Tally = classOf("Tally", { counts: [BigInt] });
  const Sample = classOf("Sample", { id: BigInt, on: Boolean, grade: String, ...all(Number, "ratio low unknown") });
  const sample = { id: 9007199254740993n, on: true, grade: "x", ratio: 3.25, low: -Infinity, unknown: Number.NaN };

  it.each<[string, Type, unknown]>([
    ["my-class", MyClass, make(MyClass, { intField: 42, stringField: "Hello" })],
    ["wrappers", Tally, make(Tally, { counts: [7n, -8n] })],
    ["scalars", Sample, make(Sample, sample)],
    [
      "dictionary",
      mapOf(String, Number),
      new Map([
        ["two", 2],
        ["one", 1],
      ]),
    ],
  ])("reads %s", (name, type, expected) => {
    expect(kfor.parse(sharedBytes("kfoundation", `${name}.kfor`), type)).toStrictEqual(expected);
    expect(xml.parse(sharedBytes("kfoundation", `${name}.xml`), type)).toStrictEqual(expected);
  });
});

it.each(FORMATS)("reads KFoundation's wrappers in %s", (_, format) => {
  const wrap = ($type: string, value: string) => ({ $type, value });
  const read = (value: unknown, type: Type): unknown => format.parse(format.stringify(value), type);
  expect(read(wrap("kfoundation::Bool", "true"), Boolean)).toBe(true);
  expect(read(wrap("LongInt", "9007199254740993"), BigInt)).toBe(9007199254740993n);
  const pairs = [{ $type: "Pair", key: wrap("kfoundation::Int32", "7"), value: wrap("UString", "a") }];
  expect(read({ $type: "Dictionary", pairs }, mapOf(Number, String))).toEqual(new Map([[7, "a"]]));
  expect(() => read([wrap("UString", "7")], [Number])).toThrow("Expected a number");
});
