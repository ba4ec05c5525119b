import {
  fail,
  QuernError,
  toDiagnostic,
  unknownName,
  type Diagnostic,
  type Snippet,
} from '../diagnostics/index.ts';
import { asList, mergeConfigs } from '../project/config.ts';
import { configCallProblems } from '../project/settings.ts';
import type { JsonObject, Reference } from '../project/types.ts';
import { isRecord } from '../project/yaml.ts';
import type { Rendered } from './context/types.ts';
import { isEnabled, isEphemeral, type Entry, type ModelEntry } from './directory.ts';
import { fingerprint } from './fingerprint.ts';
import type { Linker } from './linker.ts';
import type { DataNode, ModelNode } from './manifest.ts';
import { describedNode } from './node-base.ts';

const MATERIALIZATIONS = ['view', 'table', 'incremental', 'ephemeral'] as const;

/** A model rendered while other models' configs, and so their names, may still change. */
export interface Draft {
  rendered?: Rendered;
  error?: Diagnostic;
  /** What each reference, and `this`, stood for at the time. */
  saw: [Reference | 'this', string][];
}

export function draftModel(entry: ModelEntry, linker: Linker): Draft {
  const { body, packageName, unsupported } = entry.definition;
  const saw: Draft['saw'] = [['this', placementOf(entry)]];
  if (unsupported) return { error: unsupported, saw };
  const scope = linker.scope(linker.optionsFor(entry));
  const resolve = (reference: Reference) => {
    saw.push([reference, placementOf(linker.directory.find(reference, packageName))]);
    return scope.resolve(reference);
  };
  try {
    return { rendered: linker.renderer.render(body, { ...scope, resolve }), saw };
  } catch (thrown) {
    return { error: toDiagnostic(thrown, body.location), saw };
  }
}

/** The entry under the config that its own SQL sets. */
export function placeModel(entry: ModelEntry, draft: Draft, linker: Linker): ModelEntry {
  const configs = draft.rendered?.configs ?? [];
  return linker.directory.place(entry, mergeConfigs(entry.definition.config, ...configs));
}

export function isOutdated({ saw }: Draft, entry: ModelEntry, linker: Linker): boolean {
  const find = (reference: Reference) => linker.directory.find(reference, entry.definition.packageName);
  return saw.some(
    ([reference, then]) => placementOf(reference === 'this' ? entry : find(reference)) !== then,
  );
}

/** All that other nodes can see of an entry. */
export function placementOf(entry: Entry): string {
  const { database, schema, name } = entry.relation;
  return `${database}\0${schema}\0${name}\0${isEphemeral(entry)} ${isEnabled(entry.config)}`;
}

export function modelNode(entry: ModelEntry, draft: Draft, linker: Linker): ModelNode {
  const { id, kind, relation, config, definition } = entry;
  const node: ModelNode = describedNode(definition, config, {
    id,
    kind,
    relation,
    config,
    columns: definition.columns,
    body: definition.body,
    materialized: 'view' as const,
    dependsOn: draft.saw.flatMap(([reference]) => {
      const parent =
        reference === 'this' ? undefined : linker.directory.find(reference, definition.packageName);
      return parent && isEnabled(parent.config) ? parent.id : [];
    }),
    fingerprint: '',
    warnings: configCallProblems(draft.rendered?.configs ?? [], definition.body),
  });
  let hooks: Rendered[] = [];
  try {
    const problem = entry.error ?? draft.error;
    if (problem) throw new QuernError(problem);
    node.materialized = materializationOf(entry);
    const options = linker.optionsFor(entry);
    const { text, map, dependsOn, dynamic } = linker.finish(draft.rendered!, options);
    if (!dynamic) requireSql(node, text);
    node.sql = { text, map, dependsOn, dynamic };
    hooks = [...hooksOf(node, 'pre_hook'), ...hooksOf(node, 'post_hook')].map((hook) =>
      linker.renderer.render(hook, linker.scope(options)),
    );
    const readByHooks = hooks
      .flatMap(({ references }) => references)
      .map((reference) => linker.directory.find(reference, node.packageName).id);
    node.dependsOn = [...new Set([...dependsOn, ...readByHooks.filter((other) => other !== id)])];
  } catch (thrown) {
    node.error = toDiagnostic(thrown, node.location);
  }
  const isDynamic = node.sql?.dynamic || hooks.some(({ dynamic }) => dynamic);
  node.fingerprint = fingerprint(
    [node.sql?.text, config, relation, node.error],
    hooks.map(({ text }) => text),
    config.contract !== undefined && node.columns.map(({ name, dataType }) => [name, dataType]),
    // These hold the branches that only run time takes, and what those can call.
    [node.body.text, isDynamic && linker.renderer.fingerprint],
  );
  return node;
}

export function requireSql({ name, location }: ModelNode, text: string): void {
  if (text === '') fail('empty-model', `${name} has no SQL.`, 'Write a SELECT in it.', location);
}

export function hooksOf(node: ModelNode | DataNode, key: 'pre_hook' | 'post_hook'): Snippet[] {
  const header = key === 'pre_hook' ? asList(node.config.sql_header) : [];
  return [...asList(node.config[key]), ...header].map((hook) => ({
    text: String(isRecord(hook) ? (hook as JsonObject).sql : hook),
    location: node.location,
  }));
}

function materializationOf({ kind, config, definition }: ModelEntry): ModelNode['materialized'] {
  if (kind === 'snapshot') return 'snapshot';
  const written = String(config.materialized ?? 'view');
  // dbt-duckdb's `external` also writes the rows to a file, which nothing here can.
  if (written === 'external') return 'table';
  const known = MATERIALIZATIONS.find((name) => name === written);
  if (known) return known;
  throw new QuernError(
    unknownName({
      code: 'unknown-materialization',
      message: `The materialization ${written} is not supported.`,
      name: written,
      candidates: MATERIALIZATIONS,
      remedy: `Use one of: ${MATERIALIZATIONS.join(', ')}.`,
      location: definition.location,
    }),
  );
}
