import { field, KforError, serializable } from "kfor";
import { readBody, respond } from "kfor/http";

@serializable("Task")
export class Task {
  /** Given by the server. */
  @field(Number, { optional: true }) id?: number;
  @field(String) title = "";
  @field(Date, { optional: true }) due?: Date;
  @field(Boolean, { optional: true }) done = false;
}

@serializable("Problem")
export class Problem {
  @field(String) message: string;

  constructor(message = "") {
    this.message = message;
  }
}

const BODY_OPTIONS = { maxBytes: 16_384, unknownFields: "error" } as const;

/** A to-do list in memory, as a function from Request to Response. */
export function createTaskService(): (request: Request) => Promise<Response> {
  const tasks = new Map<number, Task>();
  let lastId = 0;

  return async (request) => {
    const refuse = (status: number, message: string, headers = {}) =>
      respond(new Problem(message), request, { status, headers });
    const { pathname } = new URL(request.url);
    const id = Number(/^\/tasks\/(\d+)$/.exec(pathname)?.[1]);

    try {
      if (pathname === "/tasks") {
        if (request.method === "GET") return respond([...tasks.values()], request);
        if (request.method !== "POST") return refuse(405, "Use GET or POST.", { allow: "GET, POST" });
        const task = await readBody(request, Task, BODY_OPTIONS);
        task.id = ++lastId;
        tasks.set(task.id, task);
        return respond(task, request, { status: 201, headers: { location: `/tasks/${task.id}` } });
      }
      if (!tasks.has(id)) return refuse(404, `Nothing is at ${pathname}.`);
      if (request.method === "GET") return respond(tasks.get(id), request);
      if (request.method === "PUT") {
        tasks.set(id, Object.assign(await readBody(request, Task, BODY_OPTIONS), { id }));
        return respond(tasks.get(id), request);
      }
      if (request.method !== "DELETE") return refuse(405, "Use GET, PUT or DELETE.", { allow: "GET, PUT, DELETE" });
      tasks.delete(id);
      return respond(null, request, { status: 204 });
    } catch (error) {
      if (!(error instanceof KforError)) throw error;
      return refuse(error.code === "media-type" ? 415 : error.code === "limit" ? 413 : 400, error.message);
    }
  };
}
