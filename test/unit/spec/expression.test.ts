import jsep from "jsep";
import { expect, test } from "vitest";
import { parseRowExpression, parseSummaryExpression } from "../../../server/src/spec/expression/parse";
import { childrenOf } from "../../../server/src/spec/expression/syntax";

/** In prefix form: `(+ 1 2)`. */
function prefix(node) {
  if (node.kind === "text") return JSON.stringify(node.value);
  if (node.kind === "number" || node.kind === "name") return String(node.value ?? node.name);
  const parts = [node.operator ?? node.name, ...childrenOf(node).map(prefix), node.probability];
  return `(${parts.filter((part) => part !== undefined).join(" ")})`;
}
const shown = (parsed) => (parsed.ok ? prefix(parsed.value) : `error: ${parsed.message}`);
const row = (text) => shown(parseRowExpression(text));
const summary = (text) => shown(parseSummaryExpression(text, ["n", "rho"]));

// The trees are those of R's parser.
test.each([
  ["-2^2", "(- (^ 2 2))"],
  ["2^-1", "(^ 2 (- 1))"],
  ["2^-1*3", "(* (^ 2 (- 1)) 3)"],
  ["2^-3^2", "(^ 2 (- (^ 3 2)))"],
  ["2^3^2", "(^ 2 (^ 3 2))"],
  ["2**3", "(^ 2 3)"],
  ["(-2)^2", "(^ (- 2) 2)"],
  ["-a*b", "(* (- a) b)"],
  ["a-b-c", "(- (- a b) c)"],
  ["a/b*c^d+e", "(+ (* (/ a b) (^ c d)) e)"],
  ["a - -b", "(- a (- b))"],
  ["!a == b & c", "(& (! (== a b)) c)"],
  ["a * !b + c", "(* a (! (+ b c)))"],
  ["a | b & c", "(| a (& b c))"],
  ["a & b | c & d", "(| (& a b) (& c d))"],
  ["a + 1 <= b * 2", "(<= (+ a 1) (* b 2))"],
  ["(a < b) != c", "(!= (< a b) c)"],
])("%s binds as in R", (text, tree) => expect(row(text)).toBe(tree));

test.each([
  ["a || b && c", "(| a (& b c))"],
  ["conf.low + .x + β̂ + 样本", "(+ (+ (+ conf.low .x) β̂) 样本)"],
  ["`Std. Error` * `TRUE`", "(* Std. Error TRUE)"],
  ["sqrt(var_{method}) / {estimand}_n", "(/ (sqrt var_{method}) {estimand}_n)"],
  ["TRUE - FALSE", "(- 1 0)"],
  ["1e-3 + .5 + +2.", "(+ (+ 0.001 0.5) 2)"],
  ["true + null + this + pi + mean", "(+ (+ (+ (+ true null) this) pi) mean)"],
  ["m == 'a b' | \"c\" != m", '(| (== m "a b") (!= "c" m))'],
])("reads %s", (text, tree) => expect(row(text)).toBe(tree));

test.each([
  ["process.exit(0)", 'Unknown function "process.exit"'],
  ["sqr(x)", 'Did you mean "sqrt"'],
  ["log(x, 2)", "one argument"],
  ["abs()", "one argument"],
  ["mean(x)", "many rows"],
  ["a = 1", "=="],
  ["a === 1", "=="],
  ["a < b < c", "chained"],
  ["a[1]", 'at "[1]"'],
  ["d$x", 'at "$x"'],
  ["(a).b", 'at ".b"'],
  ["a ? b : c", "Expected an operator"],
  ["a; b", "Expected an operator"],
  ["a %% 2", "Expected an operator"],
  ["a +", "ends"],
  ["(a", '")"'],
  ["`a", "backtick"],
  ["m == 'a", "Unclosed quote"],
  ["2x", "backticks"],
  ["1e999", "too large"],
  ["b_{methd}", "Did you mean {method}"],
  ['"a" + 1', "Quoted text"],
  ['m < "a"', "Quoted text"],
  ['m + 1 == "a"', "Quoted text"],
])("refuses %s", (text, words) => expect(row(text)).toContain(words));

test.each([
  ["n * var(anything) / pi", "(/ (* n (var anything)) pi)"],
  ["quantile(x, 1 - 0.5 / 2)", "(quantile x 0.75)"],
  ["cor(a, b) - mean(m == 'x')", '(- (cor a b) (mean (== m "x")))'],
])("reads the summary %s", (text, tree) => expect(summary(text)).toBe(tree));

test.each([
  ["mean(x - mean(x))", "nested"],
  ["mean(estimate) - truth", "mean(truth)"],
  ["roh * sd(x)", 'Did you mean "rho"'],
  ["n * 2", "must summarise"],
  ["quantile(x, 97.5)", "from 0 to 1"],
  ["quantile(x, -0.1)", "from 0 to 1"],
  ["quantile(x, n)", "from 0 to 1"],
  ["cor(x)", "two arguments"],
  ["mean(x, na.rm = TRUE)", "no names"],
])("refuses the summary %s", (text, words) => expect(summary(text)).toContain(words));

test("leaves jsep as it is for others", () => {
  expect(jsep("a ^ b + c")).toMatchObject({ operator: "^", right: { operator: "+" } });
});
