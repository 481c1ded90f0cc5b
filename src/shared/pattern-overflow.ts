/**
 * Says that the engine could not decide whether a string matches a regular expression. That is a limit,
 * and not a verdict on the value, so it ends a read or a write with no other alternative tried.
 */
export class PatternOverflow extends RangeError {}
