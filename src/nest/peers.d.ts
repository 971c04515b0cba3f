// What we use of Nest and RxJS, which are too large to install for development. The package checks run the real ones.

declare module "@nestjs/common" {
  export class BadRequestException extends Error {
    constructor(response: object, options?: { cause?: unknown });
  }
  export class Logger {
    constructor(context: string);
    warn(message: string): void;
  }
  export class StreamableFile {}
}

declare module "@nestjs/core" {
  export class ModulesContainer extends Map<string, { controllers: Map<unknown, { metatype: unknown }> }> {}
}

declare module "rxjs" {
  export function concatMap(project: (value: unknown) => Promise<unknown>): unknown;
}
