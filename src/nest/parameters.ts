// Reads `@Body()`, `@Query()` and `@Param()` as their types.
import { BadRequestException } from "@nestjs/common";
import { settle } from "../binding/schemas/settle.js";
import { fromPlain } from "../plain/index.js";
import { KforError } from "../text/error.js";
import { optionCheck } from "../text/option-table.js";
import { Path } from "../text/path.js";
import type { Type } from "../tokens/declared-type.js";
import { type RouteOptions, routeTable } from "./options.js";

/** Where in a request a parameter is, and its name there if it is not the whole. */
export interface Place {
  readonly type: string;
  readonly data?: string | undefined;
}

/** The bodies that were posted as forms, in which every value is text. A pipe cannot see the request. */
export const formBodies: WeakSet<object> = new WeakSet();

/** Nest's `PipeTransform` for one parameter. */
export class Reader {
  /** The application's options. */
  defaults: RouteOptions = {};

  constructor(
    readonly type: Type,
    readonly options: RouteOptions,
  ) {}

  async transform(given: unknown, { type: place, data: name }: Place): Promise<unknown> {
    // The compiler does not say whether a parameter is optional.
    if (given === undefined && name !== undefined) return undefined;
    const text = place !== "body" || formBodies.has(given as object);
    // Fastify's queries and forms are of a class of its own.
    const value = text && name === undefined ? { ...(given as object) } : given;
    try {
      return await settle(() =>
        fromPlain(value, this.type, { ...this.defaults, ...this.options, api: "server", text }),
      );
    } catch (thrown) {
      if (!(thrown instanceof KforError) || /^(?:model|misuse|callback)$/.test(thrown.code)) throw thrown;
      throw badRequest(thrown, name === undefined ? [] : [name]);
    }
  }
}

/** `message` is as Nest's ValidationPipe has it. */
function badRequest(cause: KforError, outer: readonly string[]): Error {
  const issues = cause.issues.map(({ code, keys, reason, details }) => {
    const path = new Path("", [...outer, ...keys]);
    return { code, path: `${path}`, keys: path.keys, reason, details };
  });
  const message = issues.map(({ path, reason }) => (path ? `${path}: ${reason}` : reason));
  return new BadRequestException({ statusCode: 400, error: "Bad Request", message, issues }, { cause });
}

const checkOptions = optionCheck(routeTable);

/** A pipe that gives a parameter a type which the compiler cannot pass on: `@Body(readAs([User])) users: User[]`. */
export function readAs(
  type: Type,
  options: RouteOptions = {},
): { transform(value: unknown, metadata: { type: string }): Promise<unknown> } {
  checkOptions(options);
  return new Reader(type, options);
}
