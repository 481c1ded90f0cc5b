import type { FieldPlan } from "./field.js";

/**
 * Finds fields by either spelling. Members tend to come in the same order each time, so the field
 * that last followed the previous one is tried first.
 */
export class FieldFinder {
  private readonly byName = new Map<string, FieldPlan>();
  /** By the index of a field plus one, the field that last followed it, and how it was spelt. */
  private readonly guesses: { name: string; field: FieldPlan | undefined }[];

  constructor(fields: FieldPlan[]) {
    // Where one field's JSON name is another's name in the schema, the JSON name wins.
    for (const field of fields) this.byName.set(field.protoName.text, field);
    for (const field of fields) this.byName.set(field.jsonName.text, field);
    this.guesses = Array.from({ length: fields.length + 1 }, () => ({
      name: "",
      field: undefined,
    }));
  }

  /** The field that a name is read as. */
  named(name: string): FieldPlan | undefined {
    return this.byName.get(name);
  }

  /** @param previous The index of the field found before in this object, or -1. */
  find(name: string, previous: number): FieldPlan | undefined {
    const guess = this.guesses[previous + 1];
    if (guess.name === name && guess.field !== undefined) return guess.field;
    const field = this.byName.get(name);
    if (field !== undefined) {
      guess.name = name;
      guess.field = field;
    }
    return field;
  }
}
