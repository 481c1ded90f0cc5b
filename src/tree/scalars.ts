import { wrongArgument } from "../core/arguments.js";
import { RawNumber } from "../value/raw-number.js";
import { BaseNode } from "./base-node.js";
import { exactNumber } from "./to-value.js";

/** A node whose value is a primitive of one type. */
export abstract class PrimitiveNode<T, Parent> extends BaseNode<Parent> {
  /** @internal */
  constructor(private current: T) {
    super();
  }

  /** The value. */
  get value(): T {
    return this.current;
  }

  /** Changes the value. To change the type, replace the node in its parent. */
  set(value: T): this {
    if (typeof value !== typeof this.current || (typeof value === "object" && value !== null)) {
      throw wrongArgument(
        "value",
        this.current === null ? "null" : `a ${typeof this.current}`,
        value,
      );
    }
    this.current = value;
    return this;
  }
}

/** A node whose value is a number, kept as it is spelt. */
export abstract class SpeltNode<Parent> extends BaseNode<Parent> {
  /** @internal */
  constructor(private spelling: string) {
    super();
  }

  /** The spelling. */
  get text(): string {
    return this.spelling;
  }

  /**
   * A `bigint` for an integer literal outside the safe range, otherwise a `number`.
   * @throws {RangeError} on overflow.
   */
  get value(): number | bigint {
    return exactNumber(this.spelling);
  }

  /** Changes the value. A `RawNumber` chooses the spelling too. */
  set(value: number | bigint | RawNumber): this {
    if (typeof value !== "bigint" && !(value instanceof RawNumber) && !Number.isFinite(value)) {
      const type = typeof value === "number" ? RangeError : TypeError;
      throw wrongArgument("value", "a finite number, a bigint or a RawNumber", value, type);
    }
    this.spelling = Object.is(value, -0) ? "-0" : String(value);
    return this;
  }
}
