// The kernel is AssemblyScript, which `build/compile-kernel.js` compiles to WebAssembly. Its host is `tape`.

export { countLines } from "./count-lines";
export { layOut } from "./lay-out";
export { forgetNames } from "./names";
export { fillPowers } from "./powers";
export { scan } from "./scan";
export { decodeText } from "./text";
