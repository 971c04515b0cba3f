import { Logger } from "@nestjs/common";
import { ModulesContainer } from "@nestjs/core";
import { COMPONENT_TARGET, type ComponentOptions } from "../json-schema/components.js";
import { KforError } from "../text/error.js";
import { optionCheck } from "../text/option-table.js";
import type { Class } from "../tokens/declared-type.js";
import { type RouteOptions, routeTable } from "./options.js";
import { setWriter } from "./responses.js";
import { routesOf } from "./routes.js";
import { documentRoutes } from "./swagger.js";

/** What we use of Nest's `INestApplication`. */
export interface NestApplication {
  /** Finds a provider. */
  get(token: never): unknown;
}

/** The options of `useKfor`. */
export interface NestOptions extends RouteOptions {
  /** The version of the document that `@nestjs/swagger` makes. Default `"openapi-3.0"`, as its own is. */
  readonly target?: ComponentOptions["target"];
}

const checkOptions = optionCheck<NestOptions>(() => ({ ...routeTable(), target: COMPONENT_TARGET }));

/**
 * Has every controller of `app` read its parameters and write its results under `api: "server"`, and tells
 * `@nestjs/swagger` of them. Call it before `createDocument` and `listen`.
 */
export function useKfor(app: NestApplication, options: NestOptions = {}): void {
  checkOptions(options);
  if ((app as { isInitialized?: boolean }).isInitialized === true) {
    throw new KforError("misuse", "The routes are set up already. Call useKfor before `init` and `listen`.");
  }
  const { target = "openapi-3.0", ...defaults } = options;
  const modules = [...(app.get(ModulesContainer as never) as ModulesContainer).values()];
  const controllers = modules.flatMap(({ controllers }) => [...controllers.values()].map(({ metatype }) => metatype));
  const routes = [...new Set(controllers as Class[])].flatMap(routesOf);
  for (const { label, handler, parameters, writer } of routes) {
    writer.defaults = defaults;
    setWriter(handler, writer);
    for (const { type, argument, reader, isUnchecked } of parameters) {
      if (isUnchecked) new Logger("kfor").warn(`${label}: nothing checks its ${type}. Give it a class, or use readAs.`);
      if (!reader) continue;
      reader.defaults = defaults;
      if (!argument.pipes.includes(reader)) argument.pipes = [reader, ...argument.pipes];
    }
  }
  documentRoutes(routes, target);
}
