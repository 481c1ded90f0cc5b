// Values whose JSON is not what their properties suggest, for the properties of writers.
import fc from "fast-check";
import { RawNumber } from "pulljson";
import { parseTree } from "pulljson/tree";

const isPlain = (value) =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** Raw JSON, or on a host that has none, a node of a tree. */
export const rawJson = (text) => JSON.rawJSON?.(text) ?? parseTree(text);

/** An instance whose members are getters of its class, so that `Object.keys` finds none. */
export function withClassGetters(members) {
  class Instance {}
  for (const [key, value] of Object.entries(members)) {
    Object.defineProperty(Instance.prototype, key, { get: () => value });
  }
  return new Instance();
}

function withOwnGetters(members) {
  const getters = Object.entries(members).map(([key, value]) => [
    key,
    { get: () => value, enumerable: true },
  ]);
  return Object.defineProperties({}, Object.fromEntries(getters));
}

const asInstance = (members) => Object.setPrototypeOf({ ...members }, class Instance {}.prototype);

/** Groups of different values that some writer gives the same JSON. */
export const EQUAL_WHEN_WRITTEN = [
  [0.1, Math.fround(0.1)],
  [0, -0, 0n],
  [1, 1n, new Number(1), new RawNumber("1.0"), rawJson("1"), { toJSON: () => 1 }],
  ["a", new String("a"), rawJson('"\\u0061"'), { toJSON: () => "a" }],
  [new Date(0), new Date(0), "1970-01-01T00:00:00.000Z"],
  [{}, { a: undefined }, { a: { toJSON() {} } }, { a() {} }],
  [[null], [undefined], [() => {}]],
];

const oddity = fc.constantFrom(
  ...EQUAL_WHEN_WRITTEN.flat(),
  undefined,
  null,
  new Boolean(false),
  Object(5n),
  Symbol("a"),
  Number.NaN,
  1e21,
  { toJSON() {} },
  new Map([["a", 1]]),
  new Set([1]),
);

/** Other values that stand for `value`, or nearly. */
function disguisesOf(value) {
  const forms = [{ toJSON: () => value }];
  if (Object(value) !== value) {
    forms.push(Object(value));
    if (["string", "boolean"].includes(typeof value) || Number.isFinite(value)) {
      forms.push(rawJson(JSON.stringify(value)));
    }
  } else if (isPlain(value)) {
    forms.push(withClassGetters(value), withOwnGetters(value), asInstance(value));
    forms.push({ ...value, a: undefined }, { ...value, a: { toJSON() {} } });
    forms.push({ ...value, toJSON: () => ({}) });
  }
  return fc.constantFrom(...forms);
}

/** Now and then, a list gains a disguise of its first item, or a group that is equal when written. */
function awkwardItems(items) {
  const twins = items.length > 0 ? [disguisesOf(items[0]).map((twin) => [twin])] : [];
  const more = fc.oneof(
    { weight: 4, arbitrary: fc.constant([]) },
    fc.constantFrom(...EQUAL_WHEN_WRITTEN).chain((group) => fc.shuffledSubarray(group)),
    ...twins,
  );
  return fc.tuple(fc.tuple(...items.map(awkward)), more).map((lists) => lists.flat());
}

function withAwkwardParts(value) {
  if (Array.isArray(value)) return awkwardItems(value);
  if (value instanceof Set) return awkwardItems([...value]).map((items) => new Set(items));
  if (value instanceof Map) {
    const entries = [...value].map((entry) => fc.tuple(...entry.map(awkward)));
    return fc.tuple(...entries).map((list) => new Map(list));
  }
  if (!isPlain(value)) return fc.constant(value);
  const entries = Object.entries(value).map(([key, item]) => awkward(item).map((it) => [key, it]));
  return fc.tuple(...entries).map(Object.fromEntries);
}

/**
 * An arbitrary of values like `value`, in which some parts are getters, instances, boxed values,
 * objects with `toJSON`, raw JSON, `undefined`, or values that become equal when written.
 */
export function awkward(value) {
  const parts = withAwkwardParts(value);
  return fc.oneof(
    { weight: 7, arbitrary: parts },
    { weight: 2, arbitrary: parts.chain(disguisesOf) },
    oddity,
  );
}

/** The same for any small JSON value, with the names "a", "b" and "c". */
export const awkwardValue = fc
  .letrec((tie) => ({
    json: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(null, true, 0, 1, 5, 0.1, "", "a"),
      fc.array(tie("json"), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom("a", "b", "c"), tie("json"), { noNullPrototype: true }),
    ),
  }))
  .json.chain(awkward);
