/** The Unicode blocks that patterns are likely to name, each with its first and last code point. JavaScript knows none. */
const RANGES = `
  BasicLatin:0:7F Latin-1Supplement:80:FF LatinExtended-A:100:17F LatinExtended-B:180:24F IPAExtensions:250:2AF
  SpacingModifierLetters:2B0:2FF CombiningDiacriticalMarks:300:36F Greek:370:3FF GreekandCoptic:370:3FF
  Cyrillic:400:4FF Armenian:530:58F Hebrew:590:5FF Arabic:600:6FF Syriac:700:74F Thaana:780:7BF Devanagari:900:97F
  Bengali:980:9FF Gurmukhi:A00:A7F Gujarati:A80:AFF Oriya:B00:B7F Tamil:B80:BFF Telugu:C00:C7F Kannada:C80:CFF
  Malayalam:D00:D7F Sinhala:D80:DFF Thai:E00:E7F Lao:E80:EFF Tibetan:F00:FFF Myanmar:1000:109F Georgian:10A0:10FF
  HangulJamo:1100:11FF Ethiopic:1200:137F Cherokee:13A0:13FF Khmer:1780:17FF Mongolian:1800:18AF
  LatinExtendedAdditional:1E00:1EFF GreekExtended:1F00:1FFF GeneralPunctuation:2000:206F
  SuperscriptsandSubscripts:2070:209F CurrencySymbols:20A0:20CF LetterlikeSymbols:2100:214F NumberForms:2150:218F
  Arrows:2190:21FF MathematicalOperators:2200:22FF MiscellaneousTechnical:2300:23FF BoxDrawing:2500:257F
  GeometricShapes:25A0:25FF MiscellaneousSymbols:2600:26FF Dingbats:2700:27BF CJKSymbolsandPunctuation:3000:303F
  Hiragana:3040:309F Katakana:30A0:30FF Bopomofo:3100:312F CJKUnifiedIdeographs:4E00:9FFF HangulSyllables:AC00:D7A3
  CJKCompatibilityIdeographs:F900:FAFF AlphabeticPresentationForms:FB00:FB4F ArabicPresentationForms-A:FB50:FDFF
  HalfwidthandFullwidthForms:FF00:FFEF`;

/** Each block as a range of a character class. */
export const BLOCKS: ReadonlyMap<string, string> = new Map(
  Array.from(RANGES.matchAll(/(\S+):(\w+):(\w+)/g), ([, name = "", from, to]) => [name, `\\u{${from}}-\\u{${to}}`]),
);
