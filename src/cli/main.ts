#!/usr/bin/env node
import { run } from "./program.js";

// A failed write is reported through its callback. With no listener, the error event would crash the process.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

run(process.argv.slice(2), process).then((status) => {
  process.exitCode = status;
});
