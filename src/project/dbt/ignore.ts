import { globToRegExp } from '../data-files.ts';
import type { Files } from '../types.ts';

/** The files that `.dbtignore` leaves. Its patterns are those of `.gitignore`. */
export function withoutIgnored(files: Files): Files {
  const text = files.get('.dbtignore');
  if (typeof text !== 'string') return files;
  const rules = text
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '' && !line.startsWith('#'))
    .map((line) => ({ keeps: line.startsWith('!'), pattern: patternOf(line.replace(/^!/, '')) }));
  return new Map(
    [...files].filter(([path]) => rules.findLast(({ pattern }) => pattern.test(path))?.keeps ?? true),
  );
}

function patternOf(line: string): RegExp {
  const glob = line.replace(/\/$/, '');
  const source = globToRegExp(glob.replace(/^\//, '')).source.slice(1, -1);
  return new RegExp(`${glob.includes('/') ? '^' : '(?:^|/)'}${source}(?:/${line.endsWith('/') ? '' : '|$'})`);
}
