import { isBytes, withDefaults, wrongArgument } from "../arguments.js";

/** What is written for NaN and the infinities, which JSON lacks. */
export type NonFinite = "error" | "null" | "string";

/** How output is laid out and escaped. */
export interface EncoderOptions {
  /**
   * Spaces and tabs, or a count of spaces. As in `JSON.stringify`, no more than ten are used.
   * Default: compact output.
   */
  indent?: string | number | undefined;
  /** The output starts with a copy of these bytes. */
  prefix?: Uint8Array | undefined;
  /** Allows any number of top-level values, and follows each with LF. Default false. */
  multipleValues?: boolean | undefined;
  /** Also escapes `<`, `>`, `&`, U+2028 and U+2029, in copied tokens too. Default false. */
  escapeHtml?: boolean | undefined;
  /** Writes a lone surrogate as an escape, rather than throw `RangeError`. Default false. */
  allowLoneSurrogates?: boolean | undefined;
  /**
   * Whether NaN and the infinities are a `RangeError`, `null`, or strings such as `"NaN"`. By default,
   * `writeFloat` and ProtoJSON's float fields write the strings, and every other writer throws.
   */
  nonFinite?: NonFinite | undefined;
  /** The most containers open at once. Default 1000. */
  maxDepth?: number | undefined;
}

/** Validated options, with every default filled in. */
export interface EncoderSettings {
  readonly escapeHtml: boolean;
  readonly allowLoneSurrogates: boolean;
  readonly indent: string | undefined;
  readonly prefix: Uint8Array | undefined;
  readonly multipleValues: boolean;
  readonly nonFinite: NonFinite | undefined;
  readonly maxDepth: number;
}

export const ENCODER_DEFAULTS: EncoderSettings = {
  indent: undefined,
  prefix: undefined,
  multipleValues: false,
  escapeHtml: false,
  allowLoneSurrogates: false,
  nonFinite: undefined,
  maxDepth: 1000,
};

export function toEncoderSettings(options: EncoderOptions | undefined): EncoderSettings {
  const settings = withDefaults(ENCODER_DEFAULTS, options);
  const { indent, prefix, nonFinite } = settings;
  if (nonFinite !== undefined && !["error", "null", "string"].includes(nonFinite)) {
    const type = typeof nonFinite === "string" ? RangeError : TypeError;
    throw wrongArgument("nonFinite", '"error", "null" or "string"', nonFinite, type);
  }
  if (indent === undefined && prefix === undefined) return settings;
  if (prefix !== undefined && !isBytes(prefix))
    throw wrongArgument("prefix", "a Uint8Array", prefix);
  return { ...settings, indent: toIndent(indent), prefix: prefix && new Uint8Array(prefix) };
}

function toIndent(indent: unknown = ""): string {
  if (typeof indent === "string" && /^[ \t]*$/.test(indent)) return indent.slice(0, 10);
  if (Number.isInteger(indent) && (indent as number) >= 0) {
    return " ".repeat(Math.min(indent as number, 10));
  }
  const type = typeof indent === "string" || typeof indent === "number" ? RangeError : TypeError;
  throw wrongArgument("indent", "spaces and tabs, or a count of spaces", indent, type);
}
