import { field, oneOf, serializable } from "kfor";

export const XHTML = "http://www.w3.org/1999/xhtml";
const attribute = { xml: { as: "attribute" } } as const;
const text = { xml: { as: "text" } } as const;
const children = { xml: { as: "children" } } as const;

@serializable("Step")
export abstract class Step {}

@serializable("move")
export class Move extends Step {
  @field(Number, { ...attribute, optional: true }) by?: number;
}

@serializable("wait")
export class Wait extends Step {
  @field(String, { optional: true }) why?: string;
}

@serializable("plan")
export class Plan {
  @field(String, { optional: true }) title?: string;
  @field([Step], { xml: { item: "*" } }) steps: Step[] = [];
}

@serializable("Value")
export abstract class Value {}

@serializable("key")
export class Key extends Value {
  @field(String, text) name = "";
}

@serializable("string")
export class Text extends Value {
  @field(String, text) value = "";
}

@serializable("integer")
export class Integer extends Value {
  @field(BigInt, text) value = 0n;
}

@serializable("date")
export class Time extends Value {
  @field(Date, text) value = new Date(0);
}

@serializable("true")
export class True extends Value {}

@serializable("false")
export class False extends Value {}

@serializable("array")
export class List extends Value {
  @field([Value], children) items: Value[] = [];
}

@serializable("dict")
export class Dict extends Value {
  @field([Value], children) entries: Value[] = [];
}

@serializable("plist")
export class Plist {
  @field(String, attribute) version = "1.0";
  @field(Dict) dict = new Dict();
}

export abstract class Inline {
  @field([oneOf(String, () => Inline)], children) content: (string | Inline)[] = [];
}

@serializable("b")
export class Bold extends Inline {}

@serializable("i")
export class Italic extends Inline {}

@serializable("br")
export class Break extends Inline {}

@serializable("a")
export class Anchor extends Inline {
  @field(String, attribute) href = "";
}

@serializable("p", { xml: { namespace: XHTML } })
export class Paragraph {
  @field(String, { ...attribute, optional: true }) id?: string;
  @field([oneOf(String, Inline)], children) content: (string | Inline)[] = [];
}
