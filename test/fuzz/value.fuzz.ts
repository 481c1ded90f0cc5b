import { PROPERTIES } from "../value/shortcut-properties.js";
import { fuzz } from "./budget.js";

for (const [name, arbitraries, check] of PROPERTIES) fuzz(name, arbitraries, check);
