import { isPair, isScalar, parseDocument, visit, type Scalar } from 'yaml';
import type { Files } from '../../project/types.ts';
import { identifier } from '../../sql/quote.ts';
import { codeTokens, isName, isWord, unquote, type Token } from '../../sql/tokens.ts';
import { SQL_KEYWORDS } from '../editor/sql-words.ts';

interface Rename {
  from: string;
  to: string;
  /** A `ref()` that names any other package is left alone. */
  project: string;
}

interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Where YAML gives a model's bare name as a value. */
const NAMED_AT = /^(models|seeds|snapshots)\.name$|^(tests|unit_tests|cubes)\.model$|^cubes\.sql_table$/;
const PROJECT_FILE = /^(quern|olytix-core_project|dbt_project)\.ya?ml$/;
/** Inside YAML's quotes, a quote may be doubled or escaped. */
const REF = /\bref\s*\(\s*(\\?['"]|'')([^'"\\]+)\1(?:\s*,\s*(\\?['"]|'')([^'"\\]+)\3)?/dg;

/** The new text of each file that refers to a model. Only the name changes: comments and layout stay. */
export function renameModel(files: Files, rename: Rename): [string, string][] {
  const updates: [string, string][] = [];
  for (const [path, text] of files) {
    if (!/\.(sql|ya?ml|md|py)$/i.test(path) || /^(dbt_)?packages\//.test(path)) continue;
    if (typeof text !== 'string' || !text.toLowerCase().includes(rename.from.toLowerCase())) continue;
    const edits = refEdits(text, rename);
    if (/\.sql$/i.test(path)) edits.push(...tableEdits(text, rename));
    if (/\.ya?ml$/i.test(path)) edits.push(...yamlEdits(text, rename, PROJECT_FILE.test(path)));
    if (edits.length > 0) updates.push([path, applyEdits(text, edits)]);
  }
  return updates;
}

function refEdits(text: string, { from, to, project }: Rename): Edit[] {
  return [...text.matchAll(REF)].flatMap(({ 2: first, 4: second, indices }) => {
    if (second === undefined ? first !== from : first !== project || second !== from) return [];
    const [start, end] = indices![second === undefined ? 2 : 4]!;
    return [{ start, end, text: to }];
  });
}

/** Renames the table where SQL reads it by its bare name, and keeps `old.column` working with an alias. */
function tableEdits(sql: string, rename: Rename): Edit[] {
  const { from, to } = rename;
  const tokens = codeTokens(sql);
  const isOld = (token: Token | undefined) => spells(token, from);
  if (definesCte(tokens, from)) return [];
  // The new name would read that CTE instead. Left as it is, the old one shows as an error.
  const isShadowed = definesCte(tokens, to);
  const qualifies = tokens.some((token, at) => isOld(token) && tokens[at + 1]?.text === '.');
  return tokens.flatMap((token, at) => {
    if (!comesBeforeTable(tokens, at - 1)) return [];
    const isBare = isOld(token) && !isShadowed && !['.', '('].includes(tokens[at + 1]?.text ?? '');
    const last = sql.startsWith('{{', token.start)
      ? tokens.findIndex(({ text }, index) => index > at && text === '}') + 1
      : at;
    const end = tokens[last]?.end ?? token.end;
    if (!isBare && refEdits(sql.slice(token.start, end), rename).length === 0) return [];
    const next = tokens[last + 1];
    const hasAlias = isWord(next, 'as') || (isName(next) && !SQL_KEYWORDS.includes(next.text.toLowerCase()));
    return [
      ...(isBare ? [{ start: token.start, end, text: identifier(to) }] : []),
      ...(qualifies && !hasAlias ? [{ start: end, end, text: ` as ${identifier(from)}` }] : []),
    ];
  });
}

function spells(token: Token | undefined, name: string): boolean {
  return isName(token) && unquote(token).toLowerCase() === name.toLowerCase();
}

/** At any depth, with or without a list of columns. */
function definesCte(tokens: Token[], name: string): boolean {
  return tokens.some((token, at) => {
    if (!spells(token, name)) return false;
    const hasColumns = tokens[at + 1]?.text === '(';
    const end = hasColumns ? tokens.findIndex(({ text }, index) => index > at && text === ')') : at;
    return isWord(tokens[end + 1], 'as') && /^(\(|not|materialized)$/i.test(tokens[end + 2]?.text ?? '');
  });
}

/** In `is distinct from a` and `extract(year from a)`, `a` is a column. */
function comesBeforeTable(tokens: Token[], at: number): boolean {
  if (!isWord(tokens[at], 'from')) return isWord(tokens[at], 'join');
  let depth = 0;
  const opening = tokens
    .slice(0, at)
    .findLastIndex(({ text }) => (depth += Number(text === ')') - Number(text === '(')) < 0);
  const isArgument = /^(extract|trim|substring|overlay)$/i.test(tokens[opening - 1]?.text ?? '');
  return !isArgument && !isWord(tokens[at - 1], 'distinct');
}

function yamlEdits(text: string, rename: Rename, isProjectFile: boolean): Edit[] {
  const edits: Edit[] = [];
  const collect = (scalar: Scalar, place: string, isKey: boolean) => {
    const [outerStart, outerEnd] = scalar.range!;
    const quote = Number(scalar.type?.startsWith('QUOTE'));
    const [start, end] = [outerStart + quote, outerEnd - quote];
    const names = isKey
      ? isProjectFile && /^(models|seeds|snapshots)\.[^.]+\./.test(place)
      : NAMED_AT.test(place);
    if (names && text.slice(start, end).split('.').at(-1) === rename.from) {
      edits.push({ start: end - rename.from.length, end, text: rename.to });
    } else if (!isKey && /^(cubes|tests)\.sql$/.test(place)) {
      const inSql = tableEdits(text.slice(start, end), rename);
      edits.push(...inSql.map((edit) => ({ ...edit, start: start + edit.start, end: start + edit.end })));
    }
  };
  visit(parseDocument(text), {
    Scalar(role, scalar, ancestors) {
      const keys = ancestors.flatMap((node) => (isPair(node) && isScalar(node.key) ? [node.key.value] : []));
      collect(scalar, keys.join('.'), role === 'key');
    },
  });
  return edits;
}

function applyEdits(text: string, edits: Edit[]): string {
  return edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((edited, edit) => edited.slice(0, edit.start) + edit.text + edited.slice(edit.end), text);
}
