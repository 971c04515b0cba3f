/** A name with a namespace, as the value of an attribute or an element: `xs:int`. Declare it with `xs.QName`. */
export class QName {
  /** The local name, without a prefix. */
  readonly name: string;
  /** The namespace's URI; empty for none. */
  readonly namespace: string;

  constructor(name: string, namespace = "") {
    this.name = name;
    this.namespace = namespace;
  }

  /** The name as formats without prefixes have it: `{namespace}name`. */
  toString(): string {
    return expandedName(this.name, this.namespace);
  }
}

/** One string for a name and its namespace. */
export function expandedName(name: string, namespace: string | undefined): string {
  return namespace ? `{${namespace}}${name}` : name;
}

/** The reverse of `expandedName`. */
export function parseQName(text: string): QName {
  const end = text.startsWith("{") ? text.lastIndexOf("}") : -1;
  return new QName(text.slice(end + 1), text.slice(1, Math.max(1, end)));
}

/** Whether `value` holds, at any depth, a QName in no namespace. No default namespace can be declared around one. */
export function holdsBareQName(value: object): boolean {
  const objects = new Set([value]);
  for (const object of objects) {
    if (object instanceof QName && object.namespace === "") return true;
    if (ArrayBuffer.isView(object)) continue;
    for (const part of Object.values(object)) if (typeof part === "object" && part !== null) objects.add(part);
  }
  return false;
}
