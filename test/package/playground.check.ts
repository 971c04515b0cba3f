import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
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

  /** With SCREENSHOTS set to a folder, leaves a picture there. */
  async function screenshot(name: string): Promise<void> {
    const folder = process.env.SCREENSHOTS;
    if (folder) await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
  }

  it("shows the other two formats of whatever is pasted or typed, with their sizes", async () => {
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
    const samples = { "Exact numbers": "JSON", "A news feed": "XML", "Shapes in JSON": "JSON", "An order": "KFOR" };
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
    const choose = async (name: string, buffer: Buffer): Promise<void> => {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button("Open…").click()]);
      await chooser.setFiles({ name, buffer, mimeType: "" });
    };
    await choose("a.xml", Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a b="é"/>', "latin1"));
    await textOf(editor("KFOR output")).toBe('a[b: "é"]');
    await choose("a.json", Buffer.from('\ufeff"ü"', "utf16le"));
    await textOf(editor("KFOR output")).toBe('"ü"');
    await choose("a.gz", Buffer.from([0x1f, 0x8b, 8]));
    await status().toBe("Cannot open a.gz. It is not text in UTF-8.");
    await textOf(editor("input")).toBe('"ü"');
  });

  it("works by keyboard: Tab reaches every control, and no editor traps it", async () => {
    await open();
    const stops = await page.locator(":is(button, select, input, [role=textbox]):visible").all();
    expect(stops.length).toBeGreaterThan(15);
    for (const stop of stops) {
      await page.keyboard.press("Tab");
      expect(await stop.evaluate((node) => node === document.activeElement)).toBe(true);
    }
    await page.keyboard.press("Shift+Tab");
    await page.keyboard.press("Enter");
    await textOf(pane("XML output").locator(".copy")).toBe("Copied");
    expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/^<Order id="1042".*<\/Order>$/s);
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
    for (const control of await page.locator("main :is(button, select)").all()) {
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
