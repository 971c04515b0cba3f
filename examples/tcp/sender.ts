// Sends objects to receiver.ts as they are made. The arguments are its port, and how many to send.
//   npx tsx examples/tcp/sender.ts 9000 20
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { kfor } from "kfor";
import { Reading } from "./reading.js";

async function* measure(count: number): AsyncGenerator<Reading> {
  for (let index = 0; index < count; index++) {
    yield Object.assign(new Reading(), { sensor: "greenhouse", celsius: 18 + index / 2 });
    await sleep(50);
  }
}

const [port, count = 10] = process.argv.slice(2).map(Number);
try {
  if (!port) throw new Error("Usage: sender.ts PORT [COUNT]");
  await kfor.writeEach(measure(count), connect(port, "127.0.0.1"), { api: "client", lines: true });
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
