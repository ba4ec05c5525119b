import { snippetCompletion, type Completion, type CompletionResult } from '@codemirror/autocomplete';
import { topLevelCtes } from '../../../sql/ctes.ts';
import { identifier } from '../../../sql/quote.ts';
import { tokenize } from '../../../sql/tokens.ts';
import type { NodeView } from '../../../workspace/types.ts';
import { isRefTarget, referenceTo, sourceParts } from '../references.ts';
import { SQL_FUNCTIONS, SQL_KEYWORDS } from '../sql-words.ts';
import { cteColumns } from './cte-columns.ts';
import type { Cursor, Knowledge, KnownColumn } from './knowledge.ts';
import { columnsInUse, tablesInUse } from './tables.ts';

const JINJA_CALLS: [name: string, template: string, info: string][] = [
  ['ref', "ref('${}')", 'The table of a model, seed or snapshot.'],
  ['source', "source('${}')", 'A table that comes from a data file.'],
  ['var', "var('${}')", 'A value from vars: in the project file.'],
  ['config', "config(materialized='${table}')", 'Settings of this model.'],
  ['is_incremental', 'is_incremental()', 'True when an incremental model is adding to its table.'],
  ['this', 'this', "This model's own table."],
];
const JINJA_TAGS = 'if elif else endif for endfor set endset macro endmacro do in'.split(' ');
const MATERIALIZATIONS = ['view', 'table', 'incremental', 'ephemeral'];

/** Offers `options` for the word that ends at the cursor. */
export function forWord({ text, offset }: Cursor, options: Completion[]): CompletionResult {
  const word = /[\p{L}\p{N}_]*$/u.exec(text.slice(Math.max(0, offset - 200), offset))![0];
  return { from: offset - word.length, options, validFor: /^[\p{L}\p{N}_]*$/u };
}

export function nodeOption(node: NodeView, label = node.name): Completion {
  return { label, detail: node.materialized ?? node.kind, info: node.description };
}

export function columnOptions(columns: KnownColumn[], write = identifier): Completion[] {
  const firsts = columns.filter(
    (column, index) => columns.findIndex(({ name }) => name === column.name) === index,
  );
  return firsts.map(({ name, type, description }) => ({
    label: name,
    apply: write(name),
    detail: type?.toLowerCase(),
    info: description,
    boost: 3,
  }));
}

/** Inside the quotes of `ref()`, `source()` or `var()`, or anywhere else in a Jinja tag. */
export function completeJinja(cursor: Cursor, { view }: Knowledge): CompletionResult | undefined {
  const before = cursor.text.slice(0, cursor.offset);
  const line = before.slice(before.lastIndexOf('\n') + 1);
  const sources = view.nodes.filter(({ kind }) => kind === 'source');
  const [, call, first, typed = ''] =
    /\b(ref|source|var)\s*\(\s*(?:['"]([^'"]*)['"]\s*,\s*)?['"]([^'"]*)$/.exec(line) ?? [];
  const inQuotes = (options: Completion[]) => ({
    from: cursor.offset - typed.length,
    options,
    validFor: /^[^'"]*$/,
  });
  if (call === 'ref') {
    return inQuotes(
      view.nodes
        .filter((node) => isRefTarget(node) && node.location.file !== cursor.path)
        .map((node) => nodeOption(node)),
    );
  }
  if (call === 'var')
    return inQuotes(
      first === undefined
        ? Object.entries(view.vars).map(([label, value]) => ({
            label,
            detail: JSON.stringify(value).slice(0, 30),
          }))
        : [],
    );
  if (call === 'source' && first !== undefined) {
    return inQuotes(
      sources
        .filter((node) => sourceParts(node).source === first)
        .map((node) => nodeOption(node, sourceParts(node).table)),
    );
  }
  if (call === 'source') {
    // One pick fills both arguments.
    const quote = line.at(-typed.length - 1)!;
    const hasSecond = /^[^'"\n]*['"]\s*,/.test(cursor.text.slice(cursor.offset));
    if (hasSecond)
      return inQuotes(
        [...new Set(sources.map((node) => sourceParts(node).source))].map((label) => ({ label })),
      );
    return inQuotes(
      sources.map((node) => {
        const { source, table } = sourceParts(node);
        return { ...nodeOption(node, `${source}.${table}`), apply: `${source}${quote}, ${quote}${table}` };
      }),
    );
  }
  if (/materialized\s*=\s*['"]\w*$/.test(line))
    return forWord(
      cursor,
      MATERIALIZATIONS.map((label) => ({ label })),
    );

  const opened = Math.max(before.lastIndexOf('{{'), before.lastIndexOf('{%'));
  if (opened <= Math.max(before.lastIndexOf('}}'), before.lastIndexOf('%}'))) return undefined;
  if (/['"]/.test(before.slice(opened).replace(/'[^']*'|"[^"]*"/g, ''))) return forWord(cursor, []);
  return forWord(cursor, [
    ...JINJA_CALLS.map(([label, template, info]) => snippetCompletion(template, { label, info, boost: 2 })),
    ...view.macros.map(({ name, parameters }) =>
      snippetCompletion(`${name}(${parameters.map((parameter) => `\${${parameter}}`).join(', ')})`, {
        label: name,
        detail: `(${parameters.join(', ')})`,
        boost: 1,
      }),
    ),
    ...(before.startsWith('{%', opened) ? JINJA_TAGS.map((label) => ({ label })) : []),
  ]);
}

export async function completeSql(
  cursor: Cursor,
  knowledge: Knowledge,
): Promise<CompletionResult | undefined> {
  const jinja = completeJinja(cursor, knowledge);
  if (jinja) return jinja;
  const { text, offset, path } = cursor;
  const before = text.slice(0, offset);
  const { kind } = tokenize(`${before}x`).at(-1)!;
  if (kind === 'comment' || kind === 'string' || /\bas\s+\w*$|\b\d+\.?$/i.test(before.slice(-80)))
    return undefined;

  // A new alias is likely here, and Enter must not replace it.
  if (/(\}\}|\)|\b(from|join) +[\w.]+) +\w+$/i.test(before.slice(-80))) return undefined;

  const { nodes } = knowledge.view;
  const ctes = topLevelCtes(text).map(({ name }) => ({
    label: name,
    apply: identifier(name),
    detail: 'CTE',
    boost: 2,
  }));
  if (/\b(from|join)\s+\w*$/i.test(before.slice(-80))) {
    const tables = nodes.filter(
      (node) => (isRefTarget(node) && node.location.file !== path) || node.kind === 'source',
    );
    const labelOf = (node: NodeView) =>
      node.kind === 'source' ? node.id.slice('source.'.length) : node.name;
    return forWord(cursor, [
      ...ctes,
      ...tables.map((node) => ({ ...nodeOption(node, labelOf(node)), apply: `{{ ${referenceTo(node)} }}` })),
    ]);
  }
  const qualifier = /(\w+)\.\w*$/.exec(before.slice(-200))?.[1];
  const ofCte = qualifier === undefined ? undefined : await cteColumns(cursor, qualifier, knowledge);
  const columns = columnOptions(
    ofCte ?? (await columnsInUse(tablesInUse(text, nodes), qualifier, knowledge)),
  );
  if (qualifier !== undefined) return forWord(cursor, columns);
  const aliases = [
    ...new Set([...before.matchAll(/\bas\s+([a-z_]\w*)\s*(?=,|\bfrom\b)/gi)].map((match) => match[1]!)),
  ]
    .filter((name) => !columns.some(({ label }) => label === name))
    .map((label) => ({ label, boost: 1 }));
  const shouts = /[A-Z]+$/.test(before.slice(-1));
  const word = (label: string, detail?: string) => ({ label: shouts ? label.toUpperCase() : label, detail });
  return forWord(cursor, [
    ...columns,
    ...aliases,
    ...ctes,
    ...SQL_KEYWORDS.map((keyword) => word(keyword)),
    ...SQL_FUNCTIONS.map((name) => word(name, 'function')),
  ]);
}
