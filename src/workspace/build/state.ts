import type { Manifest, ManifestNode } from '../../compiler/manifest.ts';
import type { FileContent, Files } from '../../project/types.ts';
import type { Relation } from '../../sql/quote.ts';
import type { NodeResult } from '../types.ts';

interface Run {
  fingerprint: string;
  /** The version of each parent, and the content of each data file, that it read. */
  inputs: (number | FileContent | undefined)[];
  version: number;
  result: NodeResult;
  /** It was not allowed to run and its table was used as it stood. */
  held: boolean;
  /** A task has written to its table since. */
  altered?: boolean;
}

/** What has been built from what, to tell the stale from the fresh. */
export class BuildState {
  /** The derived table or view of each node, to drop when the node goes or moves. */
  readonly relations = new Map<string, Relation>();
  /** The opening hooks that have run on this engine. */
  startHooks: string | undefined;
  /** The compilation whose stale tables have been dropped. */
  tidiedFor: object | undefined;
  private readonly runs = new Map<string, Run>();
  private readonly skips = new Map<string, NodeResult>();
  private clock = 0;

  /** Changes whenever the node runs, so it can key a cache. Undefined if it has not run. */
  version(id: string): number | undefined {
    return this.runs.get(id)?.version;
  }

  /** Its last result, a skip included. */
  result(id: string): NodeResult | undefined {
    return this.skips.get(id) ?? this.runs.get(id)?.result;
  }

  isHeld(id: string): boolean {
    return this.runs.get(id)?.held ?? false;
  }

  /** Its table serves as it is until the next Build, which loads it afresh. */
  markAltered(id: string): void {
    const run = this.runs.get(id);
    if (run) run.altered = true;
  }

  isAltered(id: string): boolean {
    return this.runs.get(id)?.altered ?? false;
  }

  /** The result of its last run, if that saw the definition and direct inputs that it has now. */
  standingResult(node: ManifestNode, files: Files): NodeResult | undefined {
    const run = this.runs.get(node.id);
    if (run?.fingerprint !== node.fingerprint) return undefined;
    const inputs = this.inputsOf(node, files);
    const same = inputs.length === run.inputs.length && inputs.every((input, at) => input === run.inputs[at]);
    return same ? run.result : undefined;
  }

  /** Ids of the nodes that have not run since they, or any ancestor, changed. */
  staleIds(manifest: Manifest, files: Files): Set<string> {
    const stale = new Set<string>();
    for (const node of manifest.nodes.values()) {
      if (node.dependsOn.some((id) => stale.has(id)) || !this.standingResult(node, files)) stale.add(node.id);
    }
    return stale;
  }

  /** Ids of the nodes that a live build has business with: the stale, held, skipped and failed, and all below. */
  unsettledIds(manifest: Manifest, files: Files): Set<string> {
    const unsettled = new Set<string>();
    for (const node of manifest.nodes.values()) {
      const { id, dependsOn } = node;
      const result = dependsOn.some((parent) => unsettled.has(parent))
        ? undefined
        : this.standingResult(node, files);
      const isSound = result && ['success', 'pass', 'warn'].includes(result.status);
      if (!isSound || this.skips.has(id) || this.isHeld(id)) unsettled.add(id);
    }
    return unsettled;
  }

  record(node: ManifestNode, files: Files, result: NodeResult, held = false): void {
    const inputs = this.inputsOf(node, files);
    this.runs.set(node.id, { fingerprint: node.fingerprint, inputs, version: ++this.clock, result, held });
    this.skips.delete(node.id);
  }

  /** A skip leaves the last run standing: its table is still there. */
  recordSkip(result: NodeResult): void {
    this.skips.set(result.id, result);
  }

  /** Returns whether it was shown as skipped. */
  clearSkip(id: string): boolean {
    return this.skips.delete(id);
  }

  /** Makes a node stale, and so everything below it. */
  forget(id: string): void {
    this.runs.delete(id);
    this.skips.delete(id);
  }

  /** Forgets the nodes that no longer exist. */
  retain(exists: (id: string) => boolean): void {
    for (const id of [...this.runs.keys(), ...this.skips.keys()]) if (!exists(id)) this.forget(id);
  }

  /** Makes everything stale. */
  clear(): void {
    this.runs.clear();
    this.skips.clear();
    this.startHooks = this.tidiedFor = undefined;
  }

  private inputsOf(node: ManifestNode, files: Files): Run['inputs'] {
    const data = node.kind === 'source' || node.kind === 'seed' ? node.data.files : [];
    return [...node.dependsOn.map((id) => this.version(id)), ...data.map((path) => files.get(path))];
  }
}
