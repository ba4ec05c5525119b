import { fullMessage, type Diagnostic, type Severity } from '../../diagnostics/index.ts';
import type { NodeResult, Status } from '../types.ts';

/** How one node ended. */
export interface ReportedResult {
  id: string;
  kind: 'source' | 'seed' | 'model' | 'snapshot' | 'test' | 'rollup' | 'task';
  name: string;
  status: Status;
  /** Tests only. */
  failures: number | null;
  message: string | null;
}

export interface ReportedDiagnostic {
  code: string;
  severity: Severity;
  /** Relative to the project. */
  file: string | null;
  /** Starts at 1. */
  line: number | null;
  column: number | null;
  /** The cause, then the remedy. */
  message: string;
}

/** The public shape of a build's outcome, for `--json` and the library. */
export interface Report {
  results: ReportedResult[];
  diagnostics: ReportedDiagnostic[];
}

export function toReport({
  results,
  diagnostics,
}: {
  results: NodeResult[];
  diagnostics: Diagnostic[];
}): Report {
  return {
    results: results.map(({ id, kind, name, status, failures, message }) => ({
      id,
      kind: kind as ReportedResult['kind'],
      name,
      status,
      failures,
      message,
    })),
    diagnostics: diagnostics.map((diagnostic) => ({
      code: diagnostic.code,
      severity: diagnostic.severity,
      file: diagnostic.location?.file ?? null,
      line: diagnostic.location?.line ?? null,
      column: diagnostic.location?.column ?? null,
      message: fullMessage(diagnostic),
    })),
  };
}
