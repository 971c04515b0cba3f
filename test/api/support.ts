import { KforError } from "../../src/index.js";

export const server = { api: "server" } as const;
export const client = { api: "client" } as const;

/** The error that `run` must throw. */
export function faultOf(run: () => unknown): KforError {
  try {
    run();
  } catch (thrown) {
    if (thrown instanceof KforError) return thrown;
    throw thrown;
  }
  throw new Error("Nothing was thrown.");
}
