const IDENTIFIER = "[\\p{L}_$][\\p{L}\\p{M}\\p{Nd}_$]*";
const FIELD_NAME = /* @__PURE__ */ new RegExp(`^${IDENTIFIER}$`, "u");
const CLASS_NAME = /* @__PURE__ */ new RegExp(`^${IDENTIFIER}(?:(?:::|\\.)${IDENTIFIER})*$`, "u");

export function spellFieldName(name: string): string {
  return FIELD_NAME.test(name) ? name : JSON.stringify(name);
}

export function spellClassName(name: string): string {
  return CLASS_NAME.test(name) && !/^(?:true|false|null|inf|nan)$/.test(name) ? name : JSON.stringify(name);
}

/** Whether the ASCII character `unit` may stand in an identifier. */
export function isAsciiIdentifierUnit(unit: number): boolean {
  const lower = unit | 32;
  return (lower >= 97 && lower <= 122) || (unit >= 48 && unit <= 57) || unit === 95 || unit === 36;
}
