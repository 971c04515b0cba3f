import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { chunked } from "../support/formats.js";
import { describeShared, sharedPath } from "../support/shared-data.js";
import { command, outputOf, scratch } from "./run.js";

const { folder, file } = scratch();
const ORDER = 'Order[id:9007199254740993,tags:{"é€"}]';
const ORDER_JSON = '{"$type":"Order","id":9007199254740993,"tags":["é€"]}';
const FEED = '<rss v="2"><channel><item><n>007</n><m>7</m></item></channel></rss>';

describe("flags", () => {
  it.each([
    ["--to kfor", ORDER, 'Order[id: 9007199254740993, tags: {"é€"}]'],
    ["--to json", "[a:{1}]", '{\n  "a": [\n    1\n  ]\n}'],
    ["--to json --tab", "[a:1]", '{\n\t"a": 1\n}'],
    ["--to json --indent 0", "[a:1]", '{"a":1}'],
    ["--to kfor --indent 4 --width 5", "[a:1,b:2]", "[\n    a: 1,\n    b: 2\n]"],
    ["--to json --compact", ORDER, ORDER_JSON],
    ["--to json -c --plain", "A[b:B[]]", '{"b":{}}'],
    ["--to jsonl", "{A[],1,{2}}", '{"$type":"A"}\n1\n[2]'],
    ["--to jsonl", "[a:1]\n[a:2]", '{"a":1}\n{"a":2}'],
    ["--to jsonl --lines", "{1}\n{2}", "[1]\n[2]"],
    ["--to json -c --lines", "[a:1]\n[a:2]", '[{"a":1},{"a":2}]'],
    ["--to kfor --from jsonl", '{"a":1}', "{[a: 1]}"],
    ["--to kfor --to-lines", '[{"a":1},2]', "[a:1]\n2"],
    ["--to kfor --each a.b", '{"z":0,"a":{"b":[1,2]}}', "{1, 2}"],
    ["--to kfor --each .a.b", '{"a":{"b":[1,2]}}', "{1, 2}"],
    ["--to kfor --each .", "[1,2]", "{1, 2}"],
    ["--to kfor --arrays .b", "<a><b/></a>", 'a[b: {""}]'],
    ["--to jsonl --each channel.item --plain", FEED, '{"n":"007","m":"7"}'],
    ["--to json -c", FEED, '{"$type":"rss","v":"2","channel":{"item":{"n":"007","m":"7"}}}'],
    [
      "--to kfor -c --infer --arrays channel.item --arrays channel.item.m",
      FEED,
      'rss[v:2,channel:[item:{[n:"007",m:{7}]}]]',
    ],
    ["--to kfor --dialect foreign", '<a><b _id="c"/></a>', 'a[b: [_id: "c"]]'],
    ["--to kfor --keep-space", "<a> <b/></a>", 'a[$text: " ", b: ""]'],
    ["--to kfor --from loose-xml", "<a><b>x & y&nbsp;</b></a>", 'a[b: "x & y\u00a0"]'],
    ["--to kfor --lenient", "[1, /* two */ 2,]", "{1, 2}"],
    ["--to json -c --raw-strings", 'A[p:"C:\\dir"]', '{"$type":"A","p":"C:\\\\dir"}'],
    ["--to xml -c", 'A[b:"c"]', '<A b="c"/>'],
    ["--to xml -c --root r --declaration", '{"a":1}', '<?xml version="1.0" encoding="UTF-8"?><r><a>1</a></r>'],
    ["--to kfor -c --max-number-length none", `[${"1".repeat(1001)}]`, `{${"1".repeat(1001)}}`],
  ])("%s", async (flags, input, output) => {
    expect(await outputOf(`convert ${flags}`, input)).toBe(`${output}\n`);
  });
});

describe("the input's format", () => {
  const utf16 = (text: string) => Buffer.from(text, "utf16le");
  const SAVED: [string, (text: string) => Uint8Array][] = [
    ["UTF-8", (text) => Buffer.from(text)],
    ["a mark and blank lines", (text) => Buffer.from(`\ufeff\r\n\r\n${text}\r\n`)],
    ["UTF-16LE", (text) => utf16(`\ufeff${text}`)],
    ["UTF-16BE with no mark", (text) => utf16(text).swap16()],
    ["gzip of UTF-16", (text) => gzipSync(utf16(`\ufeff${text}`))],
  ];

  it.each(SAVED)("shows through %s, however it is cut", async (_, save) => {
    const asXml = await outputOf("convert --to xml", ORDER);
    for (const text of [ORDER, ORDER_JSON, asXml]) {
      for (const input of [save(text), chunked(save(text), 1)]) {
        expect(await outputOf("convert --to kfor -c", input)).toBe(`${ORDER}\n`);
      }
    }
  });

  it.each([
    ['["a"]', '["a"]'],
    ['{"a"}', '["a"]'],
    ['["a":1]', '{"a":1}'],
    ["[[]]", "[[]]"],
    ["{{}}", "[[]]"],
    ["// note\n42", "42"],
    [`["${"a".repeat(200_000)}":1]`, `{"${"a".repeat(200_000)}":1}`],
  ])("is told from content %#", async (input, output) => {
    expect(await outputOf("convert --to json -c --max-name-length none", input)).toBe(`${output}\n`);
  });

  it.each(["[]", "{}", " [ ]\n", "// note\n[]", "{}\n{}\n"])("is never guessed for %j", async (input) => {
    const result = await command(["convert", "--to", "json"], { input });
    expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("--from kfor") });
  });

  it("comes from --from before the name, and from the name before the content", async () => {
    expect(await outputOf(`convert ${file("a.kfor", "{}")} --to json`)).toBe("[]\n");
    expect(await outputOf(`convert ${file("a.JSON.gz", gzipSync("{}"))} --to json`)).toBe("{}\n");
    expect(await outputOf(`convert ${file("a.kfor")} --from json --to json`)).toBe("{}\n");
    expect(await outputOf(`convert ${file("a.ndjson", "{}\n")} --to json -c`)).toBe("[{}]\n");
    expect(await outputOf(`convert ${file("a.txt", "{1}")} --to json -c`)).toBe("[1]\n");
  });

  it.each(["a.jsonc", "a.JSONC.gz", "tsconfig.json", "tsconfig.build.json", "jsconfig.json"])(
    "is JSON with comments in %s",
    async (name) => {
      const path = file(name, "[1, /* one */]");
      expect(await outputOf(`convert ${path} --to kfor`)).toBe("{1}\n");
      expect(await outputOf(`check ${path} --from json`)).toBe("");
    },
  );

  it("is strict JSON under any other name", async () => {
    expect((await command(["check", file("my-tsconfig.json", "[1,]")])).status).toBe(1);
  });

  it.each([
    ["# CI\nname: build\non:\n  push: {}\n", '{"name":"build","on":{"push":{}}}'],
    ["---\na: 1\n", '{"a":1}'],
    ["- one\n- two\n", '["one","two"]'],
    ['\ufeff"a": 1\r\n', '{"a":1}'],
    ["Display name: x", '{"Display name":"x"}'],
    ["!Circle\nr: 1\n", '{"$type":"Circle","r":1}'],
  ])("is YAML if it starts as %j", async (input, expected) => {
    expect(await outputOf("convert --to jsonl --lines", input)).toBe(`${expected}\n`);
  });

  it.each([
    ["TOML", "toml", '[package]\nname = "a"\n'],
    ["TOML", "toml", '# top\r\ntitle = "a, b"\r\n'],
  ])("is named if it is %s, by name or by content %#", async (name, extension, input) => {
    const stderr = expect.stringMatching(`: This seems to be ${name}, which kfor does not read`);
    for (const args of [["convert", "--to", "json"], ["check"]]) {
      expect(await command(args, { input })).toEqual({ status: 1, stdout: "", stderr });
      expect(await command([...args, file(`a.${extension}`, "?")])).toEqual({ status: 1, stdout: "", stderr });
    }
    expect(await command(["fmt", file(`a.${extension}`, input)])).toEqual({ status: 1, stdout: "", stderr });
  });

  it.each([
    '\ufeffid,tags[0]\r\n1,"a"\r\n',
    '"id";"tags[0]"\n1;a\n',
    "id\ttags[0]\n1\ta\n",
    "sep=;\nid;tags[0]\n1;a\n",
  ])("is CSV if it starts as %j", async (input) => {
    expect((await command(["convert", "--to", "jsonl"], { input })).stdout).toBe('{"id":"1","tags":["a"]}\n');
  });

  it.each(["A[a: 1,\nb: 2,,]", '{"a": 1,\n"b": ?,}', "[a]", "[\na: ?\n]"])("is not misnamed for %j", async (input) => {
    expect((await command(["check"], { input })).stderr).toMatch(/^<stdin>:\d+:\d+: /);
  });

  it("is JSON in a YAML file that holds JSON", async () => {
    expect(await outputOf(`convert ${file("b.yaml", '{"a": 1}')} --to kfor`)).toBe("[a: 1]\n");
  });

  it("is read in a declared or a named encoding", async () => {
    const declared = Buffer.from('<?xml version="1.0" encoding="windows-1252"?><a b="\x80"/>', "latin1");
    expect(await outputOf("convert --to kfor", declared)).toBe('a[b: "€"]\n');
    expect(await outputOf("convert --to kfor --encoding cp1252", Buffer.from('["\x80"]', "latin1"))).toBe('{"€"}\n');
  });
});

it.each([
  ["json", "[1, 2, ?", "[\n  1,\n  2\n"],
  ["jsonl", "[1, 2, ?", "1\n2\n"],
  ["json", "?", ""],
])("ends the line of partial %s before an error", async (to, input, stdout) => {
  expect(await command(["convert", "--from", "json", "--to", to], { input })).toMatchObject({ status: 1, stdout });
});

describe("other people's XML", () => {
  const SVG = '<!-- logo -->\r\n<svg xmlns="urn:svg">\r\n\t<rect  x="1"/>\r\n</svg>\r\n';

  it("is left as it is by a conversion onto itself", async () => {
    const path = file("f.svg", SVG);
    await outputOf(`convert ${path} -o ${path}`);
    expect(readFileSync(path, "utf8")).toBe(SVG);
  });

  it("goes to KFOR and back with --lossless", async () => {
    const there = await outputOf("convert --lossless --to kfor", "<p>Do <b>not</b> open</p>");
    expect(there).toBe('{"p", "Do ", {"b", "not"}, " open"}\n');
    expect(await outputOf("convert --lossless --to xml", there)).toBe("<p>Do <b>not</b> open</p>\n");
  });

  it("gets a few warnings where its order is lost", async () => {
    const input = `<r>${[..."pqrs"].map((tag) => `<${tag}>1<b/>2</${tag}>`).join("")}</r>`;
    const { status, stderr } = await command(["convert", "--to", "json"], { input });
    expect(status).toBe(0);
    expect(stderr).toMatch(
      /^(<stdin>:1:\d+: Warning: Order is lost.*--lossless\.\n {2}at r\.\w\n){3}.*more places.*\n$/,
    );
  });

  it.each([
    '{"$type":"r","xmlns":"urn:a","b":"1"}',
    '{"$type":"r","xmlns:a":"urn:a"}',
    '{"b":{"c":[1,{}],"d":"/><"},"xmlns":"urn:a"}',
    '{"b":null,"xmlns:a":"urn:a"}',
  ])("gets a warning if it comes back from %s as kfor's own", async (input) => {
    const run = (...flags) => command(["convert", "--to", "xml", ...flags], { input });
    const own = await run("--style", "own");
    expect(own.stderr).toBe("");
    const stderr = expect.stringMatching(/^<stdin>: Warning: The root has an xmlns key.*--lossless.*\n$/);
    expect(await run()).toMatchObject({ status: 0, stdout: own.stdout, stderr });
    expect(await run("--declaration")).toMatchObject({ stderr });
  });

  it.each([
    ['{"b":{"xmlns":"urn:a"},"c":{"d":{},"xmlns":"urn:a"},"xmlnsx":" _id=\\"xmlns\\""}'],
    ['<r xmlns="urn:a"/>'],
    ['{"$type":"r","xmlns":"urn:a"}', "--style", "elements"],
    ['["r",{"xmlns":"urn:a"}]', "--lossless"],
  ])("gets no such warning for %s", async (input, ...flags) => {
    expect(await command(["convert", "--to", "xml", ...flags], { input })).toMatchObject({ status: 0, stderr: "" });
  });

  it("names --dialect foreign for a repeated _id", async () => {
    const result = await command(["convert", "--to", "json"], { input: '<rows><row _id="7"/><row _id="7"/></rows>' });
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("use --dialect foreign.") });
  });

  it("is read again if it is large, gzipped too", async () => {
    const value = "x".repeat(1000);
    const text = `<r>${`<i>${value}</i>`.repeat(4500)}</r>`;
    const expected = `${JSON.stringify({ $type: "r", i: Array(4500).fill(value) })}\n`;
    for (const path of [file("large.xml", text), file("large.xml.gz", gzipSync(text))]) {
      expect((await outputOf(`convert ${path} --to json -c`)) === expected).toBe(true);
    }
  });
});

describe("-o", () => {
  it("takes the format from the name, and zips", async () => {
    expect(await outputOf(`convert -o ${file("out.jsonl.gz")}`, "{1,2}")).toBe("");
    expect(`${gunzipSync(readFileSync(file("out.jsonl.gz")))}`).toBe("1\n2\n");
  });

  it("writes onto the input", async () => {
    const numbers = Array.from({ length: 50_000 }, (_, index) => index);
    const path = file("same.json", JSON.stringify(numbers));
    await outputOf(`convert ${path} -o ${path}`);
    expect(readFileSync(path, "utf8")).toBe(`${JSON.stringify(numbers, null, 2)}\n`);
  });

  it("leaves the old file, and nothing else, after a late fault", async () => {
    const path = file("kept.kfor", "old");
    const before = readdirSync(folder);
    const { status } = await command(["convert", "-o", path], { input: chunked(`[${"1,".repeat(999)}`, 100) });
    expect([status, readFileSync(path, "utf8"), readdirSync(folder)]).toEqual([1, "old", before]);
  });
});

describe("bad usage", () => {
  it.each([
    ["", "Examples:"],
    ["conver", "Did you mean convert?"],
    ["convert", "--to kfor|json|jsonl|xml"],
    ["convert -o out.txt", "out.txt implies no format"],
    ["convert --to loose-xml", "Allowed choices"],
    ["convert a b --to json", "too many arguments"],
    ["convert in.json out.kfor", "write -o out.kfor."],
    ["convert --to xml --to-lines", "--to-lines does not apply"],
    ["convert --to json --from xml --lines", "--lines does not apply"],
    ["convert --to json --encoding klingon", "--encoding"],
    ["convert --to json --indent 101", "--indent"],
    ["convert --to json --max-depth 1e3", "--max-depth"],
    ["convert --to json --compact --indent 2", "cannot be used with"],
    ["convert --to xml --root r --style own", "--root"],
    [`convert --to json ${file("absent.json")}`, "absent.json: Cannot read the file: no such file"],
    [`convert --to json ${folder}`, "EISDIR"],
    [`convert -o ${file("absent/out.json")}`, "its folder does not exist"],
  ])("case %#", async (line, message) => {
    const result = await command(line.split(" ").filter(Boolean), { input: "1" });
    expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});

describeShared("real files", () => {
  /** Every string and every number as it is spelt, and every bracket, in order. */
  const lexemesOf = (text: string): string =>
    text.replace(/"(?:[^"\\]|\\.)*"|\s+/g, (found) => (found[0] === '"' ? JSON.stringify(JSON.parse(found)) : ""));

  it.each(["canada", "citm_catalog", "twitter"])("%s goes to KFOR and back with every key and digit", async (name) => {
    const path = sharedPath("bench", `${name}.json`);
    await outputOf(`convert ${path} -o ${file(`${name}.kfor`)}`);
    const back = await outputOf(`convert ${file(`${name}.kfor`)} --to json`);
    expect(lexemesOf(back) === lexemesOf(readFileSync(path, "utf8"))).toBe(true);
    expect(await outputOf(`fmt --check ${file(`${name}.kfor`)}`)).toBe("");
  });

  it("takes the points out of a GPX track", async () => {
    const points = await outputOf(`convert ${sharedPath("xml", "Mojstrovka.gpx")} --each trk.trkseg.trkpt --to jsonl`);
    expect(points.trimEnd().split("\n")).toHaveLength(184);
  });

  it("refuses damaged XML, and reads it as loose-xml", async () => {
    const path = sharedPath("xml", "iso_3166-2.xml");
    expect((await command(["check", path])).stderr).toMatch(/:6747:\d+: .*--from loose-xml/);
    expect(await outputOf(`convert ${path} --from loose-xml --to json`)).toContain("Enewetak & Ujelang");
  });
});
