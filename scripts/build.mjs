import { bundle, keepBytecode } from "./lib/bundle.mjs";

await bundle();
keepBytecode();
