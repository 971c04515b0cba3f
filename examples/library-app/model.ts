import { field, mapOf, serializable } from "kfor";

const LOAN_DAYS = 21;
const DAY = 24 * 60 * 60 * 1000;

/** A request that the library's rules do not allow. */
export class Refusal extends Error {}

@serializable("Loan")
export class Loan {
  @field(String) member = "";
  @field(Date) due = new Date();
}

@serializable("Book", {
  version: 2,
  // Version 1 had one author, and the library had one copy of each book.
  migrations: { 1: ({ author, ...rest }) => ({ ...rest, authors: [author], copies: 1 }) },
})
export class Book {
  @field(String) title = "";
  @field([String]) authors: string[] = [];
  @field(Number) copies = 0;
  @field([Loan]) loans: Loan[] = [];

  get available(): number {
    return this.copies - this.loans.length;
  }
}

@serializable("Library")
export class Library {
  /** By shelf mark. */
  @field(mapOf(String, Book)) books = new Map<string, Book>();

  addCopy(mark: string, title: string, authors: string[]): void {
    const book = this.books.get(mark) ?? Object.assign(new Book(), { title, authors });
    book.copies++;
    this.books.set(mark, book);
  }

  lend(mark: string, member: string, today: Date): void {
    const book = this.#find(mark);
    if (book.available === 0) throw new Refusal(`Every copy of ${book.title} is out.`);
    book.loans.push(Object.assign(new Loan(), { member, due: new Date(today.getTime() + LOAN_DAYS * DAY) }));
  }

  takeBack(mark: string, member: string): void {
    const { title, loans } = this.#find(mark);
    const index = loans.findIndex((loan) => loan.member === member);
    if (index < 0) throw new Refusal(`${member} has no copy of ${title}.`);
    loans.splice(index, 1);
  }

  #find(mark: string): Book {
    const book = this.books.get(mark);
    if (!book) throw new Refusal(`No book has the shelf mark ${mark}.`);
    return book;
  }
}
