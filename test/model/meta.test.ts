import { field, serializable, toJsonSchema } from "kfor";
import { expect, it } from "vitest";

@serializable("Address")
class Address {
  @field(String, { meta: { description: "The town" } }) city = "";
}

@serializable("User", { meta: { description: "Someone", deprecated: true } })
class User {
  @field(String, { meta: { examples: ["a@example.org"], description: undefined } }) email = "";
  @field(Address, { flatten: true }) address = new Address();
}

@serializable("Admin")
class Admin extends User {}

it("meta reaches the schema of a class, of a field and of a flattened field", () => {
  const { User: user } = toJsonSchema(User).$defs as Record<string, { properties: object }>;
  expect(user).toMatchObject({ description: "Someone", deprecated: true });
  expect(user?.properties).toStrictEqual({
    $type: { const: "User" },
    email: { type: "string", examples: ["a@example.org"] },
    city: { type: "string", description: "The town" },
  });
});

it("a subclass inherits the meta of fields, and not that of the class", () => {
  const schema = toJsonSchema(Admin, { target: "openapi-3.0" });
  expect(schema).toMatchObject({ properties: { email: { example: "a@example.org" } } });
  expect(schema).not.toHaveProperty("description");
});

it("a misspelt key of meta is refused", () => {
  @serializable("Wrong", { meta: { example: ["a"] } as never })
  class Wrong {}
  expect(() => toJsonSchema(Wrong)).toThrow("Did you mean `examples`?");
});
