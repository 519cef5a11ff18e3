// The protocol and command-line tests run what is in dist/.
export async function setup() {
  await import("./build.mjs");
}
