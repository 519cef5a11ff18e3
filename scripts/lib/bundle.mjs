import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { basename, join } from "node:path";
import { buildAssembly } from "./assembly.mjs";
import { NOTICES_FILE, thirdPartyNotices } from "./notices.mjs";
import { replaceFile } from "./replace-file.mjs";
import { ROOT } from "./root.mjs";

const DIST = join(ROOT, "dist");

/** Has the program load `print` from its own file, when it first draws a figure. */
const printApart = {
  name: "print-apart",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /\/print\/index$/ }, () => ({ path: "print.js", namespace: "apart" }));
    onLoad({ filter: /./, namespace: "apart" }, ({ path }) => ({
      contents: `import { loadBundledModule } from "./bundled-files"; module.exports = loadBundledModule("${path}");`,
      resolveDir: join(ROOT, "server/src/workspace"),
    }));
  },
};

const PROGRAMS = [
  {
    entryPoints: {
      simlens: "server/src/cli/launch.ts",
      program: "server/src/cli/main.ts",
      "reader-thread": "server/src/workspace/loading/reader-thread.ts",
      extension: "client/src/extension.ts",
    },
    platform: "node",
    target: "node20",
    external: ["vscode"],
    define: { "import.meta.dirname": "__dirname" },
    // A script that the launcher compiles has `require`, but no `import()`.
    supported: { "dynamic-import": false },
    plugins: [printApart],
  },
  {
    entryPoints: { print: "server/src/print/index.ts" },
    // It runs in Node, but the libraries' builds for browsers are the ones that read no files.
    platform: "browser",
    format: "cjs",
    target: "node20",
    external: ["node:crypto"],
    // Vega is left no way to fetch. PDFKit wants a URL as it loads, for a colour profile that is never used.
    define: { fetch: "undefined", "import.meta.url": '"file:///"' },
    loader: { ".ttf": "dataurl" },
  },
  {
    entryPoints: {
      "webview/panel": "webview/src/pages/panel/main.ts",
      "webview/preview": "webview/src/pages/preview/main.ts",
      "webview/convergence": "webview/src/pages/sidebar/main.ts",
    },
    target: "es2022",
  },
  // Vega is most of the panel's code, so the panel imports it only when a figure first comes into sight.
  { entryPoints: { "webview/figures": "webview/src/chart/faceted/renderer.ts" }, format: "esm", target: "es2022" },
];

/** Its first line tells the launcher whose bytecode it has. ASCII loads fastest, and esbuild does not escape patterns. */
function forLauncher(text) {
  const ascii = text.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `// ${createHash("sha256").update(ascii).digest("hex")}\n${ascii}`;
}

/** Bundles the command line with its language server, the drawing of figures, the extension and the webviews. */
export async function bundle(outdir = DIST) {
  await buildAssembly();
  const common = { absWorkingDir: ROOT, outdir, bundle: true, minify: true, metafile: true, write: false };
  const results = await Promise.all(PROGRAMS.map((program) => build({ ...common, ...program, logLevel: "warning" })));
  for (const { path, text } of results.flatMap(({ outputFiles }) => outputFiles)) {
    replaceFile(
      path,
      basename(path) === "program.js" ? forLauncher(text) : text,
      text.startsWith("#!") ? 0o755 : 0o644,
    );
  }
  const notices = thirdPartyNotices(results.flatMap(({ metafile }) => Object.keys(metafile.inputs)));
  replaceFile(join(outdir, NOTICES_FILE), notices);
}

/** Adds the program's bytecode, from a trial run, to a build. */
export function keepBytecode(outdir = DIST) {
  execFileSync(process.execPath, [join(ROOT, "scripts/lib/warm-up.mjs"), join(outdir, "simlens.js")], {
    stdio: ["ignore", "ignore", "inherit"],
  });
}
