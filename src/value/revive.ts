// Applying a reviver as `JSON.parse` does, without recursion.
import type { Members } from "../shared/members.js";
import { RawNumber } from "./raw-number.js";

/** A reviver of `JSON.parse`. It gets no third argument, and sees a large integer as a `bigint`. */
// biome-ignore lint/suspicious/noExplicitAny: a function written for `JSON.parse` must fit
export type Reviver = (this: any, key: string, value: any) => unknown;

/** A container whose items are being revived. */
interface Holder {
  readonly container: Members;
  /** An object's names as they were when it was entered. An array has none. */
  readonly names: string[] | undefined;
  readonly length: number;
  index: number;
}

function holderOf(container: object): Holder {
  const names = Array.isArray(container) ? undefined : Object.keys(container);
  const { length } = names ?? (container as unknown[]);
  return { container: container as Members, names, length, index: 0 };
}

function keyOf({ names, index }: Holder): string {
  return names ? names[index] : String(index);
}

/** Calls the reviver on each value, children first, and returns what it makes of the root. */
export function revive(root: unknown, reviver: Reviver): unknown {
  const open = [holderOf({ "": root })];
  for (;;) {
    let holder = open[open.length - 1];
    let value: unknown;
    if (holder.index < holder.length) {
      // The value is read only now, since the reviver may have changed it through `this`.
      value = holder.container[keyOf(holder)];
      if (Object(value) === value && !(value instanceof RawNumber)) {
        open.push(holderOf(value as object));
        continue;
      }
    } else {
      value = open.pop()?.container;
      holder = open[open.length - 1];
    }
    const key = keyOf(holder);
    const revived = reviver.call(holder.container, key, value);
    if (open.length === 1) return revived;
    store(holder.container, key, revived);
    holder.index++;
  }
}

/** As in `JSON.parse`, no setter is called, and a frozen container stays as it is. */
function store(container: object, key: string, value: unknown): void {
  const property = { __proto__: null, value, writable: true, enumerable: true, configurable: true };
  if (value === undefined) Reflect.deleteProperty(container, key);
  else Reflect.defineProperty(container, key, property);
}
