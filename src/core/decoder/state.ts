/** What the grammar has last seen. Each state is one bit, so one mask says where a token may come. */
export const enum State {
  /** No top-level value yet, or a comma after one of several. */
  Start = 1 << 0,
  /** A top-level value, which must be the only one. */
  AfterOnlyValue = 1 << 1,
  /** A top-level value, which others may follow. */
  BetweenValues = 1 << 2,
  /** The only top-level value and a comma. */
  Finished = 1 << 3,
  ArrayStart = 1 << 4,
  AfterElement = 1 << 5,
  ArrayComma = 1 << 6,
  ObjectStart = 1 << 7,
  AfterName = 1 << 8,
  Colon = 1 << 9,
  AfterMember = 1 << 10,
  ObjectComma = 1 << 11,

  TopLevel = Start | AfterOnlyValue | BetweenValues | Finished,
  ElementDue = ArrayStart | ArrayComma,
  ValueDue = Start | BetweenValues | ElementDue | Colon,
  NameDue = ObjectStart | ObjectComma,
  BetweenElements = ElementDue | AfterElement,
  BetweenMembers = NameDue | AfterMember,
}
