// A lending library in one file, which any number of desks may use at once.
//   cp examples/library-app/version-1.kfor library.kfor
//   npx tsx examples/library-app/main.ts library.kfor lend F-AUS-1 Ada
import { KforError } from "kfor";
import { load, save, update } from "kfor/node";
import { Library, Refusal } from "./model.js";

const USAGE = `Usage: main.ts FILE list
       main.ts FILE add MARK TITLE AUTHOR...
       main.ts FILE lend MARK MEMBER
       main.ts FILE return MARK MEMBER
       main.ts FILE export OTHER-FILE`;

const options = { ifMissing: () => new Library() };

async function run([file, command, first, second, ...authors]: string[]): Promise<void> {
  if (!file) throw new Refusal(USAGE);
  const edit = async (change: (library: Library) => void) => show(await update(file, Library, change, options));

  if (command === "list") return show(await load(file, Library, options));
  if (command === "export" && first) return save(first, await load(file, Library));
  if (!first || !second) throw new Refusal(USAGE);
  if (command === "add") return edit((library) => library.addCopy(first, second, authors));
  if (command === "lend") return edit((library) => library.lend(first, second, new Date()));
  if (command === "return") return edit((library) => library.takeBack(first, second));
  throw new Refusal(USAGE);
}

function show({ books }: Library): void {
  for (const [mark, book] of books) {
    console.log(`${mark}  ${book.title} (${book.authors.join(", ")}): ${book.available} of ${book.copies} in`);
    for (const { member, due } of book.loans) console.log(`  ${member}, due ${due.toISOString().slice(0, 10)}`);
  }
}

try {
  await run(process.argv.slice(2));
} catch (error) {
  if (!(error instanceof Refusal || error instanceof KforError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
