const FIELD_NAME = /^[\p{L}_$][\p{L}\p{M}\p{Nd}_$]*$/u;
/** Field names with `::` or `.` between them. */
const CLASS_NAME = /^[\p{L}_$][\p{L}\p{M}\p{Nd}_$]*(?:(?:::|\.)[\p{L}_$][\p{L}\p{M}\p{Nd}_$]*)*$/u;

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
