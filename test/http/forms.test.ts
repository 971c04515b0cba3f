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

/** A multipart request. Each part is the rest of its headers, and its content with a byte in each character. */
function parts(...given: [headers: string, content: string][]): Request {
  const body = given.map(
    ([headers, content]) => `--x\r\nContent-Disposition: form-data; ${headers}\r\n\r\n${content}\r\n`,
  );
  return post(Buffer.from(`${body.join("")}--x--`, "latin1"), "multipart/form-data; boundary=x");
}

describe("a multipart field", () => {
  it("is decoded in its own charset, or in the form's", async () => {
    const latin = 'name="a"\r\nContent-Type: text/plain; charset=ISO-8859-1';
    expect(await readBody(parts([latin, "Zo\xeb"], ["name=b", "\xc3\xab"]))).toEqual({ a: "Zoë", b: "ë" });
    expect(await readBody(parts(['name="\xe9"', "\x80"], ['name="_charset_"', "windows-1252"]))).toMatchObject({
      é: "€",
    });
    expect(await readBody(parts(["name=a\r\nContent-Transfer-Encoding: base64", "w6s="]))).toEqual({ a: "ë" });
  });

  it("is refused if its bytes are not in that charset, or that is unknown", async () => {
    await expect(readBody(parts(['name="a"', "Zo\xeb"]))).rejects.toMatchObject({ code: "encoding" });
    const unknown = parts(["name=a\r\nContent-Type: text/plain; charset=x", ""]);
    await expect(readBody(unknown)).rejects.toMatchObject({ code: "media-type" });
  });

  it("has the name and the bytes that the platform sent", async () => {
    const bytes = Uint8Array.from({ length: 256 }, (_, at) => at);
    const file = new File([bytes], 'é "1";\\.png', { type: "image/png" });
    const form = multipart([
      ['a"; é\\', "\r\n--\r\n\r\n\ufffd"],
      ["empty", ""],
      ["photo", file],
    ]);
    const { photo, ...others } = (await readBody(post(form))) as { photo: File };
    expect(others).toEqual({ 'a"; é\\': "\r\n--\r\n\r\n\ufffd", empty: "" });
    expect([photo.name, photo.type, new Uint8Array(await photo.arrayBuffer())]).toEqual([file.name, file.type, bytes]);
  });
});

describe("JSON in a form", () => {
  @serializable("Meta")
  class Meta {
    @field(BigInt) id = 0n;
    @field(String) note = "";
  }
  @serializable("Upload")
  class Upload {
    @field(Meta, { optional: true }) meta?: Meta;
    @field([Meta]) others: Meta[] = [];
    @field([String]) tags: string[] = [];
    @field([Any]) files: unknown[] = [];
  }
  const TEXT = '{"id":9007199254740993,"note":""}';
  const META = Object.assign(new Meta(), { id: 9007199254740993n });
  const asFile = (text: string) => new File([text], "blob", { type: "application/json" });

  it.each([
    ["a field", (text: string) => text],
    ["a file", asFile],
  ])("is read from %s", async (_, partOf) => {
    const read = (name: string, text: string) =>
      readBody(post(multipart([[name, partOf(text)]])), Upload, { allErrors: true });
    expect((await read("meta", TEXT)).meta).toStrictEqual(META);
    expect((await read("others", TEXT)).others).toStrictEqual([META]);
    expect((await read("others", `[${TEXT},${TEXT}]`)).others).toStrictEqual([META, META]);
    await expect(read("meta", '{"id":true,"note":1}')).rejects.toMatchObject({
      path: "Upload.meta.id",
      issues: [{ keys: ["meta", "id"] }, { keys: ["meta", "note"] }],
    });
    await expect(read("meta", "{")).rejects.toMatchObject({ code: "unexpected-end" });
  });

  it("stays as it is where it is a value already, unless its part says that it is JSON", async () => {
    const upload = await readBody(
      post(
        multipart([
          ["tags", '["a"]'],
          ["files", asFile("[1]")],
        ]),
      ),
      Upload,
    );
    expect([upload.tags, upload.files]).toEqual([['["a"]'], [expect.any(File)]]);
    expect((await readBody(parts(["name=tags\r\nContent-Type: application/json", '["a"]']), Upload)).tags).toEqual([
      "a",
    ]);
  });

  it("is read under into", async () => {
    const into = Object.assign(new Upload(), { meta: new Meta() });
    await readBody(post(new URLSearchParams({ meta: TEXT })), Upload, { into });
    expect(into.meta).toStrictEqual(META);
  });
});
