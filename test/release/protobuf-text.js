// protobuf-es itself needs TextEncoder and TextDecoder, or this, before its schemas are imported.
import { configureTextEncoding } from "@bufbuild/protobuf/wire";

configureTextEncoding({
  encodeUtf8: (text) =>
    Uint8Array.from(unescape(encodeURIComponent(text)), (it) => it.charCodeAt(0)),
  decodeUtf8: (bytes) => decodeURIComponent(escape(String.fromCharCode(...bytes))),
  checkUtf8: (text) => !/\p{Cs}/u.test(text),
});
