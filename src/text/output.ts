/** Where a serializer's text goes: anything with a `write` method. */
export interface TextOutput {
  /** Takes the next piece of the output. What it returns is ignored. */
  write(text: string): unknown;
}
