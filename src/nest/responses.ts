// Writes what a handler returns.
import { StreamableFile } from "@nestjs/common";
import { concatMap } from "rxjs";
import { settle } from "../binding/schemas/settle.js";
import { tagOf } from "../model/plain-objects.js";
import { describeType } from "../model/types/description.js";
import { toPlain } from "../plain/index.js";
import { optionCheck } from "../text/option-table.js";
import type { Type } from "../tokens/declared-type.js";
import { type Write, writeInstances } from "./instances.js";
import { getMetadata, setMetadata } from "./metadata.js";
import { type RouteOptions, routeTable } from "./options.js";
import { formBodies } from "./parameters.js";

const INTERCEPTORS = "__interceptors__";

interface Context {
  switchToHttp(): { getRequest(): { headers?: Record<string, unknown>; body?: unknown } };
}

/** Nest's `NestInterceptor` for one handler. */
export class Writer {
  /** The application's options. */
  defaults: RouteOptions = {};

  constructor(
    readonly type: Type | undefined,
    readonly options: RouteOptions = {},
    /** The result goes to a template, or the handler sends its own response. */
    readonly isIdle = false,
  ) {}

  intercept(context: Context, next: { handle(): { pipe(operator: unknown): unknown } }): unknown {
    const { headers, body } = context.switchToHttp().getRequest();
    const isForm = /^\s*(?:application\/x-www-form-urlencoded|multipart\/)/i.test(`${headers?.["content-type"]}`);
    if (isForm && typeof body === "object" && body !== null) formBodies.add(body);
    return this.isIdle ? next.handle() : next.handle().pipe(concatMap((result) => this.#write(result, this.type)));
  }

  async #write(result: unknown, type: Type | undefined): Promise<unknown> {
    if (result === undefined || result === null || isRaw(result)) return result;
    if (isStream(result)) {
      const declared = type && describeType(type);
      const item = declared?.["~kfor"] === "list" ? declared.inner : type;
      return mapStream(result, async (each) => (typeof each === "string" ? each : this.#write(each, item)));
    }
    const { naming, groups, limits } = { ...this.defaults, ...this.options };
    const write: Write = async (value, type) =>
      settle(() => toPlain(value, { naming, groups, limits, api: "server", type }));
    return type ? write(result, type) : writeInstances(result, write, new Map());
  }
}

/** Whether Nest sends `value` as bytes. */
function isRaw(value: unknown): boolean {
  if (
    value instanceof StreamableFile ||
    ArrayBuffer.isView(value) ||
    /^(?:Response|ReadableStream)$/.test(tagOf(value))
  )
    return true;
  return (value as { readableObjectMode?: boolean }).readableObjectMode === false;
}

function isStream(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === "object" && Symbol.asyncIterator in (value as object);
}

/** Nest 12 sends each item of a stream as a line of JSON. */
async function* mapStream(items: AsyncIterable<unknown>, write: (item: unknown) => Promise<unknown>): AsyncGenerator {
  for await (const item of items) yield await write(item);
}

/** Makes `writer` the innermost interceptor of `handler`, so that no other sees a field that is not to be sent. */
export function setWriter(handler: object, writer: Writer): void {
  const others = getMetadata<unknown[]>(INTERCEPTORS, handler)?.filter((each) => !(each instanceof Writer)) ?? [];
  setMetadata(INTERCEPTORS, handler, [...others, writer]);
}

const RETURNS = "kfor:returns";

/** The writer that `@Returns` gave to `handler`. */
export function declaredWriterOf(handler: object): Writer | undefined {
  return getMetadata(RETURNS, handler);
}

const checkOptions = optionCheck(routeTable);

/** Declares what a handler returns, where the compiler cannot pass that on: in a promise, or a list. */
export function Returns(type: Type, options: RouteOptions = {}): MethodDecorator {
  checkOptions(options);
  return (_prototype, _name, { value }) => {
    const writer = new Writer(type, options);
    setMetadata(RETURNS, value as object, writer);
    setWriter(value as object, writer);
  };
}
