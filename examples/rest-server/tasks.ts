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

/** The task in a request, or the answer that refuses it. Only reading can be the client's fault. */
async function readTask(request: Request, into?: Task): Promise<Task | Response> {
  try {
    return await readBody(request, Task, { ...BODY_OPTIONS, into });
  } catch (error) {
    if (!(error instanceof KforError) || ["model", "misuse", "callback"].includes(error.code)) throw error;
    return refusal(error);
  }
}

/** A to-do list in memory, as a function from Request to Response. */
export function createTaskService(): (request: Request) => Promise<Response> {
  const tasks = new Map<number, Task>();
  let lastId = 0;

  return async (request) => {
    const notAllowed = (allow: string) => problem(405, { detail: `Use one of ${allow}.` }, { allow });
    const { pathname } = new URL(request.url);
    const id = Number(/^\/tasks\/(\d+)$/.exec(pathname)?.[1]);

    if (pathname === "/tasks") {
      if (request.method === "GET") return respond([...tasks.values()], request, SERVER);
      if (request.method !== "POST") return notAllowed("GET, POST");
      const task = await readTask(request);
      if (task instanceof Response) return task;
      task.id = ++lastId;
      tasks.set(task.id, task);
      return respond(task, request, { ...SERVER, status: 201, headers: { location: `/tasks/${task.id}` } });
    }
    if (!tasks.has(id)) return problem(404, { detail: `Nothing is at ${pathname}.` });
    if (request.method === "GET") return respond(tasks.get(id), request, SERVER);
    if (request.method === "PUT" || request.method === "PATCH") {
      const into = request.method === "PATCH" ? tasks.get(id) : undefined;
      const task = await readTask(request, into);
      if (task instanceof Response) return task;
      tasks.set(id, Object.assign(task, { id }));
      return respond(task, request, SERVER);
    }
    if (request.method !== "DELETE") return notAllowed("GET, PUT, PATCH, DELETE");
    tasks.delete(id);
    return respond(null, request, { ...SERVER, status: 204 });
  };
}
