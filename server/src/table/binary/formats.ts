import type { BinaryFormat } from "../columnar";

export const BINARY_FORMATS: readonly BinaryFormat[] = [];
