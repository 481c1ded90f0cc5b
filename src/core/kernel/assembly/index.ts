// The kernel is AssemblyScript, which `build-kernel.js` compiles to WebAssembly. Its host is `tape`.

export { countLines } from "./count-lines";
export { layOut } from "./lay-out";
export { forgetNames } from "./names";
export { scan } from "./scan";
export { decodeText } from "./text";
