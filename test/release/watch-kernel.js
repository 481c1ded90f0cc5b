// Counts the calls of the two WebAssembly modules, by wrapping their exports. It must be imported
// before the package, which may load them on import.
export const calls = { scan: 0, fromAscii: 0, fromUtf16: 0 };

if (typeof WebAssembly === "object") {
  const { Instance } = WebAssembly;
  WebAssembly.Instance = class extends Instance {
    get exports() {
      const watched = { ...super.exports };
      for (const name of Object.keys(calls).filter((it) => it in watched)) {
        const original = watched[name];
        watched[name] = (...args) => {
          calls[name]++;
          return original(...args);
        };
      }
      return watched;
    }
  };
}

/** A module that imports a builtin with the wrong type is invalid only on a host that has the builtins. */
export function hasStringBuiltins() {
  const sized = (bytes) => [bytes.length, ...bytes];
  const name = (text) => sized(Array.from(text, (it) => it.charCodeAt(0)));
  const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const types = [1, ...sized([1, 0x60, 0, 0])];
  const imports = [2, ...sized([1, ...name("wasm:js-string"), ...name("length"), 0, 0])];
  const binary = Uint8Array.from([...header, ...types, ...imports]);
  return WebAssembly.validate(binary) && !WebAssembly.validate(binary, { builtins: ["js-string"] });
}
