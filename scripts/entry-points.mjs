/** The source of each entry point of the library, by the name of its built file. */
export const ENTRY_POINTS = {
  index: "src/index.ts",
  codec: "src/codec-entry.ts",
  "loose-xml": "src/loose-xml.ts",
  yaml: "src/yaml.ts",
  csv: "src/csv.ts",
  node: "src/node/index.ts",
  log: "src/log/index.ts",
  http: "src/http/index.ts",
  nest: "src/nest/index.ts",
  testing: "src/testing/index.ts",
};
