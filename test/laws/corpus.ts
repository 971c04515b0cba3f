import { type Format, json, kfor, xml } from "kfor";
import type { LawOptions } from "kfor/testing";

const latin1 = (text: string): Uint8Array => Uint8Array.from(Buffer.from(text, "latin1"));
const utf16le = (text: string): Uint8Array => Uint8Array.from(Buffer.from(`\ufeff${text}`, "utf16le"));
const utf16be = (text: string): Uint8Array => Uint8Array.from(Buffer.from(utf16le(text)).swap16());
const encodings = (text: string): (string | Uint8Array)[] => [`\ufeff${text}`, utf16le(text), utf16be(text)];

const KFOR = [
  'MyClass[intField: 42,\n        stringField: UString[value:"Hello"]]',
  "// line\r\na::B.c [ /* block **/ \"x y\": 'c', é中: '\\'', z: '😀', ]\r// end",
  "{+1, 2., -0, 1.5e-3, 1E+2, inf, -inf, +inf, nan, 9007199254740993, true, false, null, {}, [],}",
  '"quoted class"[s: "\\"\\\\\\/\\b\\f\\n\\r\\t\\u00e9\\ud83d\\ude00", raw: "a\n\tb"]',
  '[$type: "A", a: {["$type": "B"[]], [$type: 1], [$types: "C"]}, $text: "t"]',
  'A[$id: 1, $version: 2, a: [$ref: 1], $$id: "data", b: {[$id: 2], [$ref: 2]}]',
  '{js.Date[value: "2020-01-02T03:04:05.000Z"], js.Bytes[value: "AQI="], js.BigInt[value: 5]}',
  '{js.Set[value: {1, "a"}], js.Map[value: {{1, 2}}], js.Number[value: "NaN"]}',
  'kfoundation::Dictionary[pairs: {Pair[key: "k", value: 1]}]',
  'A[a: 1]\nB[a: {2, 3}]\n"text"\n12\ntrue',
  ...encodings('Ü[a: "é😀"]'),
];

const JSON_TEXTS = [
  '{"a":[1,-0,1.50,2e10,-3E-2,9007199254740993,true,false,null],"b":{},"":[]}',
  ' \r\n[ "\\"\\\\\\/\\b\\f\\n\\r\\t\\u00e9\\ud83d\\ude00\\ud800" ,\t"é中😀" ]\n\n',
  '{"$type":"A","a":{"\\u0024type":"B","$type":"C"},"b":{"$type":1},"__proto__":{"c":0,"$type":"D"}}',
  '[{"$type":"js.Number","value":"NaN"},{"$type":"js.Date","value":"2020-01-02T03:04:05.000Z"}]',
  '[{"$type":"js.Map","value":[[1,2]]},{"$type":"js.Set","value":[1]},{"$type":"js.Bytes","value":"AQI="}]',
  '{"$id":1,"a":{"$ref":1},"$$ref":2}',
  '// lenient\n{"a": [1, /* two */ 2,], }',
  '{"a":1}\n{"a":[2]}\r\n"text"\n12\nnull\n',
  ...encodings('{"a":"é😀"}'),
];

const XML = [
  '<MyClass intField="42"><UString _id="stringField" value="Hello"/></MyClass>',
  '<a::B n="1" t="true" _kinds="n:number t:boolean"><collection _id="a"><null/><_number>1</_number>' +
    "<_string> s </_string><_boolean>false</_boolean><_escaped>_x0000_</_escaped><_object/></collection><_text> </_text></a::B>",
  '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n<!-- c - d --><?pi data?>\n<r a = \'1\'\r\n/><!--e--><?f?>\n',
  '<r b="&lt;&#x41;&#10;\t\r\n&quot;">x &amp; &#128512; ]] > <![CDATA[<a>]]]]><![CDATA[>\r\n]]><a>1</a>\r<!--c-->y<a/><?p q?></r >',
  '<!DOCTYPE r [<!ENTITY e "v&#38;#60;"><!ENTITY f \'&e;&e;\'><!-- ]> --><?p ]>?>]><r a="&f;">&f;&e;</r>',
  '<!DOCTYPE r [<!ENTITY m "<a b=\'1\'>t</a>"><!ENTITY loop "&loop;">]><r>&m;<a>&loop;</a></r>',
  '<!DOCTYPE r PUBLIC "-//r//EN" "r.dtd" [<!ELEMENT r (#PCDATA|a)*><!ATTLIST r b CDATA "1" c (x|y) #IMPLIED d NMTOKENS #FIXED " p  q ">' +
    '<!NOTATION n SYSTEM "n"><!ENTITY u SYSTEM "u.bin" NDATA n><!ENTITY % p "<!ENTITY q \'w\'>">]><r c=" x "/>',
  '<!DOCTYPE r [<!ENTITY % p "<!ENTITY q \'w\'>">%p;<!ENTITY x SYSTEM "x.xml">]><r>&q;&x;</r>',
  '<p:r xmlns:p="urn:p" xmlns="urn:d" xml:lang="en" p:k="1"><p:a xmlns:p="urn:q">1</p:a><a xmlns="">2</a></p:r>',
  '<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><a xsi:nil="true"/><a xsi:type="T"><b>1</b></a></r>',
  '<collection xmlns="urn:other"><a id="1"><b>x</b><c/><b>y</b></a>\n  <a>é中😀</a></collection>',
  latin1('<?xml version="1.0" encoding="ISO-8859-1"?><r a="\xe9">\xfc</r>'),
  latin1("<?xml version='1.0' encoding='windows-1252'?><r>\x80\x93</r>"),
  latin1('<?xml version="1.0" encoding="Shift_JIS"?><r a="\x93\xfa">\x96\x7b\x95\x5c</r>'),
  utf16le('<?xml version="1.0" encoding="UTF-16"?><r/>').subarray(2),
  ...encodings('<r a="é">😀</r>'),
];

/** Each built-in format, with documents that use all of its syntax and the options that change it. */
export const CORPUS: readonly (readonly [string, Format, LawOptions])[] = [
  ["KFOR", kfor, { samples: KFOR, readOptions: [{}, { rawStrings: true }] }],
  ["JSON", json, { samples: JSON_TEXTS, readOptions: [{}, { lenient: true }] }],
  ["XML", xml, { samples: XML, readOptions: [{}, { dialect: "foreign" }, { infer: true, arrays: ["a"] }] }],
];
