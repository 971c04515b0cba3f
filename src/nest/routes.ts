// Finds the handlers of a controller, and the types of what each takes and returns.
import { lineageOf } from "../model/classes/declaration.js";
import { KforError } from "../text/error.js";
import type { Class } from "../tokens/declared-type.js";
import { checkAtStart, declaredOrNone, hasValidatorRules } from "./classes.js";
import { getMetadata } from "./metadata.js";
import { type Place, Reader } from "./parameters.js";
import { declaredWriterOf, Writer } from "./responses.js";
import { documentedResultOf } from "./swagger.js";

/** A parameter, as Nest records it. */
interface Argument {
  readonly index: number;
  readonly data?: string;
  readonly schema?: unknown;
  pipes: unknown[];
}

/** A parameter that is read from the request. It has no `reader` if it is left to Nest. */
export interface Parameter extends Place {
  readonly argument: Argument;
  readonly reader: Reader | undefined;
  /** It is a whole body or query, and nothing checks it. */
  readonly isUnchecked: boolean;
}

/** One handler. */
export interface Route {
  /** Such as `Users.create`. */
  readonly label: string;
  readonly handler: object;
  /** That of a successful response. */
  readonly status: number;
  readonly parameters: readonly Parameter[];
  readonly writer: Writer;
}

/** By Nest's `RouteParamtypes`. */
const PLACES: Readonly<Record<string, string>> = { 3: "body", 4: "query", 5: "param" };
const RESPONSE_OR_NEXT = /^[12]:/;
const POST = 1;
const SCALARS: readonly unknown[] = [String, Number, Boolean, BigInt, Date];

export function routesOf(controller: Class): Route[] {
  const descriptors = lineageOf(controller).map(({ prototype }) => Object.getOwnPropertyDescriptors(prototype));
  return Object.entries<PropertyDescriptor>(Object.assign({}, ...descriptors)).flatMap(([name, { value }]) => {
    const method = typeof value === "function" ? getMetadata("method", value) : undefined;
    if (method === undefined) return [];
    const label = `${controller.name}.${name}`;
    const status = getMetadata<number>("__httpCode__", value) ?? (method === POST ? 201 : 200);
    try {
      const parameters = parametersOf(controller, name);
      const writer = writerOf(controller, name, value, status);
      for (const type of [writer.type, ...parameters.map(({ reader }) => reader?.type)]) if (type) checkAtStart(type);
      return { label, handler: value, status, parameters, writer };
    } catch (cause) {
      throw cause instanceof KforError ? new KforError(cause.code, cause.reason, { path: label }) : cause;
    }
  });
}

/** Each by its kind and its index, as in `3:0`. */
function argumentsOf(controller: Class, name: string): Record<string, Argument> {
  return getMetadata("__routeArguments__", controller, name) ?? {};
}

function parametersOf(controller: Class, name: string): Parameter[] {
  const types = getMetadata<unknown[]>("design:paramtypes", controller.prototype, name);
  return Object.entries(argumentsOf(controller, name)).flatMap(([key, argument]) => {
    const type = PLACES[key.split(":")[0] as string];
    if (!type) return [];
    const { data, pipes, schema } = argument;
    const place = { type, data, argument, isUnchecked: false };
    const given = pipes.find((pipe) => pipe instanceof Reader);
    // With a name, a pipe may turn an id into the instance, so the type is not that of the input.
    if (given || schema || (data !== undefined && pipes.length > 0)) return { ...place, reader: given };
    if (!types && pipes.length === 0) {
      throw new KforError(
        "model",
        "Its parameters have no types. Compile with `emitDecoratorMetadata`, or use readAs.",
      );
    }
    const reflected = types?.[argument.index];
    const known = data !== undefined && SCALARS.includes(reflected) ? (reflected as Class) : declaredOrNone(reflected);
    const isWhole = data === undefined && type !== "param";
    const isUnchecked = isWhole && !known && pipes.length === 0 && !hasValidatorRules(reflected);
    return { ...place, isUnchecked, reader: known && new Reader(known, {}) };
  });
}

function writerOf(controller: Class, name: string, handler: object, status: number): Writer {
  const declared = declaredWriterOf(handler);
  const takesResponse = Object.keys(argumentsOf(controller, name)).some((key) => RESPONSE_OR_NEXT.test(key));
  const answersItself = takesResponse && !getMetadata("__responsePassthrough__", controller, name);
  if (answersItself || getMetadata("__renderTemplate__", handler)) {
    return new Writer(declared?.type, declared?.options, true);
  }
  if (declared) return declared;
  // Each event holds its data, so a documented type is not that of what is returned.
  if (getMetadata("__sse__", handler)) return new Writer(undefined);
  const reflected = getMetadata("design:returntype", controller.prototype, name);
  return new Writer(declaredOrNone(reflected) ?? documentedResultOf(handler, status));
}
