import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

/** Each layer of the server, and the layers that it may import. */
const LAYERS = {
  protocol: [],
  task: [],
  glob: [],
  format: ["protocol"],
  figure: ["protocol", "format"],
  print: ["protocol", "figure"],
  stats: ["task"],
  readers: ["protocol", "format", "glob"],
  measures: ["protocol", "stats"],
  spec: ["protocol", "task", "glob", "format", "stats", "measures"],
  script: ["protocol", "format", "spec"],
  dataset: ["protocol", "task", "glob", "format", "stats", "measures", "spec", "readers"],
  analysis: ["protocol", "task", "glob", "format", "stats", "measures", "spec", "readers", "dataset"],
  "infer-spec": ["format", "spec", "readers"],
  report: ["protocol", "task", "format", "figure", "stats", "measures", "spec", "dataset", "analysis"],
  workspace: [
    "protocol",
    "task",
    "glob",
    "format",
    "figure",
    "spec",
    "script",
    "readers",
    "dataset",
    "analysis",
    "infer-spec",
    "report",
  ],
  lsp: ["protocol", "task", "glob", "format", "script", "measures", "spec", "dataset", "analysis", "workspace"],
  cli: ["protocol", "task", "format", "spec", "analysis", "workspace", "lsp"],
};
const EDGES = ["workspace", "lsp", "cli"];

const forbid = (files, patterns) => ({ files, rules: { "no-restricted-imports": ["error", { patterns }] } });

function layerRule([layer, allowed]) {
  const others = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [
    { regex: `^(\\.\\./)+(${others.join("|")})/`, message: `${layer} may import only: ${allowed.join(", ")}.` },
    { regex: "^vscode$", message: "Only the client imports vscode." },
  ];
  if (layer !== "analysis") patterns.push({ regex: "/analysis/", message: "Import the analysis through its index." });
  if (!EDGES.includes(layer)) {
    patterns.push({ regex: "^(node:(fs|child_process|timers)|vscode-)", message: "The core does no I/O." });
  }
  return forbid([`server/src/${layer}/**`], patterns);
}

const onlyShared = {
  regex: "server/src/(?!protocol/|format/|figure/|stats/mce-formulas$)",
  message: "Only protocol, format, figure and stats/mce-formulas are shared with the server.",
};

export default defineConfig(
  { ignores: ["dist", ".cache", "server/assembly/built"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["{test,scripts,server/assembly}/**/*.ts"], extends: [ts.configs.recommended] },
  {
    files: ["{client,server,webview}/src/**/*.ts"],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "max-lines": ["error", 300],
      "no-eval": "error",
    },
  },
  Object.entries(LAYERS).map(layerRule),
  forbid(
    ["client/src/**"],
    [onlyShared, { regex: "webview/src/", message: "The client talks to a webview only by messages." }],
  ),
  forbid(
    ["webview/src/**"],
    [onlyShared, { regex: "^(vscode|node:)|client/src/", message: "A webview is a browser page." }],
  ),
);
