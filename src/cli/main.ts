#!/usr/bin/env node
import { run } from "./program.js";

// A failed write is reported to whoever made it. Unheard, its event would end the process with a stack trace.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

run(process.argv.slice(2), process).then((status) => {
  process.exitCode = status;
});
