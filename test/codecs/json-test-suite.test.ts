import { json } from "kfor";
import { expect, it } from "vitest";
import { chunked, errorOf } from "../support/formats.js";
import { describeShared, sharedBytes, sharedNames } from "../support/shared-data.js";

describeShared("JSONTestSuite", () => {
  const named = (prefix: string) => sharedNames("json-test-suite").filter((name) => name.startsWith(prefix));

  it.each(named("y_"))("accepts %s, with the value that JSON.parse gives", (name) => {
    const bytes = sharedBytes("json-test-suite", name);
    const value = json.parse(bytes);
    expect(value).toEqual(JSON.parse(bytes.toString()));
    expect(json.parse(chunked(bytes, 1))).toEqual(value);
  });

  it.each(named("n_"))("refuses %s", (name) => {
    const error = errorOf(() => json.parse(sharedBytes("json-test-suite", name)));
    expect(["syntax", "unexpected-end", "encoding", "limit"]).toContain(error.code);
    expect(error.location).toBeDefined();
  });

  it.each(named("i_"))("does not crash on %s", (name) => {
    let code = "accepted";
    try {
      json.parse(sharedBytes("json-test-suite", name));
    } catch (error) {
      code = error.code;
    }
    expect(["accepted", "syntax", "encoding", "invalid-value"]).toContain(code);
  });
});
