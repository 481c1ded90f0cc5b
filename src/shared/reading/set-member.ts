/** Whether assigning this name to a plain object would meet a setter or a frozen property instead. */
export function isInherited(name: string): boolean {
  return name in Object.prototype;
}

/** Whether `__proto__` is the only name that cannot simply be assigned. This takes a microsecond or two. */
export function isPrototypeOrdinary(): boolean {
  return Object.entries(Object.getOwnPropertyDescriptors(Object.prototype)).every(
    ([name, property]) =>
      name === "__proto__" || (Object.hasOwn(property, "writable") && property.writable),
  );
}

/** Sets an own property as `JSON.parse` does, whatever `Object.prototype` has by that name. */
export function setMember<T>(object: Record<string, T>, name: string, value: T): void {
  if (isInherited(name)) defineMember(object, name, value);
  else object[name] = value;
}

export function defineMember<T>(object: Record<string, T>, name: string, value: T): void {
  // With no prototype, the descriptor cannot inherit a `get` or a `set`.
  const ordinary = { __proto__: null, value, writable: true, enumerable: true, configurable: true };
  Object.defineProperty(object, name, ordinary);
}
