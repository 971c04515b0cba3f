// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. Text that already has such
// apostrophes gets one more, so that taking one off always gives the text back.
const FORMULA = /^'*(?:[\t\r]|\s*[-=+@＝＋－＠])/;

export function escapeFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function unescapeFormula(text: string): string {
  return text.charCodeAt(0) === 39 && FORMULA.test(text) ? text.slice(1) : text;
}
