import type { FieldPlan } from "./field.js";

/** A field, and which of a message's own properties holds it. */
export interface HeldField {
  readonly field: FieldPlan;
  readonly slot: number;
}

/** One list of property names, as a node in a tree of all those seen. */
interface Shape {
  readonly name: string;
  readonly sibling: Shape | undefined;
  child: Shape | undefined;
  fields: HeldField[] | undefined;
}

/** The tree starts afresh past this size, which messages of one type seldom reach. */
const MAX_SHAPES = 2000;

/**
 * Finds the fields that a message has a property for. Those it lacks are unset, whatever default
 * its prototype holds. Messages of one type come in few shapes, so the answer is kept for each.
 */
export class Shapes {
  private readonly root: Shape = {
    name: "",
    sibling: undefined,
    child: undefined,
    fields: undefined,
  };
  private size = 0;

  constructor(private readonly all: FieldPlan[]) {}

  fieldsOf(names: string[]): HeldField[] {
    if (this.size > MAX_SHAPES) {
      this.root.child = undefined;
      this.size = 0;
    }
    let shape = this.root;
    for (let index = 0; index < names.length; index++) {
      const name = names[index];
      let next = shape.child;
      while (next !== undefined && next.name !== name) next = next.sibling;
      if (next === undefined) {
        next = { name, sibling: shape.child, child: undefined, fields: undefined };
        shape.child = next;
        this.size++;
      }
      shape = next;
    }
    shape.fields ??= this.locate(names);
    return shape.fields;
  }

  private locate(names: string[]): HeldField[] {
    const slots = new Map(names.map((name, slot) => [name, slot]));
    const held = this.all.map((field) => ({
      field,
      slot: slots.get(field.oneof ?? field.localName) ?? -1,
    }));
    return held.filter(({ slot }) => slot >= 0);
  }
}
