import type { Limits } from "../../text/limits.js";
import { Kind } from "../kind.js";
import type { Name } from "../name.js";
import { TokenRecord } from "../reading/token-data.js";
import { CodecWriter } from "./codec-writer.js";

/** Writes tokens to a tape, all of them located at `offset`. */
export class TapeWriter extends CodecWriter {
  readonly records: TokenRecord[] = [];
  readonly #offset: number;

  constructor(offset: number, limits: Limits) {
    super({ limits });
    this.#offset = offset;
  }

  openObject(name: Name | undefined, className: Name | undefined): void {
    this.#add(Kind.Object, name).className = className?.text;
  }

  closeObject(): void {
    this.#add(Kind.EndObject);
  }

  openCollection(name: Name | undefined): void {
    this.#add(Kind.Collection, name);
  }

  closeCollection(): void {
    this.#add(Kind.EndCollection);
  }

  string(name: Name | undefined, value: string): void {
    this.#add(Kind.String, name, value);
  }

  number(name: Name | undefined, spelling: string): void {
    this.#add(Kind.Number, name, spelling);
  }

  boolean(name: Name | undefined, value: boolean): void {
    this.#add(Kind.Boolean, name).number = value ? 1 : 0;
  }

  null(name: Name | undefined): void {
    this.#add(Kind.Null, name);
  }

  #add(kind: Kind, name?: Name, text = ""): TokenRecord {
    const record = Object.assign(new TokenRecord(), { kind, name: name?.text, text, to: text.length });
    record.start = this.#offset;
    record.valueStart = this.#offset;
    this.records.push(record);
    return record;
  }
}
