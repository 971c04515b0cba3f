import { sniffEncoding } from "../../codecs/xml/declaration.js";
import { Feed } from "../../src/text/feed.js";

const MAX_BYTES = 10_000_000;

/** The text of `file`, decoded as the command does it. Unlike `file.text()`, it fails on bytes that are not valid. */
export async function textOfFile(file: File): Promise<string> {
  if (file.size > MAX_BYTES) throw new Error("It is over 10 MB. The kfor command converts files of any size.");
  const feed = new Feed(undefined, sniffEncoding);
  feed.push(await file.arrayBuffer());
  feed.end();
  if (feed.fault !== undefined) throw new Error(`It is not text in ${feed.encoding?.toUpperCase()}.`);
  return feed.take().join("");
}
