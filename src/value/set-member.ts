const ORDINARY = { writable: true, enumerable: true, configurable: true };

/** Sets an own property, even one named `__proto__`. */
export function setMember<T>(object: Record<string, T>, name: string, value: T): void {
  if (name === "__proto__") Object.defineProperty(object, name, { ...ORDINARY, value });
  else object[name] = value;
}
