// What the kernel and its host agree on. Both compile this file, so it holds only constant enums.

export const enum Size {
  /** The most input that the kernel takes at once. */
  Slice = 0x10000,
  /** The most tokens on the tape. A member's value may follow the last of them. */
  Entries = Slice / 8,
  /** The most containers that the kernel knows of at once. */
  Frames = 64,
  /** The most names that have an id at once, and the most bytes in one, with its quotes. */
  Names = 8192,
  Name = 4 * 16,
  NameBuckets = 2 * Names,
  /** The kernel has the powers of ten from minus this up to just below it. */
  Powers = 128,
  /** The longest line feed with indentation. */
  Indent = 1024,
  /** Room for a slice as UTF-16, or for laid-out JSON. */
  Output = 4 * Slice,
  /** Vectors are read and written whole, so each area has this much room after it. */
  Gap = 4 * 16,
  Pages = 16,
}

/** Where each area starts in the kernel's memory. Its own constants lie before them. */
export const enum Area {
  Results = 2048,
  /** For each byte, a vector of sixteen of it. */
  Repeats = Results + Size.Gap,
  /** For each byte, what it stands for after a backslash, or 0. */
  Escapes = Repeats + 16 * 256,
  Frames = Escapes + 256,
  Powers = Frames + 16 * Size.Frames,
  Indent = Powers + 16 * Size.Powers,
  Slice = Indent + Size.Indent + Size.Gap,
  Tape = Slice + Size.Slice + Size.Gap,
  NameBuckets = Tape + 16 * Size.Entries + Size.Gap,
  Names = NameBuckets + 2 * Size.NameBuckets,
  Output = Names + Size.Name * Size.Names + Size.Gap,
}

/** The words in which a call leaves what its return value has no room for. */
export const enum Result {
  State = Area.Results >> 2,
  Depth,
  LowestDepth,
  /** Where the last top-level value of the run began, or 0. */
  ValueStart,
  /** The entry after the last one that was written or laid out. */
  Entry,
  Values,
  Characters,
}

/**
 * The words of one entry, which stands for one token. An entry is known by the index of its first
 * word in the memory, and a place in the slice by its address.
 */
export const enum Entry {
  /** The kind, the flags and the length: see {@link Head}. */
  Head,
  Start,
  /** For a name, its id or 0. For a bracket, its partner's entry or 0. */
  Link,
  /** For an array that has a link, the number of elements. */
  Count,
  /** For a number, a double in place of the last two words; NaN if the host must convert it. */
  Value = Link,
  Words = 4,
}

/** The bits of an entry's first word. The kinds are those of `Kind`, and the flags of `Content`. */
export const enum Head {
  Null = 2,
  Bool = 4,
  Number = 8,
  String = 16,
  Name = 32,
  ObjectOpen = 64,
  ObjectClose = 128,
  ArrayOpen = 256,
  ArrayClose = 512,
  Openers = ObjectOpen | ArrayOpen,
  Closers = ObjectClose | ArrayClose,
  Kind = 0x3ff,

  ContentShift = 10,
  Escape = 1 << ContentShift,
  NonAscii = 2 << ContentShift,
  Content = Escape | NonAscii,
  /** A number with no fraction and no exponent. */
  Integer = 1 << 12,
  LengthShift = 13,
}

/** The words of one frame, which stands for one open container or for the top level. */
export const enum Frame {
  /** The grammar's state after each value in it. */
  AfterValue,
  /** In an array, the number of elements begun in this run; in an object, the last name, or 0. */
  Key,
  /** The address of the entry of its opening bracket, or 0 if that is not on the tape. */
  Opener,
  Words = 4,
}
