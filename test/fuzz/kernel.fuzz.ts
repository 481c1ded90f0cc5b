import { PROPERTIES } from "../core/kernel/differential.js";
import { fuzz } from "./budget.js";

for (const [name, arbitraries, check] of PROPERTIES) {
  fuzz(`the kernel against the scanner: ${name}`, arbitraries, check);
}
