import { lawChecks } from "kfor/testing";
import { yaml } from "kfor/yaml";
import { Temporal } from "temporal-polyfill";
import { afterAll, beforeAll, it, vi } from "vitest";

beforeAll(() => vi.stubGlobal("Temporal", Temporal));
afterAll(() => vi.unstubAllGlobals());

const samples = [
  "# top\n%YAML 1.2\n---\na: &x {b: 1, c: [2, '3']} # note\nd:\n  <<: *x\n  e: *x\n...\n# end\n",
  "---\r\na: |2+\r\n    text\r\n\r\n---\r\n---\r\n- >-\r\n  folded\r\n  text\r\n- ? k\r\n  : !Ref v\r\n---",
  '\ufeff- !!binary aGk=\r- !GetAtt [a, b]\r- "é\\n\r  😀"\r...\r\ufeff--- 0x1F\r',
];

for (const check of lawChecks(yaml, { samples, runs: Number(process.env.RUNS ?? 40) })) it(check.name, check.run);
