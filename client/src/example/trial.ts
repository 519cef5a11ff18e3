// The example study: three ways to analyse a randomised trial whose outcome was also measured at baseline.
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { mersenne } from "pure-rand/generator/mersenne";

const PER_ARM = 50;
const EFFECT = 0.4;
const CORRELATIONS = [0.3, 0.7];
const SEED = 1;

export const RESULTS_FILE = "results.csv";
export const HEADER = "replicate,correlation,method,estimate,se,df\n";
export const SPEC = `# A simulated trial with ${PER_ARM} patients in each arm, analysed in three ways.
# Simlens adds to its results for about a minute after it is opened.
title: Adjusting for baseline in a trial

results: ${RESULTS_FILE}
columns:
  replicate: replicate
  scenario: correlation
  method: method
  estimate: estimate
  se: se
  df: df
truth: ${EFFECT}

# A target is the largest Monte Carlo error that you accept. A measure
# is underlined until it has enough replicates. Try changing a target.
measures:
  bias: { target: 0.008 }
  empirical_se: { target: 0.005 }
  coverage: { target: 0.5% }
  power: { target: 1.2% }
`;

interface Patient {
  baseline: number;
  outcome: number;
}

type Variable = (patient: Patient) => number;
type Arms = [control: Patient[], treated: Patient[]];

const baseline: Variable = (patient) => patient.baseline;
const outcome: Variable = (patient) => patient.outcome;
const sum = (arm: Patient[], x: Variable): number => arm.reduce((total, patient) => total + x(patient), 0);
const difference = ([control, treated]: Arms, x: Variable): number => (sum(treated, x) - sum(control, x)) / PER_ARM;

/** The sum of products about each arm's own means. */
function within(arms: Arms, x: Variable, y = x): number {
  const [control, treated] = arms.map(
    (arm) => sum(arm, (own) => x(own) * y(own)) - (sum(arm, x) * sum(arm, y)) / PER_ARM,
  );
  return control + treated;
}

/** The estimate, se and df of the effect on outcome − slope × baseline. Without a slope it is fitted, as in ANCOVA. */
function analyse(arms: Arms, given?: number): string {
  const slope = given ?? within(arms, baseline, outcome) / within(arms, baseline);
  const adjusted: Variable = (patient) => patient.outcome - slope * patient.baseline;
  const df = 2 * PER_ARM - (given === undefined ? 3 : 2);
  const imbalance = given === undefined ? difference(arms, baseline) ** 2 / within(arms, baseline) : 0;
  const se = Math.sqrt((within(arms, adjusted) / df) * (2 / PER_ARM + imbalance));
  return `${difference(arms, adjusted).toFixed(6)},${se.toFixed(6)},${df}`;
}

/** Each replicate's rows in turn, for ever. */
export function* replicates(): Generator<string, never> {
  const generator = mersenne(SEED);
  const uniform = (): number => 1 - uniformFloat64(generator);
  const normal = (): number => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const arm = (effect: number, correlation: number): Patient[] =>
    Array.from({ length: PER_ARM }, normal).map((first) => ({
      baseline: first,
      outcome: effect + correlation * first + Math.sqrt(1 - correlation ** 2) * normal(),
    }));
  for (let replicate = 1; ; replicate++) {
    yield CORRELATIONS.flatMap((correlation) => {
      const arms: Arms = [arm(0, correlation), arm(EFFECT, correlation)];
      const fits = { Unadjusted: analyse(arms, 0), Change: analyse(arms, 1), ANCOVA: analyse(arms) };
      return Object.entries(fits).map(([method, fit]) => `${replicate},${correlation},${method},${fit}\n`);
    }).join("");
  }
}
