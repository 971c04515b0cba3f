/** Where a serializer's text goes: anything with a `write` method. */
export interface TextOutput {
  write(text: string): unknown;
}
