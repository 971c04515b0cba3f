import { field, KforError, serializable } from "kfor";
import { readBody, respond } from "kfor/http";
import { problem, refusal } from "./problems.js";

@serializable("Task")
export class Task {
  @field(Number, { access: "response" }) id = 0;
  @field(String) title = "";
  @field(Date, { optional: true }) due?: Date;
  @field(Boolean, { optional: true }) done = false;
}

const SERVER = { api: "server" } as const;
const BODY_OPTIONS = { ...SERVER, maxBytes: 16_384, unknownFields: "error" } as const;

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
        if (request.method === "GET") return respond([...tasks.values()], request, SERVER);
        if (request.method !== "POST") return notAllowed("GET, POST");
        const task = await readBody(request, Task, BODY_OPTIONS);
        task.id = ++lastId;
        tasks.set(task.id, task);
        return respond(task, request, { ...SERVER, status: 201, headers: { location: `/tasks/${task.id}` } });
      }
      if (!tasks.has(id)) return problem(404, { detail: `Nothing is at ${pathname}.` });
      if (request.method === "GET") return respond(tasks.get(id), request, SERVER);
      if (request.method === "PUT" || request.method === "PATCH") {
        const into = request.method === "PATCH" ? tasks.get(id) : undefined;
        tasks.set(id, Object.assign(await readBody(request, Task, { ...BODY_OPTIONS, into }), { id }));
        return respond(tasks.get(id), request, SERVER);
      }
      if (request.method !== "DELETE") return notAllowed("GET, PUT, PATCH, DELETE");
      tasks.delete(id);
      return respond(null, request, { ...SERVER, status: 204 });
    } catch (error) {
      if (!(error instanceof KforError) || ["model", "misuse", "callback"].includes(error.code)) throw error;
      return refusal(error);
    }
  };
}
