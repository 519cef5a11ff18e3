import { dirname, resolve } from "node:path";
import { DiagnosticSeverity, type Connection, type Diagnostic } from "vscode-languageserver";
import type { Problem, Severity } from "../../protocol/problem";
import { editorSpellingOf } from "../../workspace/discovery/path-spelling";
import { rangeOf } from "../positions";
import { sendQuietly } from "../send-quietly";
import { uriOf } from "../uris";

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
};

export function diagnosticOf({ code, severity, message, span }: Problem): Diagnostic {
  return { source: "simlens", code, severity: SEVERITIES[severity], message, range: rangeOf(span) };
}

/** Publishes every study's problems, file by file. Several studies may read one file. */
export class Diagnostics {
  /** The diagnostics, keyed by the spec's path and then by the path of the file that they point into. */
  private readonly byStudy = new Map<string, Map<string, Diagnostic[]>>();
  /** The diagnostics last sent for each file, as JSON, so that an unchanged set is not sent again. */
  private readonly publishedFingerprints = new Map<string, string>();
  private readonly spellings = new Map<string, string>();

  constructor(private readonly connection: Connection) {}

  set(specPath: string, problems: readonly Problem[]): void {
    const byFile = new Map<string, Diagnostic[]>();
    const folder = dirname(specPath);
    for (const problem of problems) {
      const path = problem.file === undefined ? specPath : this.pathOf(resolve(folder, problem.file), folder);
      const diagnostics = byFile.get(path) ?? [];
      diagnostics.push(diagnosticOf(problem));
      byFile.set(path, diagnostics);
    }
    const affected = new Set([...byFile.keys(), ...(this.byStudy.get(specPath)?.keys() ?? [])]);
    if (byFile.size > 0) this.byStudy.set(specPath, byFile);
    else this.byStudy.delete(specPath);
    for (const path of affected) this.publish(path);
  }

  /** The file system is asked once, since asking opens a file that may be being saved. */
  private pathOf(path: string, folder: string): string {
    const spelling = this.spellings.get(path) ?? editorSpellingOf(path, folder);
    this.spellings.set(path, spelling);
    return spelling;
  }

  private publish(path: string): void {
    const all = [...this.byStudy.values()].flatMap((byFile) => byFile.get(path) ?? []);
    const distinct = new Map(all.map((diagnostic) => [JSON.stringify(diagnostic), diagnostic]));
    const fingerprint = [...distinct.keys()].join();
    if (fingerprint === (this.publishedFingerprints.get(path) ?? "")) return;
    if (distinct.size > 0) this.publishedFingerprints.set(path, fingerprint);
    else this.publishedFingerprints.delete(path);
    sendQuietly(() => this.connection.sendDiagnostics({ uri: uriOf(path), diagnostics: [...distinct.values()] }));
  }
}
