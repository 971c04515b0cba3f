// Nest keeps what its decorators say in reflect-metadata, which it loads itself.

interface Reflection {
  getMetadata(key: string, target: object, property?: string): unknown;
  defineMetadata(key: string, value: unknown, target: object): void;
}

export function getMetadata<T>(key: string, target: object, property?: string): T | undefined {
  return (Reflect as unknown as Reflection).getMetadata(key, target, property) as T | undefined;
}

export function setMetadata(key: string, target: object, value: unknown): void {
  (Reflect as unknown as Reflection).defineMetadata(key, value, target);
}
