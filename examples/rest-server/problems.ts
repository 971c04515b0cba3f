// Errors as problem details (RFC 9457).
import { STATUS_CODES } from "node:http";
import type { Issue, KforError } from "kfor";

/** With no `type`, a problem means what its status does, and has that for its title. */
export function problem(status: number, members: object, headers = {}): Response {
  return Response.json(
    { title: STATUS_CODES[status], status, ...members },
    { status, headers: { ...headers, "content-type": "application/problem+json" } },
  );
}

/** The answer to a body that was refused. Only `issues` are shown: the message also has advice for the programmer. */
export function refusal({ code, issues }: KforError): Response {
  const status = code === "media-type" ? 415 : code === "limit" ? 413 : 400;
  const errors = issues.map((issue) => ({ detail: issue.reason, pointer: pointerTo(issue) }));
  return problem(status, { detail: issues[0]?.reason, errors });
}

/** A JSON Pointer, as a URI's fragment (RFC 6901). A key may hold half a surrogate pair, which a URI cannot. */
function pointerTo({ keys }: Issue): string {
  const escaped = keys.map((key) =>
    `${key}`
      .replaceAll("~", "~0")
      .replaceAll("/", "~1")
      .replace(/\p{Cs}/gu, "\ufffd"),
  );
  return ["#", ...escaped.map(encodeURIComponent)].join("/");
}
