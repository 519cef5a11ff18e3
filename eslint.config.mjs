import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

/** Each layer of the server, and the layers that it may import. */
const LAYERS = {
  protocol: [],
  stats: [],
  table: ["protocol"],
  measures: ["protocol", "stats"],
  spec: ["protocol", "measures"],
  script: ["protocol", "spec"],
  analysis: ["protocol", "stats", "measures", "spec", "table"],
  propose: ["spec", "table"],
  report: ["protocol", "spec", "analysis"],
  workspace: ["protocol", "spec", "script", "table", "analysis", "propose", "report"],
  lsp: ["protocol", "script", "measures", "spec", "analysis", "workspace"],
  cli: ["protocol", "spec", "analysis", "workspace", "lsp"],
};
const EDGES = ["workspace", "lsp", "cli"];

const forbid = (files, patterns) => ({ files, rules: { "no-restricted-imports": ["error", { patterns }] } });

function layerRule([layer, allowed]) {
  const others = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [
    { regex: `^(\\.\\./)+(${others.join("|")})/`, message: `${layer} may import only: ${allowed.join(", ")}.` },
    { regex: "^vscode$", message: "Only the client imports vscode." },
  ];
  if (!EDGES.includes(layer)) {
    patterns.push({ regex: "^(node:(fs|child_process|timers)|vscode-)", message: "The core does no I/O." });
  }
  return forbid([`server/src/${layer}/**`], patterns);
}

const onlyProtocol = { regex: "server/src/(?!protocol/)", message: "Only the protocol is shared with the server." };

export default defineConfig(
  { ignores: ["dist", ".cache"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["{test,scripts}/**/*.ts"], extends: [ts.configs.recommended] },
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
  forbid(["client/src/**"], [onlyProtocol]),
  forbid(["webview/src/**"], [onlyProtocol, { regex: "^(vscode|node:)", message: "A webview is a browser page." }]),
);
