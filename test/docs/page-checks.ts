import * as fs from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { anchorsOf, relativeLinksOf } from "./markdown.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** What is wrong with the relative links of the page at `path`. */
export function linkFaults(path: string): string[] {
  return relativeLinksOf(fs.readFileSync(path, "utf8")).flatMap((link) => {
    const [file, anchor] = decodeURI(link).split("#");
    const target = file ? resolve(dirname(path), file) : path;
    if (!fs.existsSync(target)) return [`${link}: no such file`];
    if (!anchor || !target.endsWith(".md")) return [];
    return anchorsOf(fs.readFileSync(target, "utf8")).has(anchor) ? [] : [`${link}: no such heading`];
  });
}
