// Shows whether the kernel runs, by wrapping its exports. It must be imported before the package,
// which may load the kernel on import.
export const kernel = { runs: 0 };

if (typeof WebAssembly === "object") {
  const { Instance } = WebAssembly;
  WebAssembly.Instance = class extends Instance {
    get exports() {
      const { scan } = super.exports;
      if (scan === undefined) return super.exports;
      const watchedScan = (...args) => {
        kernel.runs++;
        return scan(...args);
      };
      return { ...super.exports, scan: watchedScan };
    }
  };
}
