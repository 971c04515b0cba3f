/** For each recipe of docs/guides/frameworks.md, a program that uses it and prints a report. `client` is what they share. */
export const DRIVERS: Readonly<Record<string, string>> = {
  client: `
    import { once } from "node:events";
    import type { AddressInfo, Server } from "node:net";

    export const ORDER = { at: "2026-03-04", total: "9007199254740993" };

    export async function urlOf(server: Server): Promise<string> {
      if (!server.listening) await once(server, "listening");
      return "http://127.0.0.1:" + (server.address() as AddressInfo).port;
    }

    export async function ask(url: string, body?: object) {
      const isForm = body instanceof URLSearchParams || body instanceof FormData;
      const sent = isForm ? { body } : { body: JSON.stringify(body), headers: { "content-type": "application/json" } };
      const response = await fetch(url, body && { method: "POST", ...sent });
      return { status: response.status, text: await response.text() };
    }

    export async function askAll(url: string) {
      return {
        sound: await ask(url + "/orders", { ...ORDER, isAdmin: true }),
        faulty: await ask(url + "/orders", { at: "soon" }),
        query: await ask(url + "/orders?page=2&active=false"),
        faultyQuery: await ask(url + "/orders?page=two&active=on"),
      };
    }

    export function report(value: object): void {
      process.stdout.write(JSON.stringify(value), () => process.exit());
    }`,

  nest: `
    import { askAll, report, urlOf } from "./client.driver.js";
    import { app } from "./nest.js";

    report(await askAll(await urlOf(await app.listen(0, "127.0.0.1"))));`,

  express: `
    import express from "express";
    import { fromPlain, toPlain } from "kfor";
    import { ask, askAll, ORDER, report, urlOf } from "./client.driver.js";
    import { app } from "./express.js";
    import { Order } from "./model.js";

    app.post("/parsed", express.json(), (req, res) => res.json(toPlain(fromPlain(req.body, Order, { api: "server" }))));
    const url = await urlOf(app.listen(0, "127.0.0.1"));
    const multipart = new FormData();
    for (const [name, value] of Object.entries(ORDER)) multipart.append(name, value);
    report({
      ...(await askAll(url)),
      form: await ask(url + "/orders", new URLSearchParams(ORDER)),
      multipart: await ask(url + "/orders", multipart),
      parsed: await ask(url + "/parsed", ORDER),
    });`,

  fastify: `
    import fastify from "fastify";
    import { fromPlain, toJsonSchema, toPlain } from "kfor";
    import { ask, askAll, ORDER, report } from "./client.driver.js";
    import { app } from "./fastify.js";
    import { Order } from "./model.js";

    const api = "server";
    const body = toJsonSchema(Order, { api, direction: "read", target: "draft-07" });
    const own = fastify({ ajv: { customOptions: { allowUnionTypes: true } } }).post("/", { schema: { body } }, (req) =>
      toPlain(fromPlain(req.body, Order, { api }), { api }),
    );
    const url = await own.listen({ host: "127.0.0.1", port: 0 });
    report({
      ...(await askAll(await app.listen({ host: "127.0.0.1", port: 0 }))),
      own: await ask(url, ORDER),
      ownFaulty: await ask(url, { at: "2026-03-04" }),
    });`,

  hono: `
    import { serve } from "@hono/node-server";
    import { hc } from "hono/client";
    import { askAll, ORDER, report, urlOf } from "./client.driver.js";
    import { app } from "./hono.js";

    const url = await urlOf(serve({ fetch: app.fetch, hostname: "127.0.0.1", port: 0 }));
    const response = await hc<typeof app>(url).orders.$post({ json: ORDER });
    if (response.status === 200) (await response.json()).total satisfies string;
    report(await askAll(url));`,

  trpc: `
    import { isDeepStrictEqual } from "node:util";
    import { createTRPCClient, httpBatchLink } from "@trpc/client";
    import { initTRPC } from "@trpc/server";
    import { createHTTPServer } from "@trpc/server/adapters/standalone";
    import { fromPlain, transformer } from "kfor";
    import { ORDER, report, urlOf } from "./client.driver.js";
    import { Order } from "./model.js";
    import { router } from "./trpc.js";

    const served = await urlOf(createHTTPServer({ router }).listen(0, "127.0.0.1"));
    const client = createTRPCClient<typeof router>({ links: [httpBatchLink({ url: served })] });
    const shown = (order: Order) => [order instanceof Order, order.at.toISOString(), order.total.toString()];

    const t = initTRPC.create({ transformer: transformer({ classes: [Order] }) });
    const mirror = t.router({ echo: t.procedure.input((value) => value).query(({ input }) => input) });
    const url = await urlOf(createHTTPServer({ router: mirror }).listen(0, "127.0.0.1"));
    const { echo } = createTRPCClient<typeof mirror>({ links: [httpBatchLink({ url, transformer: transformer({ classes: [Order] }) })] });
    const value = { at: new Date(0), ids: new Map([[1n, new Set([undefined])]]), pattern: /a/g, ratio: NaN };

    // @ts-expect-error: the type of the input is inferred
    () => client.add.mutate({ total: true });
    report({
      sound: await client.add.mutate(ORDER),
      instance: shown((await echo.query(fromPlain(ORDER, Order))) as Order),
      refused: await client.add.mutate({ at: "soon" }).catch((error) => [error.data.code, error.message]),
      undeclared: isDeepStrictEqual(await echo.query(value), value),
      nothing: (await echo.query(undefined)) === undefined,
    });`,
};
