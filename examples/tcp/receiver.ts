// Prints each object as it arrives. The argument is the port; with none, the system picks one.
//   npx tsx examples/tcp/receiver.ts 9000
import { type AddressInfo, createServer } from "node:net";
import { kfor } from "kfor";
import { Reading } from "./reading.js";

const server = createServer(async (socket) => {
  let count = 0;
  try {
    const options = { api: "server", lines: true, limits: { stringLength: 1000 } } as const;
    for await (const reading of kfor.readEach(socket, Reading, options)) {
      console.log(reading.describe());
      count++;
    }
    console.log(`The sender finished after ${count}.`);
  } catch (error) {
    console.log(`Dropped a sender after ${count}: ${(error as Error).message}`);
  }
});

server.listen(Number(process.argv[2] ?? 0), "127.0.0.1", () => {
  console.log(`Listening on port ${(server.address() as AddressInfo).port}`);
});
