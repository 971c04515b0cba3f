import { type Puller, pullChunks } from "../format/source.js";
import { KforError } from "../text/error.js";
import type { Chunk } from "../text/feed.js";

/** What we use of an `IncomingMessage` of `node:http`, such as Express's request. */
export interface NodeMessage {
  /** By their names in lower case. */
  readonly headers: Readonly<Record<string, string | readonly string[] | undefined>>;
  /** Whether someone has taken some of the body. */
  readonly readableDidRead: boolean;
  /** Gives the chunks of the body. */
  iterator(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
  /** Lets the rest of the body pass. */
  resume(): unknown;
}

/** A request or a response, standard or Node's own. */
export type Message = Request | Response | NodeMessage;

export function isNodeMessage(message: Message): message is NodeMessage {
  return typeof (message as Partial<NodeMessage>)?.iterator === "function";
}

/** The header `name`, which is in lower case. */
export function headerOf({ headers }: Pick<Message, "headers">, name: string): string | null {
  if (typeof headers.get === "function") return (headers as Headers).get(name);
  const value = (headers as NodeMessage["headers"])[name];
  return value === undefined ? null : [value].flat().join(", ");
}

/** Refuses what is no message, and one whose body is gone. */
export function checkUnread(message: Message): void {
  if (isNodeMessage(message)) {
    if (!message.readableDidRead) return;
    throw new KforError("misuse", "The body has been read already. If a middleware has parsed it, use `fromPlain`.");
  }
  if (typeof message?.headers?.get !== "function") {
    throw new KforError("misuse", "Expected a standard Request or Response, or a request of node:http.");
  }
  if (message.bodyUsed || message.body?.locked) throw new KforError("misuse", "The body has been read already.");
}

/** The chunks of the body, if there is one. */
export function chunksOfBody(message: Message, signal: AbortSignal | undefined): Puller<Chunk> | undefined {
  if (!isNodeMessage(message)) return message.body ? pullChunks(message.body, signal) : undefined;
  // Destroying a request closes its socket, and then no answer could say why the body was refused.
  const chunks = message.iterator({ destroyOnReturn: false }) as AsyncIterator<Chunk>;
  const iterator: AsyncIterator<Chunk> = {
    next: () => chunks.next(),
    async return() {
      await chunks.return?.();
      message.resume();
      return { done: true, value: undefined };
    },
  };
  return pullChunks({ [Symbol.asyncIterator]: () => iterator }, signal);
}
