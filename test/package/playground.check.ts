import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { command, scratch } from "../cli/run.js";
import { el, root, schema, seq } from "../generate/xsd-cases.js";
import { describeWithTool } from "../support/tools.js";

const SERVE = ["--import", "tsx", "examples/playground/serve.ts"];
const OFFLINE_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true, deviceScaleFactor: 2 };

describeWithTool("chromium", "the playground", (executablePath) => {
  let server: ChildProcess;
  let browser: Browser;
  let page: Page;
  let address = "";
  const faults: string[] = [];
  const { file } = scratch();

  beforeAll(async () => {
    const started = spawn(process.execPath, [...SERVE, "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
    server = started;
    const [line] = await once(started.stdout, "data");
    address = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(line))?.[0] ?? expect.fail(String(line));
    browser = await chromium.launch({ executablePath, args: OFFLINE_FLAGS });
  });

  afterEach(async () => {
    await page.context().close();
    expect(faults.splice(0)).toEqual([]);
  });

  afterAll(async () => {
    server.kill();
    await browser?.close();
  });

  async function open(options: BrowserContextOptions = {}, url = address): Promise<void> {
    page = await browser.newPage({ permissions: ["clipboard-read", "clipboard-write"], ...options });
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => request.url().startsWith(new URL(".", url).href) || faults.push(request.url()));
    await page.goto(url);
  }

  const pane = (name: string): Locator => page.getByRole("region", { name });
  const editor = (name: string): Locator => page.getByRole("textbox", { name });
  const button = (name: string): Locator => page.getByRole("button", { name, exact: true });
  const textOf = (locator: Locator) => expect.poll(() => locator.textContent(), { timeout: 20_000 });
  const status = () => textOf(page.getByRole("status"));
  const colourOf = (locator: Locator): Promise<string> => locator.evaluate((node) => getComputedStyle(node).color);

  async function enter(text: string): Promise<void> {
    await editor("input").press("ControlOrMeta+a");
    await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await editor("input").press("ControlOrMeta+v");
  }

  async function choose(name: string, content: string | Buffer): Promise<void> {
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button("Open…").click()]);
    await chooser.setFiles({ name, buffer: Buffer.from(content), mimeType: "" });
  }

  const scroller = (name: string): Locator => pane(name).locator(".cm-scroller");
  /** The number of the first line in sight. */
  const topLineOf = (name: string): Promise<number> =>
    scroller(name).evaluate((node) => {
      const { top } = node.getBoundingClientRect();
      const numbers = [...node.querySelectorAll(".cm-lineNumbers .cm-gutterElement")];
      return Number(numbers.find((each) => each.getBoundingClientRect().bottom > top + 4)?.textContent);
    });
  const scroll = (name: string, top: number) => scroller(name).evaluate((node, to) => node.scrollTo(0, to), top);
  const settled = () =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  const LONG = JSON.stringify(
    Array.from({ length: 400 }, (_, n) => ({ n, name: `item ${n}` })),
    null,
    2,
  );

  /** With SCREENSHOTS set to a folder, leaves a picture there. */
  async function screenshot(name: string): Promise<void> {
    const folder = process.env.SCREENSHOTS;
    if (folder) await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
  }

  it("shows the other formats of whatever is pasted or typed, with their sizes", async () => {
    await open();
    await screenshot("desktop");
    await page.getByLabel("Compact output").check();
    await enter('{"$type":"A","é":9007199254740993}');
    await textOf(editor("KFOR output")).toBe("A[é:9007199254740993]");
    await textOf(pane("JSON input").locator(".size")).toBe("35 bytes");
    await textOf(pane("KFOR output").locator(".size")).toBe("22 bytes · 63% of input");
    await enter('<a b="007"/>');
    await textOf(editor("JSON output")).toBe('{"$type":"a","b":"007"}');
    await textOf(editor("KFOR output")).toBe('a[b:"007"]');
    await editor("input").press("ControlOrMeta+a");
    await page.keyboard.type('B[c: "<b>"]');
    await textOf(editor("JSON output")).toBe('{"$type":"B","c":"<b>"}');
    await textOf(editor("XML output")).toMatch(/^<B c="&lt;b/);
    await textOf(editor("YAML output")).toMatch(/^!B.*c: <b>/);
    await enter("port: 80\nhosts: [a]");
    await status().toBe("✓ Valid YAML");
    await textOf(editor("JSON output")).toBe('{"port":80,"hosts":["a"]}');
    await enter("a,b\n1,2\n");
    await status().toBe("✓ Valid CSV");
    await textOf(editor("JSON output")).toBe('[{"a":"1","b":"2"}]');
  });

  it("highlights each format, in light and in dark", async () => {
    await open({ colorScheme: "dark" });
    await screenshot("dark");
    const colours = async (name: string, ...texts: string[]): Promise<string[]> =>
      Promise.all(texts.map((text) => colourOf(editor(name).getByText(text, { exact: true }).first())));
    const dark = await colours("KFOR input", "Order", "id", '"Green tea"', "1042");
    expect(new Set(dark).size).toBe(4);
    expect(await colours("JSON output", '"id"', '"Order"', "1042")).toEqual(dark.slice(1));
    expect(await colours("XML output", "Order", "id", '"1042"')).toEqual(dark.slice(0, 3));
    await button("Dark").click();
    expect(await colours("KFOR input", "Order")).not.toEqual(dark.slice(0, 1));
  });

  it("marks an error in place, and recovers", async () => {
    await open();
    await button("A mistake").click();
    await status().toMatch(/^Line 4, column 11: Expected a value, found "shipped"/);
    await screenshot("error");
    await enter('A[a: "😀😀", b: oops]');
    await textOf(page.locator(".cm-lintRange-error")).toBe("oops");
    expect(await pane("JSON output").getByRole("button", { name: "Copy" }).isDisabled()).toBe(true);
    await button("Go to error").click();
    await page.keyboard.type("1");
    await status().toBe("✓ Valid KFOR");
    expect(await page.locator(".cm-lintRange-error").count()).toBe(0);
    await enter('{"a": [1, 2 3]}');
    await status().toMatch(/^Line 1, column 13:/);
    expect(await pane("JSON input").count()).toBe(1);
    await page.getByLabel("Read as").selectOption("KFOR");
    await status().toContain("looks like JSON");
  });

  it("has samples that convert, and lets an output become the input", async () => {
    await open();
    const samples = {
      "Settings in YAML": "YAML",
      "Exact numbers": "JSON",
      "A news feed": "XML",
      "Shapes in JSON": "JSON",
      "An order": "KFOR",
    };
    for (const [title, format] of Object.entries(samples)) {
      await button(title).click();
      await status().toBe(`✓ Valid ${format}`);
    }
    await pane("XML output").getByRole("button", { name: "Edit" }).click();
    await status().toBe("✓ Valid XML");
    await textOf(editor("KFOR output")).toContain("price: 4.50");
  });

  it("takes a dropped or an opened file in its encoding, and refuses one that is not text", async () => {
    await open();
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(["[1, 2]"], "list.json"));
      return transfer;
    });
    await editor("input").dispatchEvent("drop", { dataTransfer });
    await textOf(editor("KFOR output")).toBe("{1, 2}");
    await choose("a.xml", Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a b="é"/>', "latin1"));
    await textOf(editor("KFOR output")).toBe('a[b: "é"]');
    await choose("a.json", Buffer.from('\ufeff"ü"', "utf16le"));
    await textOf(editor("KFOR output")).toBe('"ü"');
    await choose("a.txt", Buffer.from('{"ö": 1}', "utf16le"));
    await textOf(editor("KFOR output")).toBe("[ö: 1]");
    await choose("a.txt", Buffer.from('"ü"', "utf16le").swap16());
    await textOf(editor("input")).toBe('"ü"');
    await choose("a.gz", Buffer.from([0x1f, 0x8b, 8]));
    await status().toBe("Cannot open a.gz. It is not text in UTF-8.");
    await textOf(editor("input")).toBe('"ü"');
  });

  it("says what the outputs lose and where, and offers the lossless form", async () => {
    await open();
    const text = "<p><!-- note -->\nDo <b>not</b> open<![CDATA[<!--]]></p>";
    await enter(text);
    await status().toBe(
      "⚠ The outputs lack some of this input.\nLine 1, column 4: This comment is lost.\n" +
        "Line 2, column 14: Order is lost: this text is joined to the text before an element.",
    );
    await screenshot("losses");
    await button("Turn on Lossless").click();
    await status().toBe("✓ Valid XML");
    await pane("JSON output").getByRole("button", { name: "Edit" }).click();
    await textOf(editor("XML output")).toBe("<p><!-- note -->Do <b>not</b> open&lt;!--</p>");
    await page.getByLabel("Lossless").uncheck();
    await enter('a: "#"\nb: | # one\n  # text\nc: 1 # two');
    await status().toContain("Line 2, column 6: This comment is lost, and 1 more after it.");
    await enter('A[a: "//"] // one');
    await status().toContain("Line 1, column 12: This comment is lost.");
  });

  it("gives JSON's error for JSON, and heeds a file's name", async () => {
    await open();
    await enter("{'name': 'x'}");
    await status().toMatch(/^Line 1, column 2: /);
    expect(await pane("JSON input").count()).toBe(1);
    await button("An order").click();
    await enter('{\n  // note\n  "a": 1\n}');
    await status().toMatch(/^Line 2, column 3: [^`]*$/);
    expect(await pane("JSON input").count()).toBe(1);
    await choose("a.json", "{1, 2}");
    await status().toMatch(/^Line 1, column 2: /);
    await choose("tsconfig.json", '{"a": 1,}');
    await status().toBe("✓ Valid JSON");
    await choose("a.kfor", "[]");
    await status().toBe("✓ Valid KFOR");
    await choose("a.jsonl", "1\n2\n");
    await textOf(editor("KFOR output")).toBe("{1, 2}");
    await enter("<a/>");
    await status().toBe("✓ Valid XML");
  });

  it("says when the text fits two formats", async () => {
    await open();
    await enter("[]");
    await status().toContain("fits two formats");
    await textOf(editor("KFOR output")).toBe("{}");
    await button("Read as KFOR").click();
    await status().toBe("✓ Valid KFOR");
    await textOf(editor("JSON output")).toBe("{}");
  });

  it("has a control for each piece of advice that it gives", async () => {
    await open();
    const cases = [
      ["[1, 2,]", "Lenient", "JSON"],
      ['<collection name="a"><book/></collection>', "Foreign", "XML"],
      ['{"a": 1}\n{"a": 2}', "Records", "JSON"],
    ];
    for (const [text, control, format] of cases) {
      await enter(text);
      await button(`Turn on ${control}`).waitFor();
      await status().not.toMatch(/option|`/);
      await button(`Turn on ${control}`).click();
      await status().toBe(`✓ Valid ${format}`);
    }
    await enter('A[a: "\\q"]');
    await status().toMatch(/^Line 1[^`]*$/);
  });

  it("says in its pane what only one format cannot hold", async () => {
    await open();
    await enter('{"a": 1, "a": 2}');
    await textOf(pane("YAML output").locator(".note")).toContain("cannot hold a key twice");
    await status().toBe("✓ Valid JSON");
  });

  it("scrolls to an error each time that it is asked", async () => {
    await open();
    await enter(LONG.replace('"item 200"', "oops"));
    for (const top of [0, 1e6]) {
      await status().toMatch(/^Line 804/);
      await scroll("JSON input", top);
      await settled();
      await button("Go to error").click();
      await expect
        .poll(async () => {
          const marks = await page.locator(".cm-lintRange-error").all();
          const [mark, box] = [await marks[0]?.boundingBox(), await scroller("JSON input").boundingBox()];
          return mark && box && mark.y > box.y && mark.y < box.y + box.height;
        })
        .toBe(true);
    }
  });

  it("leaves the outputs where they are while the user types", async () => {
    await open();
    await enter(LONG);
    await status().toBe("✓ Valid JSON");
    const names = ["KFOR output", "XML output", "YAML output"];
    for (const name of names) await scroll(name, 3000);
    await settled();
    const before = await Promise.all(names.map(topLineOf));
    expect(Math.min(...before)).toBeGreaterThan(50);
    const size = await pane("KFOR output").locator(".size").textContent();
    await editor("input").press("ArrowLeft");
    await page.keyboard.type(', {"n": 1}', { delay: 40 });
    await textOf(pane("KFOR output").locator(".size")).toSatisfy((text) => text !== size && text.includes("bytes"));
    await status().toBe("✓ Valid JSON");
    await settled();
    expect(await Promise.all(names.map(topLineOf))).toEqual(before);
  });

  it("has the document and the settings again after a reload, and after Back", async () => {
    await open();
    await enter('{"a": [1,],}');
    await page.getByLabel("Read as").selectOption("JSON");
    await page.getByLabel("Lenient").check();
    await page.getByLabel("Compact output").check();
    const leaveAndReturn = async (): Promise<void> => {
      await page.goto("about:blank");
      await page.goBack();
    };
    for (const comeBack of [() => page.reload(), leaveAndReturn]) {
      await comeBack();
      await textOf(editor("JSON input")).toBe('{"a": [1,],}');
      await textOf(editor("KFOR output")).toBe("[a:{1}]");
      expect(await page.getByLabel("Read as").inputValue()).toBe("JSON");
      expect(await page.locator("input:checked").count()).toBe(2);
    }
  });

  it("shows the classes that kfor generate makes of a sample or a schema", async () => {
    await open();
    const copied = async (): Promise<string> => {
      await pane("Classes output").locator(".copy").click();
      return page.evaluate(() => navigator.clipboard.readText());
    };
    const documents = {
      "pet.json": '{"name": "Rex", "age": 3}',
      "feed.xml": '<?xml version="1.0" encoding="ISO-8859-1"?><feed><title>a</title></feed>',
      "user.yaml": "title: User\ntype: object\nproperties:\n  email: {type: string, minLength: 3}\n",
    };
    for (const [name, text] of Object.entries(documents)) {
      await choose(name, text);
      await textOf(editor("Classes output")).toContain(name);
      const { stdout } = await command(["generate", file(name, text)]);
      expect(stdout).toContain("class ");
      expect(await copied()).toBe(stdout);
    }
    await screenshot("classes");
    await enter('{"type": "object", "properties": {"a": {"$ref": "other.json"}}}');
    await textOf(pane("Classes output").locator(".note")).toContain("other.json");
    await status().toBe("✓ Valid JSON");
  });

  it("shows the classes of an XSD, with its warnings and its faults", async () => {
    await open();
    const [classes, note] = [editor("Classes output"), textOf(pane("Classes output").locator(".note"))];
    const order = readFileSync("examples/xsd-order/order.xsd", "utf8");
    const code = readFileSync("examples/xsd-order/order.ts", "utf8");
    const copied = async (): Promise<string> => {
      await pane("Classes output").locator(".copy").click();
      return page.evaluate(() => navigator.clipboard.readText());
    };
    await enter(order);
    await textOf(classes).toContain("input.xml");
    expect(await copied()).toBe(code.replace("order.xsd", "input.xml"));
    await choose("order.xsd", Buffer.from(`\ufeff${order}`, "utf16le"));
    await textOf(classes).toContain("order.xsd");
    expect(await copied()).toBe(code);
    await screenshot("xsd");

    const key = '<key name="k"><selector xpath="a"/><field xpath="."/></key>';
    await enter(schema(`<element name="r"><complexType>${seq(el("a"))}</complexType>${key}</element>`));
    await note.toMatch(/^Line 2: .*not checked/);
    expect(await copied()).toContain("class R");
    await enter(schema(root(seq(el("a", "Missing")))));
    await note.toMatch(/^Line 2: .*Missing/);
    for (const location of ["common/other.xsd", "https://example.org/other.xsd"]) {
      await enter(schema(`<import namespace="urn:o" schemaLocation="${location}"/>${root(seq(el("a", "o:A")))}`));
      await note.toMatch(
        new RegExp(`^Line 2: ${location} [^-]*\\. The kfor command can open other files, and the page cannot\\.$`),
      );
    }
    await status().toBe("✓ Valid XML");
  });

  it("searches the whole of each editor", async () => {
    await open();
    await enter(LONG);
    await status().toBe("✓ Valid JSON");
    await editor("JSON input").press("ControlOrMeta+f");
    await page.keyboard.type("item 17");
    await page.keyboard.press("Enter");
    await textOf(pane("JSON input").locator(".cm-searchMatch-selected")).toBe("item 17");
    await pane("YAML output").getByRole("button", { name: "Find" }).click();
    await page.keyboard.type("item 399");
    await page.keyboard.press("Enter");
    await textOf(pane("YAML output").locator(".cm-searchMatch-selected")).toBe("item 399");
    await screenshot("search");
  });

  it("works by keyboard: Tab reaches every control, and no editor traps it", async () => {
    await open();
    await textOf(editor("Classes output")).toContain("Generated");
    const stops = await page.locator(":is(button, select, input, [role=textbox]):visible").all();
    expect(stops.length).toBeGreaterThan(15);
    for (const stop of stops) {
      await page.keyboard.press("Tab");
      expect(await stop.evaluate((node) => node === document.activeElement)).toBe(true);
    }
    await page.keyboard.press("Shift+Tab");
    await page.keyboard.press("Enter");
    await textOf(pane("Classes output").locator(".copy")).toBe("Copied");
    expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/^\/\/ Generated.*class Order\b/s);
  });

  it("fits a phone, with controls large enough for a finger", async () => {
    await open(PHONE);
    // An editor is laid out only once it is in sight.
    await editor("XML output").scrollIntoViewIfNeeded();
    await screenshot("phone");
    await button("A mistake").tap();
    await status().toContain("Line 4");
    await screenshot("phone-error");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width);
    for (const control of await page.locator("main :is(button, select):visible").all()) {
      const { x = 0, width = 0, height = 0 } = (await control.boundingBox()) ?? {};
      expect(Math.min(width, height)).toBeGreaterThanOrEqual(44);
      expect(x + width).toBeLessThan(PHONE.viewport.width - 12);
    }
  });

  it("can be written out, and then needs no server", async () => {
    const folder = mkdtempSync(join(tmpdir(), "kfor-playground-"));
    try {
      execFileSync(process.execPath, [...SERVE, "--out", folder]);
      await open({}, pathToFileURL(join(folder, "index.html")).href);
      await textOf(editor("JSON output")).toContain('"$type": "Order"');
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});
