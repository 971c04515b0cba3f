import { describe, expect, it } from "vitest";
import { command, outputOf } from "./run.js";

const MANIFEST = `<manifest xmlns:android="urn:android"
    package="org.example">
  <uses-sdk android:minSdkVersion="21" />
  <application id="a"><id>b</id></application>
</manifest>
`;
const POM = `<project>
  <version><!-- ours -->1.9</version>
  <dependencies>
    <dependency>
      <groupId>org.a</groupId>
      <artifactId>junit</artifactId>
      <version>4</version>
    </dependency>
    <!-- logs -->
    <dependency scope="test">
      <groupId>org.a</groupId>
      <artifactId>log</artifactId>
    </dependency>
  </dependencies>
  <modules><!-- none --></modules>
</project>
`;
const JSONC = `{
  "@types/node": "22",
  "users": [
    {"name": "Ann", "age": 30.0, "tags": ["a", "b"]}, // first
    {"name": "B]o", "age": 4, "pet": {"kind": "cat"}} // second
  ],
  "none": null
}
`;
const KFOR = "Zoo[pets: {Cat[n: 1] /* c */, Dog[n: 1] /* d */}]";
const YAML = `# ours
base: &base
  image: node # pinned
version: 1.10
jobs:
  - name: test # first
    run: !Ref a
  - name: lint
    <<: *base
    tags: [a, b]
empty:
`;
const MIXED = "<r><t>Hi <b>you</b> <i>all</i>, welcome</t></r>";
const DEPENDENCY = "dependencies.dependency";

describe("get", () => {
  it.each([
    [JSONC, "@types/node", "22"],
    [JSONC, "users[-1].age", "4"],
    [JSONC, "users[*].name", "Ann\nB]o"],
    [JSONC, "users[*].pet.kind", "cat"],
    [JSONC, "users[name=Ann].tags[-2]", "a"],
    [JSONC, 'users[name="B]o"].age', "4"],
    [JSONC, "users[name='B]o'].age", "4"],
    [JSONC, "users[age=30].name", "Ann"],
    [JSONC, "users[tags=b].name", "Ann"],
    [JSONC, "users[pet.kind=cat].age", "4"],
    [JSONC, "users[0].tags[.=b]", "b"],
    [KFOR, "pets[*].$type", "Cat\nDog"],
    [KFOR, "pets[$type=Dog]", "Dog[n: 1]"],
    [YAML, "version", "1.10"],
    [YAML, "jobs[*].name", "test\nlint"],
    [YAML, "jobs[image=node].tags[-1]", "b"],
    [MANIFEST, "@package", "org.example"],
    [MANIFEST, "uses-sdk.@minSdkVersion", "21"],
    [MANIFEST, "uses-sdk[-1].@android:minSdkVersion", "21"],
    [MANIFEST, "application.@id", "a"],
    [MANIFEST, "application.id[1]", "b"],
    [POM, `${DEPENDENCY}[scope=test].artifactId`, "log"],
    [POM, `${DEPENDENCY}[@scope=test].artifactId`, "log"],
    [POM, `${DEPENDENCY}[groupId=org.a][*].artifactId`, "junit\nlog"],
    [POM, `${DEPENDENCY}[*][groupId=org.a].artifactId`, "junit\nlog"],
    [POM, `${DEPENDENCY}[groupId=org.a][-1].artifactId`, "log"],
    [POM, `${DEPENDENCY}[groupId=org.a][version=4].artifactId`, "junit"],
    [MIXED, "t", "Hi you all, welcome"],
    ["<t>Hi <b>you</b>, welcome</t>", ".", "Hi you, welcome"],
    ['<A n="1" _kinds="n:number"><B _id="b" c="x"/></A>', "b.@c", "x"],
  ])("prints case %#", async (input, path, printed) => {
    expect(await outputOf(`get - ${path}`, input)).toBe(`${printed}\n`);
  });
});

describe("set and unset", () => {
  it.each([
    [MANIFEST, "set - @android:versionCode 42", 'example"', 'example"\n    android:versionCode="42"'],
    [MANIFEST, "set - uses-sdk.@minSdkVersion 23", "21", "23"],
    [MANIFEST, "set - @xmlns:tools urn:t", 'example"', 'example"\n    xmlns:tools="urn:t"'],
    [MANIFEST, "set - application.@id c", '"a"', '"c"'],
    [MANIFEST, "set - @application x", 'example"', 'example"\n    application="x"'],
    [MANIFEST, "unset - application.@id", ' id="a"', ""],
    [MANIFEST, "unset - uses-sdk.@minSdkVersion", ' android:minSdkVersion="21"', ""],
    [POM, "set - version.@k -l 1", "<version>", '<version k="1">'],
    [POM, "set - modules.module[+] a", "none -->", "none -->\n    <module>a</module>\n  "],
    [POM, `set - ${DEPENDENCY}[artifactId=junit].version 5`, ">4<", ">5<"],
    [POM, `set - ${DEPENDENCY}[*].groupId b`, /org\.a/g, "b"],
    [POM, `set - ${DEPENDENCY}[*].@scope b`, /<dependency( scope="test")?>/g, '<dependency scope="b">'],
    [
      POM,
      `set - ${DEPENDENCY}[+].artifactId c`,
      "  </dependencies>",
      "    <dependency>\n      <artifactId>c</artifactId>\n    </dependency>\n  </dependencies>",
    ],
    [POM, "set - -p a.b.@c d", "</project>", '  <a>\n    <b c="d"/>\n  </a>\n</project>'],
    [POM, `unset - ${DEPENDENCY}[scope=test]`, / {4}<!-- logs.*<\/dependency>\n/s, ""],
    ["<r/>", "set - -p a.b c", "<r/>", "<r>\n  <a>\n    <b>c</b>\n  </a>\n</r>"],
    ['<A n="1" _kinds="n:number"><B _id="b"/></A>', "set - @m x", 'n="1"', 'n="1" m="x"'],
    [
      '<A><B _id="b"/></A>',
      "set - -p m.n[+] x",
      "</A>",
      '<_object _id="m"><collection _id="n"><_string>x</_string></collection></_object></A>',
    ],
    [JSONC, "set - users[-1].age 5", ": 4", ": 5"],
    [JSONC, "set - users[*].age 4", "30.0", "4"],
    [JSONC, "set - users[name=Ann].tags[+] c", '"b"', '"b", "c"'],
    [JSONC, "set - users[+].name C", "}} // second", '}}, // second\n    {"name": "C"}'],
    [JSONC, "set - --parents users[1].tags[+] c", '"cat"}', '"cat"}, "tags": ["c"]'],
    [JSONC, "set - --parents none.a -l true", "null", '{\n    "a": true\n  }'],
    [JSONC, "set - @scope/x 1", "null", 'null,\n  "@scope/x": "1"'],
    [JSONC, "unset - users[name=Ann]", /.*first\n/, ""],
    [JSONC, "unset - users[*].age", /, "age": [\d.]+/g, ""],
    [YAML, "set - jobs[name=test].name unit", "test", "unit"],
    [YAML, "set - jobs[*].name no", /test|lint/g, '"no"'],
    [YAML, "set - jobs[-1].tags[+] c", "b]", "b, c]"],
    [YAML, "set - jobs[-1].image deno", "*base\n", "*base\n    image: deno\n"],
    [YAML, "set - jobs[+].name docs", "empty", "  - name: docs\nempty"],
    [YAML, "set - -p empty.a.b -l 1", "empty:", "empty:\n  a:\n    b: 1"],
    [YAML, "set - -p on.push[+] main", "empty:\n", 'empty:\n"on":\n  push:\n    - main\n'],
    [YAML, "unset - jobs[name=test]", /.*first\n.*\n/, ""],
    [YAML, "unset - jobs[*].tags[0]", "a, ", ""],
    ["# only\n", "set - --from yaml -p a.b c", /$/, "a:\n  b: c\n"],
    ["---\n# only\n", "set - -p a.b c", /$/, "a:\n  b: c\n"],
    ["a: 1\n---\na: 2\n", "set - [a=2].a 3 --lines", "2", "3"],
    [KFOR, "set - pets[$type=Dog].n 2", "1] /* d", "2] /* d"],
    [KFOR, "set - -p a.b[0] x", "*/}", '*/}, a: [b: {"x"}]'],
    [KFOR, "unset - pets[*]", /\{.*\}/, "{}"],
    ["{[a: 1] /* 1 */, [a: 1] /* 2 */}", "unset - [0]", "[a: 1] /* 1 */, ", ""],
    ["{{1 /* a */, 1 /* b */}, {2, 3}}", "unset - [*][0]", /1 \/\* a \*\/, |2, /g, ""],
    ['{"a":1}\n{"a":2}\n', "set - [a=2].a 3 --lines", "2", "3"],
  ])("change case %#", async (input, line, before, after) => {
    const expected = input.replace(before, after);
    expect(expected).not.toBe(input);
    expect(await outputOf(line, input)).toBe(expected);
  });

  const STRICT = '{\n  "compilerOptions": {\n    "strict": true\n  }\n}\n';

  it.each([
    ["{}\n", STRICT],
    ["", STRICT],
    ["// only\n/* comments */", `// only\n/* comments */\n${STRICT}`],
    ["// only\r\n", `// only\n${STRICT}`.replaceAll("\n", "\r\n")],
    ["{\n  // only\n}\n", STRICT.replace("{", "{\n  // only")],
  ])("--parents makes the objects on the way, in %j", async (input, expected) => {
    expect(await outputOf("set - --from json --parents compilerOptions.strict -l true", input)).toBe(expected);
  });

  it.each([
    [POM, `set - ${DEPENDENCY}[artifactId=x].version 5`, 1, `In ${DEPENDENCY}, artifactId is "junit", "log".`],
    [POM, `set - -p ${DEPENDENCY}[id=x].version 5`, 1, `No item of ${DEPENDENCY} has id.`],
    [POM, `set - ${DEPENDENCY}[groupId=org.a].version 5`, 1, `matches 2 items: ${DEPENDENCY}[0], ${DEPENDENCY}[1].`],
    [POM, `unset - ${DEPENDENCY}[groupId=org.a]`, 1, "matches 2 items"],
    [POM, "get - @version", 1, "The nearest is version."],
    [POM, "set - @a -l [1]", 1, "holds only text"],
    [POM, "set - @x:a 1", 1, "prefix"],
    [POM, "set - -p version.a.b 1", 1, "which is a string"],
    [MIXED, "set - t Hello", 1, "text with elements in it"],
    [JSONC, "set - users[*].pet.kind dog", 1, "Found nothing at users[*].pet.kind."],
    [JSONC, "set - -p users[3].name x", 1, "is a list, from users[0] to users[1]."],
    [JSONC, "set - more[+] x", 1, "To make what is missing, use --parents."],
    [JSONC, "set - -p more[*] x", 1, "Found nothing at more[*]."],
    [JSONC, "get - users[-3]", 1, "is a list"],
    [JSONC, "get - users[+]", 2, "only set"],
    [JSONC, "get - users[name==Ann]", 2, "is no path"],
  ])("refuse case %#", async (input, line, status, words) => {
    expect(await command(line.split(" "), { input })).toEqual({
      status,
      stdout: "",
      stderr: expect.stringContaining(words),
    });
  });
});
