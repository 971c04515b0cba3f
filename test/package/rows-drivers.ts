/** Programs for rows.check.ts. Each has a function `check`, which gives its report. */
export const DRIVERS: Readonly<Record<string, string>> = {
  bson: `
    import { isDeepStrictEqual } from "node:util";
    import { BSON } from "bson";
    import { Decimal } from "decimal.js";
    import { fromPlain, toPlain } from "kfor";
    import { Invoice, toDocument } from "./bson.js";

    const sent = { _id: "65f0c0ffee0123456789abcd", total: "1200000000.00000001", views: "9007199254740993", pdf: "Af8=" };
    const store = (invoice) => BSON.deserialize(BSON.serialize(toDocument(invoice)));
    const changed = (change) => Object.assign(fromPlain(sent, Invoice), change);
    function faultIn(change) {
      try { store(changed(change)); } catch (error) { return error.issues[0].keys[0]; }
    }
    function check() {
      const invoice = changed({});
      const back = fromPlain(store(invoice), Invoice);
      return {
        stored: Object.values(store(invoice)).map((value) => value._bsontype),
        isSame: back.total instanceof Decimal && back.total.eq(invoice.total) && back.views === invoice.views && back.id.equals(invoice.id),
        sent: toPlain(back),
        fromClient: isDeepStrictEqual(fromPlain(toPlain(invoice), Invoice), invoice),
        small: toPlain(fromPlain(store(changed({ views: 5n })), Invoice)).views,
        refused: [faultIn({ views: 2n ** 64n }), faultIn({ total: new Decimal("1." + "1".repeat(40)) })],
      };
    }`,

  sqlite: `
    import { isDeepStrictEqual } from "node:util";
    import Database from "better-sqlite3";
    import { dateAs, define, nullable, toPlain } from "kfor";
    import { fromRow, toRow } from "./sqlite.js";

    class Task {}
    const fields = { done: Boolean, open: Boolean, at: Date, day: dateAs("date"), id: BigInt, size: Number, data: Uint8Array, note: String, due: nullable(Date) };
    define(Task, { name: "Task", fields: { ...fields, extra: { type: String, optional: true } } });
    function check() {
      const task = Object.assign(new Task(), {
        done: true, open: false, at: new Date("2026-03-04T23:30Z"), day: new Date("2026-03-04"), id: 9007199254740993n,
        size: 7, data: Buffer.from([1, 255]), note: "", due: null,
      });
      const db = new Database(":memory:").defaultSafeIntegers();
      db.exec("create table tasks (done integer, open integer, at text, day text, id integer, size integer, data blob, note text, due text, extra text)");
      const names = Object.keys(fields);
      db.prepare("insert into tasks (" + names + ") values (" + names.map((name) => "@" + name) + ")").run(toRow(task));
      const row = db.prepare("select * from tasks").get();
      const small = { ...db.prepare("select * from tasks").safeIntegers(false).get(), id: row.id };
      return {
        stored: { done: String(row.done), open: String(row.open), at: row.at, day: row.day },
        isSame: [row, small].every((each) => isDeepStrictEqual(fromRow(each, Task), task)),
      };
    }`,

  postgres: `
    import { PGlite } from "@electric-sql/pglite";
    import { dateAs, define, fromPlain, toPlain } from "kfor";
    import pg from "pg";

    class Visit {}
    define(Visit, { name: "Visit", fields: { day: dateAs("date") } });
    const db = new PGlite();
    const DATE = 1082;
    async function through(day, options) {
      const row = toPlain(fromPlain({ day }, Visit), { native: true });
      const { rows } = await db.query("select $1::date as day", [row.day], options);
      return toPlain(fromPlain(rows[0], Visit)).day;
    }
    async function check() {
      const report = { pg: [], pglite: [] };
      for (const day of ["2026-03-04", "2018-11-04", "0044-03-15"]) {
        report.pg.push(await through(day, { parsers: { [DATE]: pg.types.getTypeParser(DATE) } }));
        report.pglite.push(await through(day));
      }
      const { rows } = await db.query("select timestamptz '2026-03-04 12:34Z' as day");
      try { fromPlain(rows[0], Visit); } catch (error) { report.timestamp = error.code; }
      return report;
    }`,

  forms: `
    import { once } from "node:events";
    import { isDeepStrictEqual } from "node:util";
    import express from "express";
    import { define, fromPlain } from "kfor";
    import qs from "qs";

    class Line {}
    define(Line, { name: "Line", fields: { n: { type: Number, optional: true } } });
    class Order {}
    define(Order, { name: "Order", fields: { lines: [Line], tags: [Number] } });
    const QUERIES = [
      "items[][a]=x&items[][b]=1", "i[][a]=x&i[][b]=1&i[][a]=y&i[][b]=2", "i[][t][]=1&i[][t][]=2", "i[]=1&i[][a]=2",
      "m[2026]=a", "m[19]=a", "m[20]=a", "m[0]=a&m[2026]=b", "m[5]=a&m[2]=b", "m[0]=a&m[x]=b", "a=1&a=2", "a[b][c]=1",
    ];
    async function check() {
      const app = express().set("query parser", "extended");
      app.all("/", express.urlencoded({ extended: true }), (req, res) => res.json(fromPlain(req.body ?? req.query, Order, { text: true })));
      const server = app.listen(0, "127.0.0.1");
      await once(server, "listening");
      const url = "http://127.0.0.1:" + server.address().port + "/";
      const report = { query: [], body: [] };
      for (const length of [1, 20, 21, 150]) {
        const tags = Array.from({ length }, (_, n) => n);
        const order = { lines: tags.map((n) => ({ n })), tags };
        const form = new URLSearchParams(qs.stringify({ lines: order.lines }) + "&" + qs.stringify({ tags }, { arrayFormat: "repeat" }));
        for (const [name, response] of [["query", await fetch(url + "?" + form)], ["body", await fetch(url, { method: "POST", body: form })]]) {
          report[name].push(isDeepStrictEqual(await response.json(), order) && length);
        }
      }
      report.unlikeQs = QUERIES.filter((query) => !isDeepStrictEqual(fromPlain(new URLSearchParams(query)), qs.parse(query)));
      return report;
    }`,
};
