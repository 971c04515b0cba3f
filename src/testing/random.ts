import fc from "fast-check";

/** Names that mean something to the model, to a format or to JavaScript. */
const LOADED_NAMES = [
  ...["", "$type", "$text", "$id", "$ref", "$$id", "$version", "value", "key", "0", "10", "-1"],
  ...["__proto__", "constructor", "prototype", "toString", "hasOwnProperty", "length", "then"],
  ...["_id", "_kinds", "_object", "_string", "_x0041_", "xmlns", "xmlns:a", "xml:lang", "xsi:nil", "xsi:type", "xml"],
  ...["collection", "null", "true", "inf", "nan", "NaN", "a::B", "a.b", "a:b", "a b", "Dictionary", "UString"],
  ...["js.Date", "js.Number", "js.Map", "js.Set", "js.BigInt", "js.Bytes"],
];

/** Pieces that end a quote, open a tag, or change on their way through a file. */
const SHARP_PIECES = [
  ..."\"'\\<>&[]{}(),:;=#|/ \t\n\r\0\x01\x1b\x7f\x85\xa0\u2028\ufeff\ufffd\ufffe\uffffé\u0301中😀",
  ...["\ud800", "\udfff", "\r\n", "]]>", "<![CDATA[", "<!--", "-->", "<?", "?>", "</a>", "&amp;", "&#0;", "\\u0041"],
  ...["//", "/*", "*/", "007", "1.10", "1e5", "-0", "Infinity", "2020-01-02T03:04:05.000Z"],
];

const EDGE_NUMBERS = [
  ...[0, -0, 1, -1, 0.1, 1e21, 1e-7, 2 ** 31, 2 ** 53 - 1, 2 ** 53, -(2 ** 53), 2 ** 64],
  ...[Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, Number.MAX_VALUE, Number.MIN_VALUE],
];

const EDGE_INTEGERS = [0n, 5n, -1n, 2n ** 53n - 1n, 2n ** 53n, 2n ** 53n + 1n, -(2n ** 63n), 10n ** 400n];

// fast-check knows an arbitrary by its builder, so each is made once.
const choice = (max: number) => fc.noBias(fc.nat(max));
const word = () => fc.constantFrom("a", "b", "c", "item", "Name");
const anyText = () => fc.string({ unit: "binary", maxLength: 6 });
const anyDouble = () => fc.double();
const anyBigInt = () => fc.bigInt();
const anyDate = () => fc.date({ noInvalidDate: true });
const anyBytes = () => fc.uint8Array({ maxLength: 8 });

/** Random choices that fast-check can replay and shrink. The first option of each is the simplest. */
export class Random {
  readonly #generate: fc.GeneratorValue;

  constructor(generate: fc.GeneratorValue) {
    this.#generate = generate;
  }

  below(bound: number): number {
    return this.#generate(choice, bound - 1);
  }

  oneIn(odds: number): boolean {
    return this.below(odds) === odds - 1;
  }

  pick<T>(options: readonly T[]): T {
    return options[this.below(options.length)] as T;
  }

  /** Calls one of `makers`. */
  either<T>(...makers: (() => T)[]): T {
    return this.pick(makers)();
  }

  /** From none to `most` results of `make`. */
  several<T>(most: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.below(most + 1) }, (_, index) => make(index));
  }

  /** A string, a key or a class name: as a rule a hostile one. */
  text(): string {
    return this.either(
      () => this.#generate(word),
      () => this.pick(LOADED_NAMES),
      () => this.pick(LOADED_NAMES.slice(0, 8)),
      () => this.several(4, () => (this.oneIn(4) ? this.#generate(word) : this.pick(SHARP_PIECES))).join(""),
      () => (this.oneIn(2) ? this.#generate(anyText) : this.pick(SHARP_PIECES)),
    );
  }

  number(): number {
    return this.oneIn(2) ? this.#generate(anyDouble) : this.pick(EDGE_NUMBERS);
  }

  bigint(): bigint {
    return this.oneIn(2) ? this.#generate(anyBigInt) : this.pick(EDGE_INTEGERS);
  }

  date(): Date {
    return new Date(this.#generate(anyDate));
  }

  bytes(): Uint8Array {
    return this.#generate(anyBytes).slice();
  }

  /** The option `indent`. */
  indent(): number | string | undefined {
    return this.pick([undefined, 2, undefined, "\t"]);
  }
}
