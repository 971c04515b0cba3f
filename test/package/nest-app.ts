/** A small Nest application, by the names of its files. It has one `User` for creating, patching, answering and storing. */
export const NEST_APP: Readonly<Record<string, string>> = {
  "model.ts": `
    import { checked, field, omitOf, partialOf, serializable } from "kfor";
    import { z } from "zod";

    @serializable("User", { meta: { description: "Someone who can sign in" } })
    export class User {
      @field(Number, { access: "response" }) id = 0;
      @field(z.email(), { meta: { examples: ["a@example.org"] }, validate: isFree }) email = "";
      @field(String, { secret: true, validate: z.string().min(8) }) password = "";
      @field([checked(String, z.string().max(20))], { optional: true }) tags: string[] = [];
      @field(Date, { access: "response" }) joined = new Date(0);
      @field(String, { access: "none" }) hash = "";
    }

    async function isFree(email: string) {
      if (email.startsWith("crash")) throw new Error("The database is down.");
      return email.startsWith("taken") ? "This address is taken." : undefined;
    }

    @serializable("Admin")
    export class Admin extends User {
      @field(String) role = "admin";
    }

    @serializable("UserPatch")
    export class UserPatch extends partialOf(omitOf(User, ["password"])) {}

    @serializable("Search")
    export class Search {
      @field(z.int().min(1), { optional: true, meta: { description: "From 1" } }) page = 1;
      @field(Boolean) active = true;
      @field([String], { optional: true }) tag: string[] = [];
    }

    @serializable("Payment", { version: 2, migrations: { 1: (data) => ({ ...data, amount: Number(data.amount) * 100 }) } })
    export class Payment {
      @field(Number) amount = 0;
      @field(BigInt, { optional: true }) reference?: bigint;
      @field(() => Payment, { optional: true, meta: { description: "What it refunds" } }) refunds?: Payment;
    }`,

  "app.ts": `
    import { createReadStream, mkdtempSync } from "node:fs";
    import * as Nest from "@nestjs/common";
    import { ApiOkResponse } from "@nestjs/swagger";
    import { clone } from "kfor";
    import { Returns, readAs } from "kfor/nest";
    import { load, save } from "kfor/node";
    import { map } from "rxjs";
    import { Admin, Payment, Search, User, UserPatch } from "./model.js";

    const ROW = { id: 9, email: "row@example.org", password: "in a row", tags: [], joined: new Date(0), hash: "h", more: 1 };

    @Nest.Injectable()
    class Store {
      readonly folder = mkdtempSync("users-");
      count = 0;
      fileOf = (id: number) => this.folder + "/" + id + ".json";
      load = (id: number) => load(this.fileOf(id), User);
      async save(user: User) {
        await save(this.fileOf(user.id), user);
        return user;
      }
    }

    @Nest.Controller("users")
    class Users {
      constructor(private readonly store: Store) {}

      @Nest.Post()
      @Returns(User)
      async create(@Nest.Body() user: User) {
        user.id = ++this.store.count;
        user.hash = user.constructor.name + ":" + user.password.length;
        return this.store.save(user);
      }

      @Nest.Patch(":id")
      @Returns(User)
      async change(@Nest.Param("id") id: number, @Nest.Body() patch: UserPatch) {
        return this.store.save(Object.assign(clone(await this.store.load(id)), patch));
      }

      @Nest.Get(":id/file")
      file(@Nest.Param("id", Nest.ParseIntPipe) id: number) {
        return new Nest.StreamableFile(createReadStream(this.store.fileOf(id)));
      }

      @Nest.Get()
      find(@Nest.Query() search: Search): Search {
        return search;
      }

      @Nest.Post("many")
      @Returns([User])
      many(@Nest.Body(readAs([User])) users: User[]) {
        return users;
      }
    }

    class Entity {
      constructor() {
        Object.assign(this, ROW);
      }
    }
    class Page {
      constructor(readonly items: unknown[], readonly at = new Date(0)) {}
    }
    class Proxied extends User {}
    const wrapping = { intercept: (_: unknown, next: Nest.CallHandler) => next.handle().pipe(map((data) => ({ data }))) };
    const byId = { transform: (id: string) => Object.assign(new User(), ROW, { id: Number(id) }) };

    @Nest.Controller()
    class Others {
      @Nest.Post("payments") pay(@Nest.Body() payment: Payment): Payment { return payment; }
      @Nest.Get("literal") literal(): User { return ROW; }
      @Nest.Get("entity") @Returns(User) async entity() { return new Entity(); }
      @Nest.Get("subclass") subclass(): User { return Object.assign(new Admin(), ROW); }
      @Nest.Get("documented") @ApiOkResponse({ type: [User], description: "All" }) async documented() { return [ROW]; }
      @Nest.Get("undeclared") async undeclared() { return new Page([Object.assign(new Proxied(), ROW)]); }
      @Nest.Get("wrapped") @Nest.UseInterceptors(wrapping) wrapped(): User { return ROW; }
      @Nest.Get("piped/:id") piped(@Nest.Param("id", byId) user: User): User { return user; }
      @Nest.Get("own") own(@Nest.Res() response: any) { return response.status(200).send({ own: true }); }
      @Nest.Get("stream") async *stream() { yield Object.assign(new User(), ROW); }
      @Nest.Get("broken") @Returns(User) broken() { return { id: 1 }; }
      @Nest.Get("text") text(@Nest.Query("count") count?: number) { return "count " + typeof count; }
      @Nest.Post("unchecked") unchecked(@Nest.Body() patch: Partial<User>) { return patch; }
    }

    @Nest.Module({ controllers: [Users, Others], providers: [Store] })
    export class App {}`,

  "main.ts": `
    import "reflect-metadata";
    import * as Nest from "@nestjs/common";
    import { NestFactory } from "@nestjs/core";
    import { ExpressAdapter } from "@nestjs/platform-express";
    import { FastifyAdapter } from "@nestjs/platform-fastify";
    import * as swagger from "@nestjs/swagger";
    import * as mapped from "@nestjs/mapped-types";
    import { field, fromPlain, serializable } from "kfor";
    import { useKfor } from "kfor/nest";
    import * as mini from "zod/mini";
    import { App } from "./app.js";
    import { User } from "./model.js";

    const warnings: string[] = [];
    const options = { abortOnError: false, logger: { log() {}, error() {}, warn: (text: string) => warnings.push(text) } };

    async function serve(adapter: ExpressAdapter | FastifyAdapter, version: "3.0" | "3.1") {
      const app = await NestFactory.create(App, adapter, options);
      useKfor(app, version === "3.1" ? { target: "openapi-3.1" } : {});
      const config = new swagger.DocumentBuilder().setOpenAPIVersion(version + ".0").build();
      const document = swagger.SwaggerModule.createDocument(app, config);
      await app.listen(0, "127.0.0.1");
      return { url: await app.getUrl(), document, late: await failureOf(() => useKfor(app)) };
    }

    async function failureOf(run: () => unknown) {
      try {
        await run();
      } catch (error) {
        return (error as Error).message;
      }
    }

    /** An application whose one route takes a body of this type. */
    async function taking(type: unknown) {
      @Nest.Controller()
      class One {
        @Nest.Post() take(@Nest.Body() _body: unknown) {}
      }
      Reflect.defineMetadata("design:paramtypes", type && [type], One.prototype, "take");
      @Nest.Module({ controllers: [One] })
      class Small {}
      const app = await NestFactory.create(Small, options);
      useKfor(app);
      return app;
    }

    async function refusals() {
      @serializable("Emptied")
      class Emptied extends swagger.PartialType(User) {}
      @serializable("Extended")
      class Extended extends mapped.PickType(User, ["email"]) {
        @field(String) code = "";
      }
      class Forgotten {
        @field(String) code = "";
      }
      @serializable("Mini")
      class Mini {
        @field(mini.string()) code = "";
      }
      const types = [
        Emptied,
        Extended,
        class extends mapped.PartialType(User) {},
        swagger.PickType(User, ["email"]),
        swagger.OmitType(User, ["email"]),
        swagger.IntersectionType(User, Mini),
      ];
      const undescribed = await taking(Mini);
      return {
        mapped: await Promise.all([
          ...types.map((type) => failureOf(() => taking(type))),
          failureOf(() => fromPlain({}, Emptied)),
        ]),
        forgotten: await failureOf(() => taking(Forgotten)),
        untyped: await failureOf(() => taking(undefined)),
        undescribed: await failureOf(() => swagger.SwaggerModule.createDocument(undescribed, new swagger.DocumentBuilder().build())),
      };
    }

    async function main() {
      const express = await serve(new ExpressAdapter(), "3.0");
      const fastify = await serve(new FastifyAdapter(), "3.1");
      console.log(JSON.stringify({ express, fastify, warnings: [...new Set(warnings)], ...(await refusals()) }));
    }
    main();`,
};

/** A program that compiles only if the client that openapi-typescript made has the right types. */
export const CLIENT = `
  import type { components, paths } from "./api.js";

  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  type Json<T> = T extends { content: { "application/json": infer Body } } ? Body : never;
  type User = { id: number; email: string; tags?: string[]; joined: string };

  export const checks: [
    Same<Json<paths["/users"]["post"]["requestBody"]>, { email: string; password: string; tags?: string[] }>,
    Same<Json<paths["/users"]["post"]["responses"][201]>, User>,
    Same<Json<paths["/users/{id}"]["patch"]["requestBody"]>, { email?: string; tags?: string[] }>,
    Same<Json<paths["/users/many"]["post"]["responses"][201]>, User[]>,
    Same<paths["/users"]["get"]["parameters"]["query"], { page?: number; active: boolean; tag?: string[] }>,
    Same<components["schemas"]["Payment"]["reference"], string | undefined>,
  ] = [true, true, true, true, true, true];`;
