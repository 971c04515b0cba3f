// Compares two API reports. Each declaration of the old one is judged with the names in it taken as they are today,
// so a type that has grown is judged once, and not again wherever it is used.
import { type Declaration, errorLines, type Member, parseReport, type Report, type Signature } from "./api-report.js";

/** Only the library makes these, so a new required member breaks nobody's object. */
const MADE_BY_THE_LIBRARY = ["Format", "ObjectStreamReader", "LawCheck"];

/** The compiler cannot compare conditional types while their parameters are open, so they are tried on these. */
const ARGUMENTS = [
  ...["String", "Number", "Boolean", "BigInt", "Date", "Uint8Array", "KforError"].map((name) => `typeof ${name}`),
  ...["TypeOf<string>", "StandardSchema<number>", "readonly [typeof Date]", "() => typeof Date", "{ prototype: Date }"],
  ...["Type", "string", "string | null", "string | undefined", '"a"', "unknown"],
];

/** A result may gain literals, as the codes of errors do. */
const WIDE = "type Wide<T> = T | (T extends string ? string : T extends number ? number : never);\n";

/** What breaks, unless one of the pieces of code compiles. With none, it is broken. */
interface Claim {
  readonly loss: string;
  readonly proofs: readonly string[];
}

const broken = (loss: string): Claim => ({ loss, proofs: [] });

/** Code that compiles if `from` is assignable to `to`, whatever the old declaration's type parameters are. */
const assignable = ({ parameters }: Declaration, from: string, to: string): string =>
  `function _${parameters}(from: ${from}) { const to: ${to} = from; }`;

/** As a function type, which is compared strictly, where a method's parameters may go either way. */
function signatureClaims(label: string, then: Declaration, now: Declaration, old: Signature[], current: Signature[]) {
  const proof = (from: Signature, to: Signature) =>
    `type Now${now.parameters} = ${from}; ${assignable(then, `Now${now.parameters && then.arguments}`, to)}`;
  return old
    .filter((to) => !current.includes(to))
    .map((to) => ({ loss: `${label} no longer fits ${to}`, proofs: current.map((from) => proof(from, to)) }));
}

function memberClaims(then: Declaration, now: Declaration, old: Member, current: Member | undefined): Claim[] {
  const label = `${then.name}.${old.name}`;
  if (!current) return [broken(`${label} is gone`)];
  if (current.isProtected && !old.isProtected) return [broken(`${label} is now protected`)];
  if (current.isOwed && !old.isOwed) return [broken(`${label} is now required`)];
  if (then.kind === "class" && current.isReadonly && !old.isReadonly) return [broken(`${label} is now read-only`)];
  if (old.signatures.length > 0) {
    const candidates = current.signatures.length > 0 ? current.signatures : [current.type];
    return signatureClaims(label, then, now, old.signatures, candidates);
  }
  const key = JSON.stringify(old.name.replaceAll(`"`, ""));
  // A program reads what an interface requires and what a class has; it fills in the options.
  const typeNow = then.kind === "interface" ? `${now.name}${then.arguments}[${key}]` : current.type;
  const typeThen = then.kind === "interface" ? `${then.name}_old${then.arguments}[${key}]` : old.type;
  const isRead = then.kind === "class" || old.isOwed;
  return [
    { loss: `${label} is narrower`, proofs: [assignable(then, typeThen, typeNow)] },
    ...(isRead ? [{ loss: `${label} can be more`, proofs: [assignable(then, typeNow, `Wide<${typeThen}>`)] }] : []),
  ];
}

function aliasClaims(then: Declaration): Claim[] {
  const { name } = then;
  if (!then.isConditional) {
    const proof = assignable(then, `${name}_old${then.arguments}`, name + then.arguments);
    return [{ loss: `${name} is narrower`, proofs: [proof] }];
  }
  const lists = then.arguments
    .split(",")
    .reduce<string[][]>((heads) => heads.flatMap((head) => ARGUMENTS.map((last) => [...head, last])), [[]]);
  const same = (list: string[]) =>
    `(old: ${name}_old<${list}>, now: ${name}<${list}>) => { const both: [typeof now, typeof old] = [old, now]; };`;
  return [{ loss: `${name} gives another type`, proofs: [lists.map(same).join(" ")] }];
}

function claimsOn(then: Declaration, now: Declaration): Claim[] {
  const { name, kind } = then;
  if (kind === "alias") return then.code === now.code ? [] : aliasClaims(then);
  if (kind === "const") return [{ loss: `${name} has another type`, proofs: [assignable(then, now.type, then.type)] }];
  if (kind === "class" && now.kind !== "class") return [broken(`${name} is no longer a class`)];
  if (now.isAbstract && !then.isAbstract) return [broken(`${name} is now abstract`)];
  if (kind === "function") return signatureClaims(name, then, now, then.signatures, now.signatures);
  const added = [...now.members.values()].filter((member) => member.isOwed && !then.members.has(member.name));
  return [
    ...[...then.members.values()].flatMap((old) => memberClaims(then, now, old, now.members.get(old.name))),
    ...(MADE_BY_THE_LIBRARY.includes(name)
      ? []
      : added.map((member) => broken(`${name}.${member.name} is now required`))),
  ];
}

/** A declaration that was not exported may take another name, or go, as long as its members stay somewhere. */
function claimsOnVanished(then: Declaration, now: Report): Claim[] {
  const names = [...then.members.keys()];
  const hasHeir = [...now.declarations.values()].some(({ members }) => names.every((name) => members.has(name)));
  return hasHeir ? [] : [broken(`${then.name} is gone, and nothing has all its members`)];
}

/** What a program that was written against the first report loses with the second. */
export function losses(reportThen: string, reportNow: string): string[] {
  const then = parseReport(reportThen);
  const now = parseReport(reportNow);
  const claims = then.exports.filter((name) => !now.exports.includes(name)).map((name) => broken(`${name} is gone`));
  let context = WIDE + now.code;
  for (const old of then.declarations.values()) {
    const current = now.declarations.get(old.name);
    context += old.renamedCode + (current ? "" : old.code);
    if (then.mentioned.has(old.name)) claims.push(...(current ? claimsOn(old, current) : claimsOnVanished(old, now)));
  }

  const proofs = claims.flatMap(({ proofs }) => proofs);
  const failed = errorLines(
    context,
    proofs.map((proof) => `{ ${proof.replaceAll("\n", " ")} }`),
  );
  const sound = new Set(proofs.filter((_, line) => !failed.has(line)));
  return claims.filter((claim) => !claim.proofs.some((proof) => sound.has(proof))).map(({ loss }) => loss);
}
