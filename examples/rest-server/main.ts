// A REST server that speaks JSON, KFOR and XML, and takes forms. The argument is the port; with none, the system picks one.
//   npx tsx examples/rest-server/main.ts 8080
//   curl 127.0.0.1:8080/tasks -H 'Content-Type: application/xml' -d '<Task title="Write"/>'
//   curl 127.0.0.1:8080/tasks/1 -X PATCH -d done=on
//   curl 127.0.0.1:8080/tasks -H 'Accept: application/kfor'
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { createTaskService } from "./tasks.js";

const service = createTaskService();

function toRequest(incoming: IncomingMessage): Request {
  const { method = "GET", url, headersDistinct } = incoming;
  const headers = Object.entries(headersDistinct).map(([name, values = []]) => [name, values.join(", ")]);
  const body = method === "GET" || method === "HEAD" ? null : incoming;
  return new Request(`http://127.0.0.1${url}`, { method, headers, body, duplex: "half" });
}

const server = createServer(async (incoming, outgoing) => {
  try {
    const response = await service(toRequest(incoming));
    // The rest of a refused body is not read, so the connection cannot be used again.
    if (!incoming.complete) outgoing.setHeader("connection", "close");
    outgoing.writeHead(response.status, Object.fromEntries(response.headers));
    outgoing.end(Buffer.from(await response.arrayBuffer()));
  } catch (error) {
    console.error(error);
    outgoing.writeHead(500).end();
  }
});

server.listen(Number(process.argv[2] ?? 0), "127.0.0.1", () => {
  console.log(`Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
