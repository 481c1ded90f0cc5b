import { withDefaults, wrongArgument } from "../arguments.js";
import { Content } from "../bytes/scan-string.js";
import { canonicalEncoding } from "../input/encoding.js";
import type { Window } from "../input/window.js";

/** How input is decoded. The defaults accept RFC 8259 and nothing more. */
export interface DecoderOptions {
  /** Shown in errors. */
  filename?: string | undefined;
  /**
   * `"auto"` (default) reads UTF-8, and UTF-16 or UTF-32 found by a byte-order mark or zero bytes.
   * `"utf-8"` is strictly that, with no byte-order mark. Any `TextDecoder` label names another encoding.
   */
  encoding?: string | undefined;
  /** Reads a sequence of top-level values, such as JSON Lines. Default false. */
  multipleValues?: boolean | undefined;
  /** Treats line and block comments as white space. Default false. */
  allowComments?: boolean | undefined;
  /** Accepts `[1,]` and `{"a":1,}`. Default false. */
  allowTrailingCommas?: boolean | undefined;
  /** Accepts one comma after a top-level value. Default false. */
  allowTrailingTopLevelComma?: boolean | undefined;
  /** If false, a top-level value must be an object or an array. Default true. */
  allowStandaloneValues?: boolean | undefined;
  /** If false, the elements of one array must share one kind. Default true. */
  allowHeterogeneousArrays?: boolean | undefined;
  /** If false, the names of one object must differ after unescaping. Default true. */
  allowDuplicateNames?: boolean | undefined;
  /** Reads ill-formed bytes in strings as U+FFFD. Default false. */
  allowInvalidUtf8?: boolean | undefined;
  /** Reads `"\ud800"` as that code unit, as `JSON.parse` does. Default false. */
  allowLoneSurrogates?: boolean | undefined;
  /** Reads `NaN`, `Infinity` and `-Infinity` as numbers, as Python writes them. Default false. */
  allowNonFinite?: boolean | undefined;
  /** Accepts raw U+0000 to U+001F, such as line feeds, in strings and names. Default false. */
  allowControlCharacters?: boolean | undefined;
  /** The most containers open at once. Default 1000. */
  maxDepth?: number | undefined;
  /** The longest token, and the longest value held from chunked input. Default 256 MiB. */
  maxTokenBytes?: number | undefined;
  /** If false, WebAssembly is never used. That changes nothing but the speed. Default true. */
  wasm?: boolean | undefined;
}

/** Validated options, with every default filled in. */
export type Settings = {
  readonly [Name in Exclude<keyof DecoderOptions, "filename">]-?: NonNullable<DecoderOptions[Name]>;
} & {
  readonly filename: string | undefined;
  // No option sets these two. They are for the command.
  /** The longest string that may be skipped, in place of `maxTokenBytes`. */
  readonly maxSkippedBytes?: number;
  /** Promises that no token or extracted value is used once the decoder has read on. */
  readonly keepsNoTokens?: boolean;
};

export const DECODER_DEFAULTS: Settings = {
  filename: undefined,
  encoding: "auto",
  multipleValues: false,
  allowComments: false,
  allowTrailingCommas: false,
  allowTrailingTopLevelComma: false,
  allowStandaloneValues: true,
  allowHeterogeneousArrays: true,
  allowDuplicateNames: true,
  allowInvalidUtf8: false,
  allowLoneSurrogates: false,
  allowNonFinite: false,
  allowControlCharacters: false,
  maxDepth: 1000,
  maxTokenBytes: 0x1000_0000,
  wasm: true,
};

/** The flaws that a string in this window may have. */
export function allowedFlaws(
  settings: Pick<Settings, "allowInvalidUtf8" | "allowLoneSurrogates" | "allowControlCharacters">,
  { wtf8 }: Window,
): Content {
  return (
    (settings.allowInvalidUtf8 ? Content.InvalidUtf8 : 0) |
    (settings.allowLoneSurrogates ? Content.LoneSurrogate : 0) |
    (settings.allowControlCharacters ? Content.Control : 0) |
    (wtf8 ? Content.RawSurrogate : 0)
  );
}

export function toSettings(options: DecoderOptions | undefined): Settings {
  const settings = withDefaults(DECODER_DEFAULTS, options);
  const { filename, encoding } = settings;
  if (filename !== undefined && typeof filename !== "string") {
    throw wrongArgument("filename", "a string", filename);
  }
  return encoding === "auto" ? settings : { ...settings, encoding: canonicalEncoding(encoding) };
}
