import { plural } from '../../../diagnostics/index.ts';
import type { Engine, RunOptions } from '../../../engine/types.ts';
import { relationSql } from '../../../sql/quote.ts';
import { IDENTIFIER, namesOwnRows } from './survey.ts';
import type { Field, Link, Survey } from './types.ts';

/** A column that is named after a table refers to it if at least this share of its values are there. */
const ENOUGH_FOUND = 0.5;

/** How strongly names say that `field` refers to `target`: 2 plainly, 1 by a role or short form, 0 not at all. */
function namedStrength(field: Field, parent: Survey, target: Field): number {
  const stem = field.name.replace(IDENTIFIER, '').replace(/(?<=...)id$/, '');
  const marked = stem !== field.name;
  const isParentKey =
    namesOwnRows(parent, target) || (target === parent.fields[0] && IDENTIFIER.test(target.name));
  if (field.name === target.name && (marked || field.name === parent.entity)) {
    return isParentKey || field.name === parent.entity ? 2 : 0;
  }
  if (!isParentKey && !(field.kind === 'text' && !marked)) return 0;
  if ([parent.entity, parent.entity.replaceAll('_', ''), parent.name].includes(stem))
    return isParentKey ? 2 : 1;
  const related =
    stem.endsWith(`_${parent.entity}`) ||
    parent.entity.endsWith(`_${stem}`) ||
    (stem.length >= 3 && parent.entity.startsWith(stem));
  return isParentKey && marked && related ? 1 : 0;
}

/** The columns of `child` that refer to other tables, going by their names and borne out by their values. */
export async function findLinks(
  engine: Engine,
  child: Survey,
  all: Survey[],
  options: RunOptions,
): Promise<Link[]> {
  const found: { link: Link; strength: number }[] = [];
  for (const field of child.fields.filter(
    ({ kind, distinct }) => distinct > 0 && (kind === 'integer' || kind === 'text'),
  )) {
    if (field.unique && namesOwnRows(child, field) && !field.name.match(/^(?:sku|isbn|ean|upc)$/)) continue;
    const candidates = all
      .filter((parent) => parent !== child)
      .flatMap((parent) =>
        parent.fields
          .filter(({ unique }) => unique)
          .map((target) => ({ parent, target, strength: namedStrength(field, parent, target) })),
      )
      // Codes such as SKU-17 do not match by chance, as small numbers do, so they need no name.
      .filter(
        ({ parent, target, strength }) =>
          strength > 0 ||
          (field.kind === 'text' &&
            target.kind === 'text' &&
            field.distinct > 1 &&
            namesOwnRows(parent, target)),
      )
      .sort((a, b) => b.strength - a.strength);
    let finding: string | undefined;
    for (const { parent, target, strength } of candidates) {
      const orphans =
        field.kind === target.kind
          ? await countOrphans(engine, child, field, parent, target, options)
          : undefined;
      const filled = child.rowCount - field.nulls;
      if (
        orphans !== undefined &&
        (strength === 0 ? orphans === 0 : orphans <= filled * (1 - ENOUGH_FOUND))
      ) {
        found.push({ link: { field, parent, target, orphans }, strength });
        finding =
          orphans > 0
            ? `${field.name} has no match in ${parent.name} in ${plural(orphans, 'row')}.`
            : undefined;
        break;
      }
      const why =
        orphans === undefined ? 'one is text and the other a number' : 'most of its values are not there';
      if (strength === 2) finding ??= `${field.name} is not joined to ${parent.name}.${target.name}: ${why}.`;
    }
    if (finding) child.findings.push(finding);
  }
  return found.sort((a, b) => b.strength - a.strength).map(({ link }) => link);
}

async function countOrphans(
  engine: Engine,
  child: Survey,
  field: Field,
  parent: Survey,
  target: Field,
  options: RunOptions,
): Promise<number> {
  const cast = field.kind === 'text' ? '::VARCHAR' : '';
  const values = ({ relation }: Survey, { sql }: Field) =>
    `(SELECT ${sql}${cast} AS value FROM ${relationSql(relation)})`;
  const { rows } = await engine.run(
    `SELECT count(value) FROM ${values(child, field)} ANTI JOIN ${values(parent, target)} USING (value)`,
    options,
  );
  return Number(rows[0]![0]);
}

/** One join for each parent. Two tables that refer to each other are joined once, from the first. */
export function joinsOf(survey: Survey, all: Survey[]): Link[] {
  return survey.links.filter(({ parent }, index) => {
    const repeated = survey.links.findIndex((link) => link.parent === parent) < index;
    const mutual =
      parent.links.some((link) => link.parent === survey) && all.indexOf(parent) < all.indexOf(survey);
    return !repeated && !mutual;
  });
}
