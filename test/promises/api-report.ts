// Reads an API report, and compiles code against it.
import { createRequire } from "node:module";

// TypeScript 7 has no stable API. This is the compiler that wrote the report.
const require = createRequire(import.meta.url);
const ts = createRequire(require.resolve("@microsoft/api-extractor"))("typescript");
// biome-ignore lint/suspicious/noExplicitAny: that compiler's types are not installed under a name of their own
type Node = any;

/** One overload, spelt as a function type. */
export type Signature = string;

export interface Member {
  readonly name: string;
  /** Of a property. */
  readonly type: string;
  readonly signatures: Signature[];
  /** Whoever implements the interface, or extends the class, must supply it. */
  readonly isOwed: boolean;
  readonly isProtected: boolean;
  readonly isReadonly: boolean;
}

export interface Declaration {
  readonly name: string;
  readonly kind: "alias" | "class" | "const" | "function" | "interface";
  readonly code: string;
  /** The code with `_old` after its own name, and after the names of its parents. */
  readonly renamedCode: string;
  /** Of a type, as they are declared and as they are passed on: `<T = object>` and `<T>`. */
  readonly parameters: string;
  readonly arguments: string;
  /** Of a constant. */
  readonly type: string;
  readonly signatures: Signature[];
  /** Inherited ones too. */
  readonly members: Map<string, Member>;
  readonly isAbstract: boolean;
  readonly isConditional: boolean;
}

export interface Report {
  readonly code: string;
  /** Such as `kfor_node.load`. */
  readonly exports: string[];
  readonly declarations: Map<string, Declaration>;
  /** The names that are exported or used. One that is only extended counts through its heirs. */
  readonly mentioned: Set<string>;
}

const OPTIONS = { strict: true, noEmit: true, types: [], lib: ["lib.es2023.d.ts", "lib.decorators.d.ts"] };
/** Stand-ins for the platform's types, whose real declarations take seconds to load. */
const PLATFORM = `${["AbortSignal", "URL", "URLSearchParams", "FormData", "Request", "Response", "ResponseInit"]
  .map((name) => `interface ${name} { is${name}: true; headers: "${name}" }`)
  .join(" ")}\n`;
const libraries = new Map<string, Node>();

function compile(code: string): { file: Node; program: Node } {
  const file = ts.createSourceFile("report.ts", code, ts.ScriptTarget.Latest, true);
  const host = ts.createCompilerHost(OPTIONS);
  const load = host.getSourceFile;
  host.getSourceFile = (name: string, version: unknown) => {
    if (name === file.fileName) return file;
    if (!libraries.has(name)) libraries.set(name, load(name, version));
    return libraries.get(name);
  };
  return { file, program: ts.createProgram([file.fileName], OPTIONS, host) };
}

/** The indexes of the `lines` that do not compile after `context`. */
export function errorLines(context: string, lines: string[]): Set<number> {
  const head = `export {};\n${PLATFORM}${context}\n`;
  const first = head.split("\n").length - 1;
  const { file, program } = compile(head + lines.join("\n"));
  const failed = new Set<number>();
  for (const { start, messageText, code } of [...file.parseDiagnostics, ...program.getSemanticDiagnostics(file)]) {
    const line = file.getLineAndCharacterOfPosition(start).line - first;
    // An unknown name would stand for `any`, which fits everything.
    if (code === 2304 || code === 2552) throw new Error(ts.flattenDiagnosticMessageText(messageText, "\n"));
    if (line >= 0) failed.add(line);
  }
  return failed;
}

const has = (node: Node, modifier: string): boolean =>
  (ts.getCombinedModifierFlags(node) & ts.ModifierFlags[modifier]) > 0;
const listOf = (nodes: Node[]): string => nodes.map((node) => node.getText()).join(", ");
const angled = (nodes: Node[] | undefined): string => (nodes ? `<${listOf(nodes)}>` : "");

function signatureOf(node: Node, owner = ""): Signature {
  const result = (node.type?.getText() ?? "void").replace(/^this$/, owner);
  return `${angled(node.typeParameters)}(${listOf(node.parameters)}) => ${result}`;
}

function memberOf(name: string, nodes: Node[], owner: Node): Member {
  const [node] = nodes;
  const isCalled = ts.isFunctionLike(node) && !ts.isAccessor(node);
  return {
    name,
    type: node.type?.getText() ?? "unknown",
    signatures: isCalled ? nodes.map((overload) => signatureOf(overload, owner.name.text)) : [],
    isOwed: ts.isClassDeclaration(owner) ? has(node, "Abstract") : !node.questionToken,
    isProtected: has(node, "Protected"),
    isReadonly: has(node, "Readonly") || nodes.every(ts.isGetAccessor),
  };
}

function membersOf(node: Node, checker: Node): Map<string, Member> {
  const members = new Map<string, Member>();
  if (!node.members && !(ts.isTypeAliasDeclaration(node) && !ts.isConditionalTypeNode(node.type))) return members;
  const add = (name: string, nodes: Node[] | undefined) => nodes?.[0] && members.set(name, memberOf(name, nodes, node));
  const declared = (signatures: Node[]) => signatures.flatMap((signature) => signature.declaration ?? []);
  const isOurs = (symbol: Node) => symbol.declarations?.[0]?.getSourceFile() === node.getSourceFile();
  const type = checker.getTypeAtLocation(node);
  const statics = ts.isClassDeclaration(node) ? checker.getTypeOfSymbol(type.symbol) : undefined;
  for (const symbol of type.getProperties().filter(isOurs)) add(checker.symbolToString(symbol), symbol.declarations);
  for (const symbol of statics?.getProperties().filter(isOurs) ?? []) {
    add(`static ${checker.symbolToString(symbol)}`, symbol.declarations);
  }
  add("call", declared(type.getCallSignatures()));
  add("constructor", declared(statics?.getConstructSignatures() ?? []));
  return members;
}

function declarationOf(statement: Node, checker: Node, own: Set<string>): Declaration {
  const node = statement.declarationList?.declarations[0] ?? statement;
  const kinds = {
    alias: ts.isTypeAliasDeclaration,
    class: ts.isClassDeclaration,
    const: ts.isVariableDeclaration,
    function: ts.isFunctionDeclaration,
    interface: ts.isInterfaceDeclaration,
  };
  const kind = (Object.keys(kinds) as Declaration["kind"][]).find((name) => kinds[name](node));
  if (!kind) throw new Error(`The comparison does not know this kind of declaration: ${node.getText()}`);
  const overloads = kind === "function" ? checker.getSymbolAtLocation(node.name).declarations : [];
  const parameters = kind === "function" ? undefined : node.typeParameters;
  const code = `${statement.getText()}\n`;
  const heritage = node.heritageClauses?.[0]?.getText() ?? "";
  const renamed = (text: string) => text.replace(/\w+/g, (word) => (own.has(word) ? `${word}_old` : word));
  return {
    name: node.name.text,
    kind,
    code,
    renamedCode: /^(?:alias|interface)$/.test(kind)
      ? code.replace(heritage, renamed).replace(/^declare \w+ \w+/, "$&_old")
      : "",
    parameters: angled(parameters),
    arguments: angled(parameters?.map(({ name }: Node) => name)),
    type: node.type?.getText() ?? "unknown",
    signatures: overloads.map((overload: Node) => signatureOf(overload)),
    members: membersOf(node, checker),
    isAbstract: has(node, "Abstract"),
    isConditional: kind === "alias" && ts.isConditionalTypeNode(node.type),
  };
}

export function parseReport(markdown: string): Report {
  const all = /```ts\n(.*)```/s.exec(markdown)?.[1] ?? "";
  const entryPoints = /^declare namespace (\w+) \{\s+export \{([^}]*)\}\s+\}\s+export .*/gm;
  const exported = [...all.matchAll(entryPoints)].flatMap(([, entry, names = ""]) =>
    names.split(",").map((name) => ({ entry, spelt: name.trim().split(" as ") })),
  );
  const code = all.replace(entryPoints, "").replace(/^(?=abstract|class|const|function|interface|type)/gm, "declare ");
  const { file, program } = compile(`${code}\nexport {};`);
  const statements = file.statements.slice(0, -1);
  const own = new Set<string>(code.match(/(?<=^declare (?:interface|type) )\w+/gm));
  const declarations = statements.map((statement: Node) => declarationOf(statement, program.getTypeChecker(), own));
  const bodies = code.replace(/^declare (?:(?:abstract )?class|interface) .*|^declare \w+ \w+/gm, "");
  return {
    code,
    exports: exported.map(({ entry, spelt }) => `${entry}.${spelt.at(-1)}`),
    declarations: new Map(declarations.map((declaration: Declaration) => [declaration.name, declaration])),
    mentioned: new Set([...exported.map(({ spelt }) => spelt[0] ?? ""), ...(bodies.match(/\w+/g) ?? [])]),
  };
}
