/** If users' code returned a promise, hands its rejection to `handle`: left alone, it would end the process. */
export function catchRejection(result: unknown, handle: (reason: unknown) => void = () => {}): void {
  if (result instanceof Promise) result.catch(handle);
}
