import { basename, extname } from "node:path";
import { type Format, json, kfor, xml } from "../index.js";

const XML_EXTENSIONS = new Set(
  "xml atom csproj gpx kml nuspec opml plist pom rdf resx rss svg tcx wsdl xaml xhtml xlf xliff xsd xsl xslt".split(
    " ",
  ),
);

/** The names of the JSON files whose own tools accept comments and trailing commas. */
const COMMENTED_JSON = /(?:\.jsonc|^(?:tsconfig.*|jsconfig)\.json)(?:\.gz)?$/i;

export function isGzipPath(path: string): boolean {
  return /\.gz$/i.test(path);
}

/** What a file's name says of its content, or `undefined` if it names no format. */
export function formatOfPath(path: string): { format: Format; lines: boolean; lenient?: boolean } | undefined {
  if (COMMENTED_JSON.test(basename(path))) return { format: json, lines: false, lenient: true };
  const extension = extname(isGzipPath(path) ? path.slice(0, -".gz".length) : path)
    .slice(1)
    .toLowerCase();
  if (extension === "kfor") return { format: kfor, lines: false };
  if (extension === "json") return { format: json, lines: false };
  if (extension === "jsonl" || extension === "ndjson") return { format: json, lines: true };
  return XML_EXTENSIONS.has(extension) ? { format: xml, lines: false } : undefined;
}
