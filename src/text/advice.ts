/** A sentence ends at a full stop outside quotes. */
const SENTENCE = /(?:"(?:[^"\\]|\\.)*"|[^.?]|[.?](?! ))+[.?]?/g;
/** It names an option or a part of the library, or says how to declare. */
const ADVICE =
  /`|^ ?(?:Declare|Update the program|\(Input is hidden)|nullable\(|converter|@serializable|looseXml|readEach/;

/** Parts a message into what is wrong with the data, which comes first, and the advice to the programmer after it. */
export function splitAdvice(message: string): [reason: string, hint: string | undefined] {
  const sentences = message.match(SENTENCE) ?? [];
  const isAdvice = (sentence: string, index: number): boolean =>
    index > 0 && ADVICE.test(sentence.replace(/"(?:[^"\\]|\\.)*"/g, ""));
  const hint = sentences.filter(isAdvice).join("").trim();
  return hint
    ? [sentences.filter((sentence, index) => !isAdvice(sentence, index)).join(""), hint]
    : [message, undefined];
}
