import { fileNode, fileReferences } from '../../compiler/file-references.ts';
import type { ManifestNode } from '../../compiler/manifest.ts';
import { tableNames, tablePositions } from '../../compiler/table-names.ts';
import type { Snippet } from '../../diagnostics/index.ts';
import { codeTokens } from '../../sql/tokens.ts';
import { sourceNames } from '../places.ts';
import type { DbtExport } from './scope.ts';

const JINJA_TAG = /\{\{[^]*?\}\}|\{%[^]*?%\}|\{#[^]*?#\}/g;

/** A model's or test's text as dbt needs it: edges by `ref()` alone, no final semicolon, and in the dialect. */
export function queryTemplate(body: Snippet, node: ManifestNode, scope: DbtExport): string {
  const { compilation } = scope;
  const tokens = codeTokens(
    body.text.replace(JINJA_TAG, (tag) => (tag[1] === '{' ? '?' : ' ').padEnd(tag.length)),
  );
  const positions = tablePositions(tokens);
  const named = [
    ...fileReferences(tokens, positions).map((file) => ({
      ...file,
      id: fileNode(file, compilation.manifest.project, body.location).id,
    })),
    ...tableNames(tokens, positions).map((table) => ({
      ...table,
      id: compilation.linker.directory.writersNamed(table.parts)[0],
    })),
  ];
  const edits = named.flatMap(({ id, start, end }) => {
    const call = id !== undefined && id !== node.id && callFor(scope.nodes.get(id));
    return call ? { start, end, text: `{{ ${call} }}` } : [];
  });
  const last = tokens.at(-1);
  if (last?.text === ';') edits.push({ ...last, text: '' });
  const text = edits
    .sort((a, b) => b.start - a.start)
    .reduce((sql, { start, end, text }) => sql.slice(0, start) + text + sql.slice(end), body.text);
  return translated(scope.dialect === 'postgres' ? withoutExclude(text) : text, body.location.file, scope);
}

/** `* EXCLUDE (…)` at the end of a select list, over one table that Jinja names. */
const EXCLUDE_FROM_ONE =
  /(?<!\.)\*\s+exclude\s*(\([\w\s,]+\)|\w+)(?=\s+from\s+\{\{\s*([^{}]*?)\s*\}\}\s*(?:$|\)|(?:where|order|limit)\b))/gi;

/** Postgres has no EXCLUDE, so a macro lists the other columns. Any other use is left, and noted. */
function withoutExclude(template: string): string {
  return template.replace(
    EXCLUDE_FROM_ONE,
    (_, names: string, table: string) =>
      `{{ columns_except(${table}, ${JSON.stringify(names.toLowerCase().match(/\w+/g))}) }}`,
  );
}

export function callFor(node: ManifestNode | undefined): string | undefined {
  if (node?.kind === 'source')
    return `source(${sourceNames(node)
      .map((name) => `'${name}'`)
      .join(', ')})`;
  return node && ['model', 'seed', 'snapshot'].includes(node.kind) ? `ref('${node.name}')` : undefined;
}

/** A template in the dialect. SQL inside Jinja's own strings is out of reach, and is noted. */
export function translated(text: string, subject: string, { translator, notes }: DbtExport): string {
  const translation = translator.translate(text);
  notes.add(subject, ...translation.notes);
  for (const [tag] of text.matchAll(JINJA_TAG)) {
    for (const [, single, double] of tag[1] === '#' ? [] : tag.matchAll(/'([^']*)'|"([^"]*)"/g)) {
      const inner = single ?? double ?? '';
      const result = /::|\w\(|"/.test(inner) && translator.translate(inner);
      if (result && (result.sql !== inner || result.notes.length > 0)) {
        notes.add(subject, `SQL inside a Jinja string is not translated: ${inner.slice(0, 80)}`);
      }
    }
  }
  return translation.sql;
}
