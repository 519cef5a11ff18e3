import type { BinaryFormat } from "../columnar";
import { PARQUET } from "./parquet/format";
import { STATA } from "./stata/format";

export const BINARY_FORMATS: readonly BinaryFormat[] = [STATA, PARQUET];
