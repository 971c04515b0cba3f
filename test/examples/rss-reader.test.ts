import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { bundle } from "../node/processes.js";

const reader = bundle("examples/rss-reader.ts");

function run(args: string[], input?: Buffer | string) {
  return spawnSync(process.execPath, [reader, ...args], { input, encoding: "utf8" });
}

it("lists the items of the sample feed", () => {
  expect(run(["examples/rss-reader.xml"]).stdout).toBe(`Orchard notes <https://example.org/>
Feed: https://example.org/feed.xml

2025-03-04  Pruning & grafting
  https://example.org/pruning
  by The gardener
  in Apples, How-to
  32 characters of HTML

(no date)  007
  in Podcast
  https://example.org/007.mp3 (1048576 bytes)
`);
});

it("reads standard input, in the encoding that the feed declares", () => {
  const feed =
    '<?xml version="1.0" encoding="ISO-8859-1"?><rss><channel><title>Café</title><link>x</link></channel></rss>';
  expect(run([], Buffer.from(feed, "latin1"))).toMatchObject({ status: 0, stdout: "Café <x>\n" });
});

it("says where a feed is wrong", () => {
  const { status, stderr } = run(["-"], "<rss><channel>\n<item><pubDate>soon</pubDate></item></channel></rss>");
  expect(status).toBe(1);
  expect(stderr).toContain("rss.channel.item[0].pubDate, line 2");
});
