import type { NodeView } from '../../workspace/types.ts';
import { referenceTo } from '../editor/references.ts';

export interface Template {
  noun: string;
  folder: string;
  /** Added to a name that has none. */
  extension: string;
  /** `table` is the one that the user was looking at, which the new file most likely builds on. */
  text(name: string, table: NodeView | undefined): string;
}

const from = (table: NodeView | undefined) => (table ? `{{ ${referenceTo(table)} }}` : '(select 1 as id)');

export const TEMPLATES = {
  model: {
    noun: 'model',
    folder: 'models',
    extension: '.sql',
    text: (_, table) => `select *\nfrom ${from(table)}\n`,
  },
  test: {
    noun: 'test',
    folder: 'tests',
    extension: '.sql',
    text: (_, table) =>
      `-- Select the rows that are wrong. The test passes when there are none.\nselect *\nfrom ${from(table)}\nwhere false\n`,
  },
  cube: {
    noun: 'cube',
    folder: 'cubes',
    extension: '.yml',
    text: (name, table) =>
      `cubes:\n  - name: ${name}\n    sql: select * from ${from(table)}\n    measures:\n      - name: count\n        type: count\n    dimensions: []\n`,
  },
  macro: {
    noun: 'macro',
    folder: 'macros',
    extension: '.sql',
    text: (name) => `{% macro ${name}(column) %}\n  {{ column }}\n{% endmacro %}\n`,
  },
  file: { noun: 'file', folder: '', extension: '', text: () => '' },
  folder: { noun: 'folder', folder: '', extension: '', text: () => '' },
} satisfies Record<string, Template>;
