// Compiles an expression's tree into a function, over whole columns or over single numbers.
import { memoized } from "../../task/memoized";
import { add, mapOne, mapTwo, multiply, subtract } from "../../stats/arithmetic";
import { zQuantile } from "../../stats/distributions";
import { normalCdf } from "../../stats/on-demand";
import { Series, type Operation, type SeriesCache } from "../../stats/series";
import type { Source } from "../study";
import {
  childrenOf,
  NAMED_CONSTANTS,
  namesIn,
  type BinaryOperator,
  type Expression,
  type FunctionName,
  type UnaryOperator,
} from "./syntax";

type BinaryFunction = (a: number, b: number) => number;

/** Makes a comparison that gives 1 or 0. As in R, it gives a missing value when either operand is missing. */
const comparison =
  (holds: (a: number, b: number) => boolean): BinaryFunction =>
  (a, b) =>
    Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds(a, b));
const trueUnlessMissing = comparison(() => true);
const falseUnlessMissing = comparison(() => false);

type BinaryName = BinaryOperator | "pmin" | "pmax";
type UnaryName = UnaryOperator | Exclude<FunctionName, BinaryName | "ifelse">;

const BINARY: Record<BinaryName, BinaryFunction> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
  "<": comparison((a, b) => a < b),
  "<=": comparison((a, b) => a <= b),
  ">": comparison((a, b) => a > b),
  ">=": comparison((a, b) => a >= b),
  "==": comparison((a, b) => a === b),
  "!=": comparison((a, b) => a !== b),
  // FALSE & NA is FALSE, and TRUE | NA is TRUE.
  "&": (a, b) => (a === 0 || b === 0 ? 0 : trueUnlessMissing(a, b)),
  "|": (a, b) => (a || b ? 1 : falseUnlessMissing(a, b)),
  pmin: Math.min,
  pmax: Math.max,
};

const UNARY: Record<UnaryName, (x: number) => number> = {
  "-": (x) => -x,
  "!": (x) => BINARY["=="](x, 0),
  abs: Math.abs,
  sqrt: Math.sqrt,
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  logit: (x) => Math.log(x / (1 - x)),
  expit: (x) => 1 / (1 + Math.exp(-x)),
  sign: Math.sign,
  qnorm: zQuantile,
  pnorm: normalCdf,
  "is.na": (x) => Number(Number.isNaN(x)),
};

/** As in R, a missing test gives a missing value, and the branch that is not taken does not matter. */
const ifElse = (test: number, yes: number, no: number): number => (Number.isNaN(test) ? NaN : test ? yes : no);

const IF_ELSE: Operation = {
  name: "ifelse",
  kernel(out, [test, yes, no]) {
    for (let i = 0; i < out.length; i++) out[i] = ifElse(test[i], yes[i], no[i]);
  },
};

const FAST_BINARY: Partial<Record<BinaryName, (a: Series, b: Series) => Series>> = {
  "+": add,
  "-": subtract,
  "*": multiply,
};

/** What the operators mean for one kind of value. */
interface Operations<Input, Value> {
  constant(value: number, input: Input): Value;
  unary(name: UnaryName): (x: Value) => Value;
  binary(name: BinaryName): (a: Value, b: Value) => Value;
  ifElse(test: Value, yes: Value, no: Value): Value;
}

/**
 * The caller's compiler for names and aggregates. It may compile any other node too, and gives undefined for the rest.
 */
export type LeafCompiler<Input, Value> = (node: Expression) => ((input: Input) => Value) | undefined;

function compile<Input, Value>(
  node: Expression,
  compileLeaf: LeafCompiler<Input, Value>,
  operations: Operations<Input, Value>,
): (input: Input) => Value {
  const leaf = compileLeaf(node);
  if (leaf) return leaf;
  if (node.kind !== "unary" && node.kind !== "binary" && node.kind !== "call") {
    const value = node.kind === "number" ? node.value : node.kind === "name" ? NAMED_CONSTANTS.get(node.name) : NaN;
    return (input) => operations.constant(value ?? NaN, input);
  }
  const operands = childrenOf(node).map((child) => compile(child, compileLeaf, operations));
  const [first, second, third] = operands;
  const chain = (name: BinaryName): ((input: Input) => Value) => {
    const apply = operations.binary(name);
    return operands.reduce((left, right) => (input) => apply(left(input), right(input)));
  };
  if (node.kind === "binary") return chain(node.operator);
  const name = node.kind === "unary" ? node.operator : node.name;
  if (name === "pmin" || name === "pmax") return chain(name);
  if (name === "ifelse") return (input) => operations.ifElse(first(input), second(input), third(input));
  const apply = operations.unary(name);
  return (input) => apply(first(input));
}

/** Compiles an expression that has one value for each row. */
export function compileRows<Input extends { seriesCache: SeriesCache }>(
  expression: Expression,
  compileLeaf: LeafCompiler<Input, Series>,
): (input: Input) => Series {
  return compile(expression, compileLeaf, {
    constant: (value, { seriesCache }) => seriesCache.constant(value),
    unary: (name) => (x) => mapOne(name, x, UNARY[name]),
    binary: (operator) => FAST_BINARY[operator] ?? ((a, b) => mapTwo(operator, a, b, BINARY[operator])),
    ifElse: (test, yes, no) => Series.derive(IF_ELSE, [test, yes, no]),
  });
}

/** Compiles an expression that has a single value. */
export function compileNumber<Input>(
  expression: Expression,
  compileLeaf: LeafCompiler<Input, number>,
): (input: Input) => number {
  return compile(expression, compileLeaf, {
    constant: (value) => value,
    unary: (name) => UNARY[name],
    binary: (operator) => BINARY[operator],
    ifElse,
  });
}

/** Evaluates a source that names no column, such as `log(2)`. Any other source gives undefined. Every cell asks. */
export const constantOf = memoized(({ expression, text }: Source): number | undefined => {
  const isConstant = expression && namesIn(expression).length === 0 && /\d/.test(text);
  return isConstant ? compileNumber(expression, () => undefined)(null) : undefined;
});
