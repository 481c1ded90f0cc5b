/** An instant, and the offset from UTC that it was written with. */
export interface Timestamp {
  /** Whole seconds since 1970-01-01T00:00:00Z, rounded down. */
  seconds: number;
  /** 0 to 999,999,999 nanoseconds after `seconds`. */
  nanos: number;
  /** Minutes ahead of UTC. */
  offsetMinutes: number;
}

// RFC 3339 section 5.6, less what the result cannot hold: leap seconds, and parts of a nanosecond.
const DATE_TIME =
  /^(\d{4})-(\d\d)-(\d\d)T([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(?:\.(\d{1,9})0*)?(?:Z|([+-])([01]\d|2[0-3]):([0-5]\d))$/i;

export function parseTimestamp(text: string): Timestamp | undefined {
  const match = DATE_TIME.exec(text);
  if (match === null) return undefined;
  const [, year, month, day, hour, minute, second, fraction = "", sign, hours, minutes] = match;
  const date = new Date(0);
  date.setUTCFullYear(+year, +month - 1, +day);
  // A day that the month lacks rolls over into another month.
  if (date.getUTCMonth() !== +month - 1) return undefined;
  const offset = sign ? +hours * 60 + +minutes : 0;
  const offsetMinutes = sign === "-" ? 0 - offset : offset;
  const seconds = +date / 1000 + +hour * 3600 + (+minute - offsetMinutes) * 60 + +second;
  return { seconds, nanos: +fraction.padEnd(9, "0"), offsetMinutes };
}
