import { fullMessage, plural, type Diagnostic } from '../../diagnostics/index.ts';
import type { Table, Value } from '../../engine/types.ts';
import type { Files } from '../../project/types.ts';
import { isNumberType } from '../column-types.ts';

const MAX_ROWS = 200;
const MAX_CELL = 60;

/** Rows as objects. A repeated column name gets a suffix, so that no value is lost. */
export function records({ columns, rows }: Table): Record<string, Value>[] {
  const keys: string[] = [];
  for (const { name } of columns) {
    let key = name;
    for (let count = 1; keys.includes(key); count++) key = `${name}_${count}`;
    keys.push(key);
  }
  return rows.map((row) => Object.fromEntries(keys.map((key, index) => [key, row[index] ?? null])));
}

export function tableText({ columns, rows }: Table): string {
  if (columns.length === 0) return 'Done.';
  const cells = [columns.map(({ name }) => name), ...rows.slice(0, MAX_ROWS)].map((row) => row.map(cellText));
  const widths = columns.map((_, index) => Math.max(...cells.map((row) => row[index]!.length)));
  const [header, ...body] = cells.map((row) =>
    row
      .map((cell, index) => cell[isNumberType(columns[index]!.type) ? 'padStart' : 'padEnd'](widths[index]!))
      .join('  ')
      .trimEnd(),
  );
  const rule = widths.map((width) => '─'.repeat(width)).join('  ');
  const cut = rows.length > MAX_ROWS ? `, of which ${MAX_ROWS} are shown; --json gives all` : '';
  return [header, rule, ...body, `(${plural(rows.length, 'row')}${cut})`].join('\n');
}

/** With `files`, it quotes the line and points at the column. */
export function diagnosticText(diagnostic: Diagnostic, files?: Files): string {
  const { severity, location } = diagnostic;
  const place = location?.file ? `${location.file}:${location.line}:${location.column} ` : '';
  const headline = `${severity}: ${place}${fullMessage(diagnostic)}`;
  const content = location && severity === 'error' ? files?.get(location.file) : undefined;
  const line = typeof content === 'string' ? content.split(/\r?\n/)[location!.line - 1] : undefined;
  if (!location || !line?.trim() || line.length > 200) return headline;
  const gutter = `  ${location.line} │ `;
  return `${headline}\n${gutter}${line.replaceAll('\t', ' ')}\n${' '.repeat(gutter.length + location.column - 1)}^`;
}

export function duration(milliseconds: number): string {
  return milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}

function cellText(value: Value): string {
  const text = value === null ? 'NULL' : typeof value === 'object' ? JSON.stringify(value) : String(value);
  const oneLine = text.replace(/\r?\n/g, '↵').replaceAll('\t', ' ');
  return oneLine.length > MAX_CELL ? `${oneLine.slice(0, MAX_CELL - 1)}…` : oneLine;
}
