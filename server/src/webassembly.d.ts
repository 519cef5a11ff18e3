/** A program of `server/assembly`, as the build compiles it. */
declare module "*.wasm.mjs" {
  const bytes: Uint8Array;
  export default bytes;
}

/** TypeScript has these types only in its library for browsers. */
declare namespace WebAssembly {
  const Module: new (bytes: Uint8Array) => object;
  const Instance: new (module: object, imports?: object) => { exports: unknown };

  class Memory {
    constructor(pages: { initial: number; maximum?: number });
    readonly buffer: ArrayBuffer;
    grow(pages: number): number;
  }
}
