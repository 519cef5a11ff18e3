// Checks a study with the built command line, and keeps the bytecode of what ran: warm-up.mjs LAUNCHER
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { replaceFile } from "./replace-file.mjs";

const SPEC = `results: "*.csv"
columns: { replicate: rep, scenario: [n], method: method, estimate: b, se: se }
truth: 0
measures:
  bias: { target: 0.5 }
  coverage: { target: 0.5% }
  empirical_se:
  mse:
  relative_precision:
  relative_se_error:
  power:
`;
const rows = Array.from({ length: 2200 }, (_, i) => `${i >> 1},50,"${"AB"[i % 2]}",${Math.sin(i * i)},0.7\n`);

const folder = mkdtempSync(join(tmpdir(), "simlens-warm-up-"));
writeFileSync(join(folder, "results.csv"), `rep,n,method,b,se\n${rows.join("")}`);
writeFileSync(join(folder, "a.study.yaml"), SPEC);

const launcher = process.argv[2];
process.argv.splice(1, 2, launcher, "check", join(folder, "a.study.yaml"));
const { BYTECODE, bytecodeSoFar } = createRequire(import.meta.url)(launcher);
process.on("exit", (code) => {
  rmSync(folder, { recursive: true });
  // 1 only says that the study is short.
  if (code > 1) return;
  replaceFile(join(dirname(launcher), BYTECODE), bytecodeSoFar());
  process.exitCode = 0;
});
