import { Any, field, json, serializable } from "kfor";
import { readBody } from "kfor/http";
import { describe, expect, it } from "vitest";

@serializable("Signup")
class Signup {
  @field(String) name = "";
  @field(Number, { optional: true }) age?: number;
  @field(Boolean, { optional: true }) news = false;
  @field([Number]) picks: number[] = [];
  @field(Any, { optional: true }) photo?: File;
}

const URL_ENCODED = "application/x-www-form-urlencoded";
const ENTRIES = [
  ["name", "Zoë & €=+"],
  ["age", ""],
  ["news", "on"],
  ["picks[]", "1"],
  ["picks[]", "2"],
] as [string, string][];

// These requests are only objects: none is sent.
const post = (body: RequestInit["body"], type?: string): Request =>
  new Request("http://127.0.0.1/", { method: "POST", body, headers: type ? { "content-type": type } : {} });

function multipart(entries: [string, string | File][]): FormData {
  const form = new FormData();
  for (const [name, value] of entries) form.append(name, value);
  return form;
}

describe.each([
  ["a URL-encoded form", (entries: [string, string][]) => new URLSearchParams(entries)],
  ["a multipart form", multipart],
])("%s", (_, bodyOf) => {
  it("is read by the declared types", async () => {
    const signup = await readBody(post(bodyOf(ENTRIES)), Signup);
    expect(signup).toBeInstanceOf(Signup);
    expect(signup).toEqual({ name: "Zoë & €=+", news: true, picks: [1, 2] });
  });

  it("is read as nested strings with no type", async () => {
    expect(await readBody(post(bodyOf([["a[b]", "1"]])))).toEqual({ a: { b: "1" } });
  });

  it("counts against maxBytes", async () => {
    await expect(readBody(post(bodyOf(ENTRIES)), Signup, { maxBytes: 20 })).rejects.toMatchObject({ code: "limit" });
  });

  it("takes the options of parse", async () => {
    const into = Object.assign(new Signup(), { name: "Ann", picks: [7] });
    await readBody(post(bodyOf([["age", "3"]])), Signup, { into });
    expect(into).toEqual({ name: "Ann", age: 3, news: false, picks: [7] });
    await expect(readBody(post(bodyOf([["age", "x"]])), Signup, { allErrors: true })).rejects.toMatchObject({
      issues: [{ keys: ["age"] }, { keys: ["name"] }],
    });
  });
});

it("gives a file as it is", async () => {
  const form = multipart([...ENTRIES, ["photo", new File(["png"], "me.png")]]);
  const { photo } = await readBody(post(form), Signup);
  expect([photo?.name, await photo?.text()]).toEqual(["me.png", "png"]);
});

it.each(["a=1&&b&c=&=d&e==f", "a=%zz%4&b=%2B+%26", "a=é&%C3%A9=1", "a=%EF%BB%BFb", "?a=1", ""])(
  "splits %j as the platform does",
  async (text) => {
    expect(await readBody(post(text, URL_ENCODED))).toEqual(Object.fromEntries(new URLSearchParams(`&${text}`)));
  },
);

it("decodes a form in its charset, and refuses bytes that are not in it", async () => {
  expect(await readBody(post("a=%E9%80", `${URL_ENCODED}; charset=windows-1252`))).toEqual({ a: "é€" });
  await expect(readBody(post("a=%E9%80", URL_ENCODED))).rejects.toMatchObject({ code: "encoding" });
});

it.each(["multipart/form-data", "multipart/form-data; boundary=x"])("refuses a broken form of %s", async (type) => {
  await expect(readBody(post("--x\r\nContent-Dis", type))).rejects.toMatchObject({ code: "syntax" });
});

it("lets the option format win, as for curl's default Content-Type", async () => {
  expect(await readBody(post('{"a":1}', URL_ENCODED), { format: json })).toEqual({ a: 1 });
});
