import { connect } from "node:net";
import { expect, it } from "vitest";
import { bundle, start } from "../node/processes.js";

const receiver = bundle("examples/tcp/receiver.ts");
const sender = bundle("examples/tcp/sender.ts");

async function listen() {
  const { line } = start(receiver);
  return { line, port: (await line()).replace("Listening on port ", "") };
}

it("the receiver gets the sender's objects as instances", async () => {
  const { line, port } = await listen();
  expect(await start(sender, port, "3").ended).toBe(0);
  for (const celsius of ["18.0", "18.5", "19.0"]) expect(await line()).toContain(`greenhouse: ${celsius} °C at 2`);
  expect(await line()).toBe("The sender finished after 3.");
});

it("a record arrives while the socket is open, and one that is cut off is an error", async () => {
  const { line, port } = await listen();
  const socket = connect(Number(port), "127.0.0.1");
  socket.write('Reading[sensor:"roof",taken:"2027-01-05",celsius:-3]');
  expect(await line()).toBe("roof: -3.0 °C at 2027-01-05T00:00:00.000Z");
  socket.end('\nReading[sensor:"ro');
  expect(await line()).toMatch(/^Dropped a sender after 1: .*end/);
});
