import type { Expression, MemberRef } from '../../project/cubes/model.ts';
import type { Interval } from '../../project/cubes/time.ts';
import type { Described } from '../../project/cubes/types.ts';
import type { SemanticModel } from '../../semantic/model.ts';
import { identifier } from '../../sql/quote.ts';
import type { SqlTranslator } from '../dialects/translate.ts';
import type { Notes } from '../notes.ts';
import { unlessEmpty } from '../yaml.ts';

/** Stand for literal braces while the SQL is translated, since Cube reads `{…}` as a reference. */
const [OPEN, CLOSE] = ['\uE001', '\uE002'];

interface Helper {
  cube: string;
  list: 'dimensions' | 'measures';
  member: { name: string; public: false };
}

/** What the parts of a Cube export share. In its methods, `home` is the cube that the SQL is written in. */
export class CubeExport {
  private readonly helpers = new Map<string, Helper>();

  constructor(
    readonly model: SemanticModel,
    private readonly translator: SqlTranslator,
    readonly notes: Notes,
  ) {}

  /** Adds a hidden member that Cube needs and the project lacks. */
  addHelper(cube: string, list: Helper['list'], name: string, definition: object): MemberRef {
    this.helpers.set(`${cube}.${name}`, { cube, list, member: { name, ...definition, public: false } });
    return { kind: list === 'measures' ? 'measure' : 'dimension', cube, name };
  }

  helpersOf(cube: string, list: Helper['list']): object[] {
    return [...this.helpers.values()].flatMap((it) =>
      it.cube === cube && it.list === list ? it.member : [],
    );
  }

  /** A member's SQL. Cube lets one read another cube only if it names members throughout, and no column. */
  sql(expression: Expression, home: string, subject: string): string {
    const crosses = expression.some((part) => typeof part !== 'string' && part.cube !== home);
    const parts = expression.map((part) => {
      if (!crosses || typeof part === 'string' || part.kind !== 'column') return part;
      const name = `column_${part.name.replace(/\W+/g, '_').toLowerCase()}`;
      const sql = this.print([part], part.cube, subject);
      return this.addHelper(part.cube, 'dimensions', name, { sql, type: 'string' });
    });
    return this.print(parts, home, subject);
  }

  print(expression: Expression, home: string, subject: string): string {
    const text = expression.map((part) => {
      if (typeof part === 'string') return part.replaceAll('{', OPEN).replaceAll('}', CLOSE);
      if (part.kind !== 'column') return `{${part.cube === home ? 'CUBE.' : ''}${memberName(part, home)}}`;
      return `{${part.cube === home ? 'CUBE' : part.cube}}.${identifier(part.name)}`;
    });
    const { sql, notes } = this.translator.translate(text.join(''));
    this.notes.add(subject, ...notes);
    return sql.replaceAll('\\', '\\\\').replaceAll(OPEN, '\\{').replaceAll(CLOSE, '\\}');
  }
}

export function described({ name, title, description, meta, hidden }: Described) {
  return {
    name,
    ...escaped({ title, description, meta: unlessEmpty(meta) }),
    public: hidden ? false : undefined,
  };
}

/** Cube reads every text as a template, in which braces hold references and a backslash escapes. */
export function escaped(fields: object): object {
  return JSON.parse(JSON.stringify(fields), (_, value: unknown) =>
    typeof value === 'string' ? value.replace(/[\\{}]/g, '\\$&') : value,
  ) as object;
}

export function memberName({ cube, name, path }: MemberRef, home: string): string {
  return cube === home ? name : [...(path ?? [cube]), name].join('.');
}

export function intervalText({ count, unit }: Interval): string {
  return unit === 'quarter' ? `${3 * count} month` : `${count} ${unit}`;
}
