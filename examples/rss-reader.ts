// Read an RSS 2.0 feed into typed objects, and list its items.
// Run: npx tsx examples/rss-reader.ts examples/rss-reader.xml    (with no file, it reads standard input)
import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { dateAs, field, KforError, serializable, xml } from "kfor";

const ATOM = "http://www.w3.org/2005/Atom";
const DUBLIN_CORE = "http://purl.org/dc/elements/1.1/";
const CONTENT = "http://purl.org/rss/1.0/modules/content/";

@serializable("Enclosure")
class Enclosure {
  @field(String) url = "";
  @field(Number) length = 0;
}

@serializable("Item")
class Item {
  @field(String, { optional: true }) title = "(no title)";
  @field(String, { optional: true, xml: { namespace: "" } }) link?: string;
  @field(dateAs("rfc822"), { optional: true, name: "pubDate" }) published?: Date;
  @field([String], { name: "category" }) categories: string[] = [];
  @field([String], { name: "creator", xml: { namespace: DUBLIN_CORE } }) authors: string[] = [];
  @field(String, { optional: true, name: "encoded", xml: { namespace: CONTENT } }) html?: string;
  @field([Enclosure], { name: "enclosure" }) enclosures: Enclosure[] = [];
}

@serializable("AtomLink")
class AtomLink {
  @field(String) href = "";
  @field(String, { optional: true }) rel?: string;
}

@serializable("Channel")
class Channel {
  @field(String) title = "";
  @field(String) link = "";
  @field([AtomLink], { name: "link", xml: { namespace: ATOM } }) atomLinks: AtomLink[] = [];
  @field([Item], { name: "item" }) items: Item[] = [];
}

@serializable("rss")
class Rss {
  @field(Channel) channel = new Channel();
}

function print({ title, link, atomLinks, items }: Channel): void {
  console.log(`${title} <${link}>`);
  for (const { href, rel } of atomLinks) if (rel === "self") console.log(`Feed: ${href}`);
  for (const item of items) {
    console.log(`\n${item.published?.toISOString().slice(0, 10) ?? "(no date)"}  ${item.title}`);
    if (item.link) console.log(`  ${item.link}`);
    if (item.authors.length > 0) console.log(`  by ${item.authors.join(", ")}`);
    if (item.categories.length > 0) console.log(`  in ${item.categories.join(", ")}`);
    if (item.html) console.log(`  ${item.html.length} characters of HTML`);
    for (const { url, length } of item.enclosures) console.log(`  ${url} (${length} bytes)`);
  }
}

const [file] = process.argv.slice(2);
// Bytes, not a string, so that the encoding that the feed declares is the one used.
const bytes = await (file === undefined || file === "-" ? buffer(process.stdin) : readFile(file));
try {
  print(xml.parse(bytes, Rss).channel);
} catch (error) {
  if (!(error instanceof KforError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
