import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, it } from "vitest";

const PROGRAM = `
import { clone, field, fromPlain, omitOf, partialOf, pickOf, serializable } from ${JSON.stringify(resolve("src/index.js"))};

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type Flat<T> = { [K in keyof T]: T[K] };

@serializable("User")
class User {
  @field(Number) readonly id: number = 0;
  @field(String) name = "";
  @field(Date, { optional: true }) born?: Date;
  @field(String) password = "";
  greet() {}
}
@serializable("UserPatch")
class UserPatch extends partialOf(omitOf(User, ["password"])) {}
@serializable("Login")
class Login extends pickOf(User, ["name", "born"]) {
  @field(Boolean) remember = false;
}
abstract class Base {
  @field(Number) id = 0;
}

const patch = fromPlain({}, UserPatch);
const direct = fromPlain({}, pickOf(partialOf(Login), ["remember"]));
const copy = clone(new User());
export const checks: [
  Same<Flat<typeof patch>, { readonly id?: number; name?: string; born?: Date }>,
  Same<Flat<Login>, { name: string; born?: Date; remember: boolean }>,
  Same<Flat<typeof direct>, { remember?: boolean }>,
  Same<typeof copy, User>,
] = [true, true, true, true];

partialOf(Base);
// @ts-expect-error: no such property
pickOf(User, ["nmae"]);
// @ts-expect-error: a method is no field
omitOf(User, ["greet"]);
// @ts-expect-error: it was left out
pickOf(UserPatch, ["password"]);
// @ts-expect-error: it is no User
export const user: User = patch;
`;

it("the compiler knows the exact type of a derived class", () => {
  const folder = mkdtempSync(join(tmpdir(), "kfor-derived-"));
  try {
    writeFileSync(join(folder, "program.mts"), PROGRAM);
    const compilerOptions = { typeRoots: [resolve("node_modules/@types")] };
    const config = { extends: resolve("tsconfig.json"), compilerOptions, include: ["program.mts"] };
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
    const { status, stdout } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", folder], {
      encoding: "utf8",
    });
    expect([stdout, status]).toEqual(["", 0]);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
