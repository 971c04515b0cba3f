import { AnyElement, choiceOf, define, edit, nullable, oneOf, QName, recordOf, xml, xs } from "kfor";
import { expect, it } from "vitest";

const T = { namespace: "urn:t", form: "qualified" };
const optional = (type, xml = {}) => ({ type, optional: true, xml });
const classOf = (name, fields, Base = class {}) => define(class extends Base {}, { name, fields, xml: T });
const make = (Type, fields) => Object.assign(new Type(), fields);

const Step = classOf("Step", {
  id: optional(String, { as: "attribute" }),
  to: optional(xs.QName),
  n: optional(Number),
});
const Loop = classOf("Loop", { times: Number }, Step);
const any = { type: AnyElement, xml: { as: "children", except: ["urn:t"] } };
const Item = choiceOf({ step: Step, jump: Step, note: nullable(String), any }, { namespace: "urn:t" });
const Text = classOf("Text", { content: optional([oneOf(String, Item)], { as: "children" }) });
const Flow = classOf("flow", {
  ref: optional(xs.QName, { as: "attribute" }),
  others: optional(recordOf(String), { as: "attributes" }),
  title: optional(String),
  owner: optional(choiceOf({ team: String, user: String }, { namespace: "urn:t" }), { as: "children" }),
  code: optional(String, { namespace: "urn:o" }),
  text: optional(Text),
  items: optional([Item], { as: "children" }),
  end: optional(xs.date),
});

const TEXT = `<t:flow xmlns:t="urn:t" xmlns:o="urn:o" ref="o:a" o:x="1">
  <t:team>a</t:team>
  <t:text>Do <t:note>not</t:note> go</t:text>
  <!-- first -->
  <t:step id="1"><t:to>t:b</t:to></t:step>
  <t:note>n</t:note>
  <o:e k="v">x<!-- in --></o:e>
</t:flow>`;
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const STEP = '<t:step id="1"><t:to>t:b</t:to></t:step>';

it.each([
  ["nothing", () => {}, "", ""],
  ["a first element", (f) => (f.title = "T"), "<t:team>", "<t:title>T</t:title>\n  <t:team>"],
  ["one in the middle", (f) => (f.code = "c"), "<t:text>", "<o:code>c</o:code>\n  <t:text>"],
  ["a last one", (f) => (f.end = "2026-01-02"), "</o:e>", "</o:e>\n  <t:end>2026-01-02</t:end>"],
  ["the value of a choice", (f) => (f.owner.team = "b"), ">a<", ">b<"],
  ["the choice", (f) => (f.owner = { user: "u" }), "<t:team>a</t:team>", "<t:user>u</t:user>"],
  ["no choice", (f) => delete f.owner, "\n  <t:team>a</t:team>", ""],
  ["a field in an item", (f) => (f.items[0].step.n = 2), "</t:to>", "</t:to><t:n>2</t:n>"],
  ["an item's tag", (f) => (f.items[0] = { jump: f.items[0].step }), STEP, STEP.replaceAll("step", "jump")],
  ["a nil item", (f) => (f.items[1].note = null), "<t:note>n</t:note>", `<t:note ${XSI} xsi:nil="true"></t:note>`],
  ["a new item", (f) => f.items.splice(1, 0, { note: "m" }), "<t:note>n<", "<t:note>m</t:note>\n  <t:note>n<"],
  [
    "an item of a subclass",
    (f) => f.items.push({ jump: make(Loop, { times: 2 }) }),
    "</o:e>",
    `</o:e>\n  <t:jump ${XSI} xsi:type="t:Loop">\n    <t:times>2</t:times>\n  </t:jump>`,
  ],
  [
    "the order",
    (f) => f.items.splice(1, 0, f.items.pop()),
    '<t:note>n</t:note>\n  <o:e k="v">x<!-- in --></o:e>',
    '<o:e k="v">x<!-- in --></o:e>\n  <t:note>n</t:note>',
  ],
  ["an attribute of any element", (f) => (f.items[2].any.attributes.k = "w"), '"v"', '"w"'],
  [
    "a new any element",
    (f) => f.items.push({ any: new AnyElement({ name: "f", namespace: "urn:f" }) }),
    "</o:e>",
    '</o:e>\n  <f xmlns="urn:f"/>',
  ],
  ["another attribute", (f) => (f.others["{urn:o}y"] = "2"), 'o:x="1"', 'o:x="1" o:y="2"'],
  ["a QName in an attribute", (f) => (f.ref = new QName("c", "urn:t")), '"o:a"', '"t:c"'],
  [
    "a QName in an element",
    (f) => (f.items[0].step.to = new QName("c", "urn:n")),
    "<t:to>t:b",
    '<t:to xmlns:ns1="urn:n">ns1:c',
  ],
  ["mixed content", (f) => f.text.content.push({ note: "!" }), " go<", " go<t:note>!</t:note><"],
])("an edit changes %s", (_, change, before, after) => {
  expect(edit(TEXT, Flow, (flow) => void change(flow), { format: xml })).toBe(TEXT.replace(before, after));
});

it("items that differ only in their QNames are told apart", () => {
  const step = (to, more = "") => `<step xmlns:u="urn:u"><to>u:${to}</to>${more}</step>`;
  const flow = (...steps) => `<flow xmlns="urn:t">${steps.join("")}</flow>`;
  const change = (value) => void Object.assign(value.items[1].step, { n: 1 });
  expect(edit(flow(step("a"), step("b")), Flow, change, { format: xml })).toBe(flow(step("a"), step("b", "<n>1</n>")));
});

it("a new choice goes where it is declared", () => {
  const text = '<flow xmlns="urn:t"><title/><end>2026-01-02</end></flow>';
  const change = (flow) =>
    void Object.assign(flow, { owner: { user: "u" }, items: [{ note: "a" }, { step: new Step() }] });
  expect(edit(text, Flow, change, { format: xml })).toBe(
    text.replace("<end>", "<user>u</user><note>a</note><step/><end>"),
  );
});
