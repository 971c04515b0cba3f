// Real schemas, with documents that their contributors sorted into valid and invalid.
import { Any, json, KforError } from "kfor";
import { expect, it } from "vitest";
import { describeShared, sharedBytes, sharedNames } from "../support/shared-data.js";
import { evaluate, formatOf, generateFrom, withInstants } from "./modules.js";

async function typeOf(name: string, options = {}) {
  const schema = sharedBytes("json-schema", name, "schema.json").toString();
  return evaluate((await generateFrom({ "schema.json": schema }, options)).code).default;
}

function documents(name: string, folder: string) {
  return sharedNames(`json-schema/${name}/${folder}`).map((file) => ({
    file,
    format: formatOf(file),
    bytes: sharedBytes("json-schema", name, folder, file),
  }));
}

describeShared("classes for SchemaStore's schemas", () => {
  it.each([{}, { define: true, rules: false }])("give every valid document back, with %j", async (options) => {
    for (const name of sharedNames("json-schema")) {
      const type = await typeOf(name, options);
      for (const { file, format, bytes } of documents(name, "valid")) {
        const written = JSON.parse(json.stringify(format.parse(bytes, type), { type }));
        expect(withInstants(written), file).toEqual(withInstants(format.parse(bytes, Any)));
      }
    }
  });

  it("refuse at least four in five of the invalid ones", async () => {
    const accepted: string[] = [];
    let count = 0;
    for (const name of sharedNames("json-schema")) {
      const type = await typeOf(name);
      for (const { file, format, bytes } of documents(name, "invalid")) {
        count++;
        try {
          format.parse(bytes, type);
          accepted.push(`${name}/${file}`);
        } catch (thrown) {
          if (!(thrown instanceof KforError) || ["model", "callback"].includes(thrown.code)) throw thrown;
        }
      }
    }
    expect(accepted.length, accepted.join("\n")).toBeLessThanOrEqual(count / 5);
  });
});
