/** The engine's own copy of `text`: it compares by address and is quick as a property key. */
export function intern(text: string): string {
  const holder: Record<string, 0> = Object.create(null);
  holder[text] = 0;
  return Object.keys(holder)[0] as string;
}
