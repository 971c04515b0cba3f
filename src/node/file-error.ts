import { getSystemErrorMap } from "node:util";
import { KforError } from "../text/error.js";
import { reasonOf } from "../text/reason.js";

type FileAction = "read" | "write" | "lock";

/** The code of a system error, such as `ENOENT`. */
export function systemCode(thrown: unknown): string | undefined {
  return (thrown as NodeJS.ErrnoException | undefined)?.code;
}

/** For `catch`: gives `undefined` for a system error with one of `codes`, and throws any other. */
export function ignoring(...codes: string[]): (thrown: unknown) => undefined {
  return (thrown) => {
    if (!codes.includes(systemCode(thrown) ?? "")) throw thrown;
  };
}

/** A system error, as a KforError that names `file`. */
export function fileError(action: FileAction, file: string, cause: unknown): KforError {
  const { errno = 0, message, syscall } = cause as NodeJS.ErrnoException;
  const [code, description] = getSystemErrorMap().get(errno) ?? [];
  const why = code === "ENOENT" && action !== "read" ? "its folder does not exist" : description;
  const reason = `Cannot ${action} the file: ${code ? `${why} (${code})` : message}.`;
  return new KforError("file", reason + (syscall === "rename" ? renameAdvice(code) : ""), { file, cause });
}

/** For `catch`: throws the `fileError` of its cause. */
export function failing(action: FileAction, file: string): (cause: unknown) => never {
  return (cause) => {
    throw fileError(action, file, cause);
  };
}

function renameAdvice(code: string | undefined): string {
  if (process.platform === "win32") return " If another program has it open, close it there.";
  if (code !== "EBUSY") return "";
  return " A file that is mounted on its own, as into a container, cannot be replaced. Mount its folder instead.";
}

/** `thrown` with the name of its file, if it is a KforError that has none. */
export function namingFile(file: string, thrown: unknown): unknown {
  if (!(thrown instanceof KforError) || thrown.file !== undefined) return thrown;
  const { code, path, location, excerpt, cause, issues } = thrown;
  return new KforError(code, reasonOf(thrown), { path, location, excerpt, cause, issues, file });
}
