import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../lib/root.mjs";
import { samplers } from "../validation/draws";
import { check, dataTable, ratio, sideBySide } from "./commands";
import { benchStudy, SPEC_WITHOUT_MEASURES } from "./study";
import { atMost, PROGRAM, type Figure } from "./timing";

/** A thousand replicates of three methods, with the default measures. */
function smallStudy(): string {
  const folder = join(ROOT, ".cache/bench/small");
  const { normal } = samplers(3);
  const rows = Array.from(
    { length: 3000 },
    (_, row) => `${Math.ceil((row + 1) / 3)},"${"ABC"[row % 3]}",${normal()},${Math.exp(normal() / 9)}\n`,
  );
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "r.csv"), `rep,method,b,se\n${rows.join("")}`);
  writeFileSync(
    join(folder, "a.study.yaml"),
    "results: r.csv\ncolumns: { replicate: rep, method: method, estimate: b, se: se }\ntruth: 0\n",
  );
  return join(folder, "a.study.yaml");
}

/** The same measures of the same million rows, in each cell and averaged over the five levels of `rho`. */
export function* across(): Generator<Figure> {
  const { folder } = benchStudy(1e6);
  const [averaged, plain] = [", across: rho", ""].map((setting, i) => {
    const measures = ["bias", "empirical_se", "coverage"].map((name) => `  ${name}: { target: 0.002${setting} }\n`);
    // The name is not a spec's, or the server of the live benchmark would follow this study too.
    const spec = join(folder, `across-${i}.yaml`);
    writeFileSync(spec, `${SPEC_WITHOUT_MEASURES}measures:\n${measures.join("")}`);
    return check(spec);
  });
  const [own, other] = sideBySide(9, averaged, plain);
  yield ratio("Three measures with `across` against the same without, 1 million rows", own, other, 2);
}

export function* cold(): Generator<Figure> {
  const [million, sharded, large] = [benchStudy(1e6), benchStudy(1e6, 5000), benchStudy(1e7)];
  const [one, oneInR, shards] = sideBySide(9, check(million.spec), dataTable(million.file), check(sharded.spec));
  const [ten, tenInR] = sideBySide(5, check(large.spec), dataTable(large.file));
  yield ratio("Cold `simlens check` against data.table, 1 million rows", one, oneInR, 0.7);
  yield ratio("The same, 10 million rows", ten, tenInR, 0.6);
  const memory = atMost("Peak memory, 10 million rows", ten.mebibytes, 450, " MiB");
  yield {
    ...memory,
    measured: `${memory.measured} (1 million: ${one.mebibytes.toFixed(0)}; data.table: ${tenInR.mebibytes.toFixed(0)})`,
  };
  yield ratio("A million rows in 5,000 shards against one file", shards, one, 2.5);

  const [few, many] = sideBySide(9, check(smallStudy()), check(benchStudy(3000).spec));
  yield atMost("`simlens check` on 3,000 rows in 3 cells", few.seconds, 0.2, " s");
  yield atMost("The same in 200 cells", many.seconds, 0.2, " s");
}

export function* shapes(): Generator<Figure> {
  const folder = join(ROOT, ".cache/bench/shapes");
  const [arraySpec, tableSpec] = ["array", "table"].map((shape) => join(folder, `${shape}.study.yaml`));
  mkdirSync(folder, { recursive: true });
  if (!existsSync(arraySpec)) execFileSync("Rscript", [join(ROOT, "scripts/bench/shapes.R"), folder]);
  const [array, table] = sideBySide(3, check(arraySpec), check(tableSpec));
  yield ratio("An R array of 10 million values against a data frame of as many", array, table, 1.25);
  const memory = atMost("The same in peak memory", array.mebibytes / table.mebibytes, 1.25, " ×");
  yield {
    ...memory,
    measured: `${array.mebibytes.toFixed(0)} MiB against ${table.mebibytes.toFixed(0)} MiB: ${memory.measured}`,
  };
}

/** From one CSV file, the same table as R saves it, and one of 100 shards, from which the rest are found. */
export function* proposal(): Generator<Figure> {
  const [single, sharded] = [benchStudy(1e6), benchStudy(1e6, 100)];
  const rds = join(ROOT, ".cache/bench/rds/results.rds");
  mkdirSync(dirname(rds), { recursive: true });
  const convert = "paths <- commandArgs(TRUE); saveRDS(read.csv(paths[1]), paths[2])";
  if (!existsSync(rds)) execFileSync("Rscript", ["-e", convert, single.file, rds]);
  const starts = { "one CSV file": single.file, "one `.rds` file": rds, "100 CSV files": sharded.file };
  for (const [what, start] of Object.entries(starts)) {
    // Other files are sought under the working directory, which must not hold the other studies.
    const [{ seconds }] = sideBySide(5, ["env", "--chdir", dirname(start), process.execPath, PROGRAM, "init", start]);
    yield atMost(`\`simlens init\`, 1 million rows in ${what}`, seconds, 2, " s");
  }
}

export function* size(): Generator<Figure> {
  const vsix = join(ROOT, ".cache/bench.vsix");
  execFileSync(process.execPath, [join(ROOT, "scripts/package.mjs"), vsix], { stdio: "ignore" });
  yield atMost("The `.vsix`", statSync(vsix).size / 1e6, 5, " MB");
}
