import { field, json, kfor, serializable, xml } from "kfor";
import { expect, it } from "vitest";
import { errorOf } from "../support/formats.js";

@serializable("Login")
class Login {
  @field(String) user = "";
  @field(String, { secret: true }) password = "";
}

it.each([
  ['{"user":"a" "password":"hunter2"}', json, 'found "\\"".'],
  ['{"user":"a","password":"hunter2"]', json, 'found "]".'],
  ['{"user":"a","password":hunter2}', json, "found a letter."],
  ['{"user":"a","password":"hun"7er2"}', json, "found a digit."],
  ['{"user":"a","password":"hun"#er2"}', json, 'found "***".'],
  ['Login[user:"a" password:"hunter2"]', kfor, "found a letter."],
  ['<Login user="a" password"hunter2"/>', xml, 'found "\\"".'],
])("with a secret in the type, the error for %s shows punctuation and no value", (text, format, found) => {
  const { message } = errorOf(() => format.parse(text, Login));
  expect(message).toContain(found);
  expect(message).not.toMatch(/hun|er2|#|7e/);
});
