import type { KforError, Reason } from "./error.js";
import type { Limits } from "./limits.js";

/** Two reasons as one: what they say of the data, and then their hints. Either may be empty, or only a hint. */
export function joinReasons(first: Reason, second: Reason): Reason {
  const [a, b] = [splitReason(first), splitReason(second)];
  return [`${a[0]} ${b[0]}`.trim(), `${a[1] ?? ""} ${b[1] ?? ""}`.trim()];
}

/** What `reason` says of the data, and its hint. */
export function splitReason(reason: Reason): Exclude<Reason, string> {
  return typeof reason === "string" ? [reason, undefined] : reason;
}

/** The reason of `error`, for another error to take over with its hint. */
export function reasonOf({ reason, hint }: KforError): Reason {
  return hint ? [reason.slice(0, -hint.length - 1), hint] : reason;
}

/** The reason to give when the limit `name` is passed. */
export function limitReason(limits: Limits, name: keyof Limits): [reason: string, hint: string] {
  return [`The ${name} limit of ${limits[name]} is exceeded.`, `Raise it with the option \`limits.${name}\`.`];
}
