// What a browser does without: quicker ways to what the language can do itself, and corrections to Node's decoders.
// A bundle for a browser has absent.ts in place of this file.
export { formatDate, usualTime } from "./dates.js";
export { corrected } from "./legacy-encodings.js";
export { NameCache } from "./name-cache.js";
export { plainNumberEnd, shortDecimal, shortSpelling } from "./numbers.js";
