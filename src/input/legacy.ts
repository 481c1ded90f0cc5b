// Legacy encodings are the host's to decode, but Node's tables differ from the Encoding Standard's.

const C1_CONTROLS = /[\x80-\x9f]/g;

/** What some hosts give for bytes that are an error by the standard. */
const UNDEFINED: Readonly<Record<string, RegExp | undefined>> = {
  "windows-874": /[\uf8c1-\uf8c8]/g,
  "windows-1253": /\xaa/g,
  big5: /[\x80\uf8f8]/g,
  "euc-jp": C1_CONTROLS,
  "euc-kr": C1_CONTROLS,
};

/** IBM's tables exchange these three among themselves. */
const CONTROLS = "\x1a\x1c\x7f";

/** Decodes chunk by chunk. Bytes that the encoding does not define become U+FFFD. */
export function legacyDecoder(encoding: string): (chunk: Uint8Array, last: boolean) => string {
  // The standard reads GBK as its superset.
  const decoder = new TextDecoder(encoding === "gbk" ? "gb18030" : encoding);
  const controls = decoder.decode(Uint8Array.of(0x1a, 0x1c, 0x7f));
  const [wrong, right] = encoding === "koi8-u" ? ["╝╬", "ўЎ"] : [controls, CONTROLS];
  const misread = wrong === right ? undefined : new RegExp(`[${wrong}]`, "g");
  const refused = UNDEFINED[encoding];
  return (chunk, last) => {
    let text = decoder.decode(chunk, { stream: !last });
    if (misread) text = text.replace(misread, (character) => right[wrong.indexOf(character)]);
    return refused ? text.replace(refused, "\ufffd") : text;
  };
}
