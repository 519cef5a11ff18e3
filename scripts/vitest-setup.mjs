// The protocol and command-line tests run what is in dist/.
import { bundle } from "./lib/bundle.mjs";

export async function setup() {
  await bundle();
}
