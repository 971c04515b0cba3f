// Law 10 before other judges: xmllint, the compiler, and real schemas with their documents.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { edit, xml } from "kfor";
import { afterAll, expect, it } from "vitest";
import { describeShared, sharedBytes, sharedNames, sharedPath } from "../support/shared-data.js";
import { describeWithTool } from "../support/tools.js";
import { evaluate } from "./modules.js";
import { CASES, el, root, schema, seq } from "./xsd-cases.js";
import { canonical, complaints, type Element, generateFromDisk, throughJson } from "./xsd-support.js";

const ENTRIES = {
  "ubl-2.1-invoice": "maindoc/UBL-Invoice-2.1.xsd",
  "iso20022-camt.053": "camt.053.001.02.xsd",
  "gpx-1.1": "gpx11.xsd",
  "kml-2.2": "kml22gx.xsd",
  "saml-2.0-metadata": "saml-schema-metadata-2.0.xsd",
  "maven-pom-4.0.0": "maven-4.0.0.xsd",
  junit: "junit-10.xsd",
  "bpmn-2.0": "BPMN20.xsd",
  "cyclonedx-1.6": "bom-1.6.SNAPSHOT.xsd",
};

const folder = mkdtempSync(join(tmpdir(), "kfor-xsd-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** The modules of the real schemas, where those are at hand. */
const realModules: string[] = [];

let count = 0;
function save(text: string, name = `${count++}.xml`): string {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

/** Saves the files of a case, and gives the path of the first. */
function saveSchema(files): string {
  const place = `${count++}`;
  return Object.entries(typeof files === "string" ? { "t.xsd": files } : files).map(([name, text]) =>
    save(text, join(place, name)),
  )[0];
}

/** Each value of a document by its path, in one spelling. Only `xs:all` lets elements of different names change places. */
function valuesOf({ name, attributes, content }: Element, isOrdered: boolean, path = name): string[] {
  const spelt = (text: string) => {
    const word = text
      .trim()
      .replace(/\s+/g, " ")
      .replace(/^true$/, "1")
      .replace(/^false$/, "0");
    if (/^[\w+/=\s]{200,}$/.test(word)) return word.replaceAll(" ", "");
    if (/^[\da-f]{8}$/i.test(word)) return word.toUpperCase();
    return /^[+-]?[\d.]+(e[+-]?\d+)?$/i.test(word) && Number.isFinite(Number(word)) ? `${Number(word)}` : word;
  };
  // An `xsi:type` that only repeats the declared type is no value; xmllint and the classes judge the others.
  const own = Object.entries(attributes).flatMap(([key, value]) =>
    key.endsWith("instance}type") ? [] : `${path}/@${key} ${spelt(value)}`,
  );
  const inner = content.flatMap((each) =>
    typeof each !== "string"
      ? valuesOf(each, isOrdered, `${path}/${each.name}`)
      : each.trim()
        ? `${path} ${spelt(each)}`
        : [],
  );
  return [path, ...own.sort(), ...(isOrdered ? inner : inner.sort())];
}

describeWithTool("xmllint", "xmllint", () => {
  it.each(Object.entries(CASES))("agrees on %s", async (_, { files, valid, invalid = [] }) => {
    const schema = saveSchema(files);
    const type = evaluate((await generateFromDisk(schema)).code).default;
    const written = valid.map((text) => throughJson(text, type).written);
    expect(
      complaints(
        schema,
        [...valid, ...written].map((text) => save(text)),
      ),
    ).toBe("");
    for (const text of invalid) expect(complaints(schema, [save(text)]), text).toContain("fails to validate");
  });

  describeShared("real schemas", () => {
    it.each(Object.entries(ENTRIES))(
      "%s: each document is written back valid, with its values",
      async (name, entry) => {
        const schema = sharedPath("xsd", name, "schema", entry);
        const { code } = await generateFromDisk(schema);
        const type = evaluate(code).default;
        const written = sharedNames(`xsd/${name}/instances`).flatMap((file) => {
          const bytes = sharedBytes("xsd", name, "instances", file);
          const { value, copy, written } = throughJson(bytes, type);
          const isOrdered = !name.startsWith("maven");
          expect(copy, file).toEqual(value);
          expect(valuesOf(canonical(written), isOrdered), file).toEqual(valuesOf(canonical(bytes), isOrdered));
          expect(xml.parse(written, type, { unknownFields: "error" }), file).toEqual(value);
          expect(xml.stringify(value), file).toBe(written);
          expect(
            edit(bytes, type, () => {}, { format: xml }),
            file,
          ).toBe(bytes);
          const kept = xml.parse(bytes, type, { unknownFields: "keep" });
          return [written, xml.stringify(copy, { indent: 2 }), xml.stringify(kept)];
        });
        expect(
          complaints(
            schema,
            written.map((text) => save(text)),
          ),
        ).toBe("");
      },
    );
  });
});

/** What the compiler says of `modules`, under strict options and `more`. */
function compile(modules: string[], more: object): string {
  const files = modules.map((code) => save(code, `modules/${count++}.mts`));
  const paths = { kfor: [resolve("src/index.ts")], zod: [resolve("node_modules/zod/index.d.ts")] };
  const typeRoots = [resolve("node_modules/@types")];
  const config = {
    extends: resolve("tsconfig.json"),
    compilerOptions: { paths, typeRoots, ...more },
    files,
    include: [],
  };
  const { stdout, stderr } = spawnSync("npx", ["tsc", "-p", save(JSON.stringify(config), `${count++}.json`)], {
    encoding: "utf8",
  });
  return stdout + stderr;
}

it("each module compiles under both kinds of decorators and with none, and is the same on every run", async () => {
  const small = Object.values(CASES).map(({ files }) => saveSchema(files));
  const all = (options = {}) => Promise.all(small.map(async (path) => (await generateFromDisk(path, options)).code));
  const decorated = await all();
  expect(await all()).toEqual(decorated);
  decorated.push(...realModules);
  expect(compile([...decorated, ...(await all({ define: true, rules: false }))], {})).toBe("");
  expect(compile(decorated, { experimentalDecorators: true, emitDecoratorMetadata: true, isolatedModules: true })).toBe(
    "",
  );
});

it("the compiler takes an instance of the declared class, and no look-alike", async () => {
  const types = `<complexType name="Base">${seq(el("a"))}</complexType>
    <complexType name="Twin">${seq(el("a"))}</complexType>
    <complexType name="Sub"><complexContent><extension base="Base"/></complexContent></complexType>`;
  const path = saveSchema(schema(types + root(seq(el("base", "Base") + el("sub", "Sub") + el("twin", "Twin")))));
  const use = `
    const fields = { a: "" };
    const r = new R({ base: new Sub(fields), sub: new Sub(fields), twin: new Twin(fields) });
    export const copy = new R({ ...r, base: new Base(r.base) });
    // @ts-expect-error
    r.base = fields;
    // @ts-expect-error
    r.base = r.twin;
    // @ts-expect-error
    r.sub = new Base(fields);
    // @ts-expect-error
    new Base({});
    // @ts-expect-error
    export const spread: R = { ...r };`;
  const modules = await Promise.all([{}, { define: true }].map((options) => generateFromDisk(path, options)));
  expect(
    compile(
      modules.map(({ code }) => code + use),
      { noUnusedLocals: true },
    ),
  ).toBe("");
});
