import { field, KforError, serializable } from "kfor";
import { readBody, respond } from "kfor/http";
import { problem, refusal } from "./problems.js";

@serializable("Task")
export class Task {
  /** Given by the server. */
  @field(Number, { optional: true }) id?: number;
  @field(String) title = "";
  @field(Date, { optional: true }) due?: Date;
  @field(Boolean, { optional: true }) done = false;
}

const BODY_OPTIONS = { maxBytes: 16_384, unknownFields: "error", allErrors: true } as const;

/** A to-do list in memory, as a function from Request to Response. */
export function createTaskService(): (request: Request) => Promise<Response> {
  const tasks = new Map<number, Task>();
  let lastId = 0;

  return async (request) => {
    const notAllowed = (allow: string) => problem(405, { detail: `Use one of ${allow}.` }, { allow });
    const { pathname } = new URL(request.url);
    const id = Number(/^\/tasks\/(\d+)$/.exec(pathname)?.[1]);

    try {
      if (pathname === "/tasks") {
        if (request.method === "GET") return respond([...tasks.values()], request);
        if (request.method !== "POST") return notAllowed("GET, POST");
        const task = await readBody(request, Task, BODY_OPTIONS);
        task.id = ++lastId;
        tasks.set(task.id, task);
        return respond(task, request, { status: 201, headers: { location: `/tasks/${task.id}` } });
      }
      if (!tasks.has(id)) return problem(404, { detail: `Nothing is at ${pathname}.` });
      if (request.method === "GET") return respond(tasks.get(id), request);
      if (request.method === "PUT" || request.method === "PATCH") {
        const into = request.method === "PATCH" ? tasks.get(id) : undefined;
        tasks.set(id, Object.assign(await readBody(request, Task, { ...BODY_OPTIONS, into }), { id }));
        return respond(tasks.get(id), request);
      }
      if (request.method !== "DELETE") return notAllowed("GET, PUT, PATCH, DELETE");
      tasks.delete(id);
      return respond(null, request, { status: 204 });
    } catch (error) {
      if (!(error instanceof KforError) || error.code === "model" || error.code === "misuse") throw error;
      return refusal(error);
    }
  };
}
