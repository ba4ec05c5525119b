import { formatCount, QuernError } from '../../diagnostics/index.ts';
import type { Rollup } from '../../project/cubes/model.ts';
import { fullName } from '../../project/cubes/references.ts';
import { identifier, relationSql } from '../../sql/quote.ts';
import type { Condition, Settings } from '../query/types.ts';
import { combineSql, passSql } from '../sql/aggregates.ts';
import { conditionSql, fieldTestSql, groupSql } from '../sql/conditions.ts';
import { rawScan } from '../sql/raw-scan.ts';
import type { Grouped, Scan, Writer } from '../sql/writer.ts';
import { Fit } from './fit.ts';
import { layoutOf } from './layout.ts';

type Verdict = { rollup: Rollup } & ({ fit: Fit; rowCount: number } | { why: string });

/** Answers a scan from the smallest rollup that fits, or else from the raw rows. */
export function routeScan(scan: Scan, writer: Writer): Grouped {
  const { settings } = writer;
  const verdicts = settings.model.rollups
    .filter(({ cube }) => cube === scan.root)
    .map((rollup) => judge(rollup, scan, writer));
  const [best] = verdicts.filter((verdict) => 'fit' in verdict).sort((a, b) => a.rowCount - b.rowCount);
  for (const verdict of verdicts) {
    if (verdict !== best)
      noteUnused(
        verdict.rollup,
        'why' in verdict ? verdict.why : `${best!.rollup.name} is no larger`,
        scan,
        writer,
      );
  }
  if (!best) return rawScan(scan, writer);
  const name = fullName(best.rollup);
  const text = `Read the rollup ${name} (${formatCount(best.rowCount)} rows) for ${subjectOf(scan)}: it gives exactly the raw answer.`;
  writer.note('rollup', text, { name, used: true });
  writer.rollupsUsed.push(best.rollup);
  return rollupScan(best.rollup, best.fit, scan, settings);
}

export function noteUnused(rollup: Rollup, why: string, scan: Scan, writer: Writer): void {
  const name = fullName(rollup);
  writer.note('rollup', `The rollup ${name} was not used for ${subjectOf(scan)}: ${why}.`, {
    name,
    used: false,
  });
}

function subjectOf({ items, groups }: Scan): string {
  return (items.length > 0 ? items : groups).map(({ name }) => name).join(', ');
}

function judge(rollup: Rollup, scan: Scan, writer: Writer): Verdict {
  const { settings } = writer;
  const { model, facts } = settings;
  if (!facts.rollup) return { rollup, why: 'rollups are turned off' };
  let fit: Fit;
  try {
    fit = new Fit(layoutOf(rollup, model, facts), scan, settings);
  } catch (thrown) {
    if (thrown instanceof QuernError) return { rollup, why: 'it cannot be built' };
    throw thrown;
  }
  const unfit = fit.whyNot();
  if (unfit) return { rollup, why: unfit };
  const built = facts.rollup(rollup);
  if (!built) {
    writer.rollupsWanted.add(rollup);
    return { rollup, why: 'it is not built, or its build failed' };
  }
  const why = fit.whyNotAsBuilt(built);
  return why ? { rollup, why } : { rollup, fit, rowCount: built.rowCount };
}

function rollupScan(rollup: Rollup, fit: Fit, scan: Scan, settings: Settings): Grouped {
  const alias = identifier(rollup.name);
  const column = (name: string | undefined) => `${alias}.${identifier(name!)}`;
  const write = (condition: Condition) =>
    conditionSql(condition, (atom) => {
      if (atom.kind !== 'field') throw new Error('a rollup was chosen for a condition that it cannot test');
      return fieldTestSql(atom.field, atom.test, column(fit.stored(atom.field)!.column), settings);
    });
  return {
    from: [`FROM ${relationSql(rollup.relation)} AS ${alias}`],
    where: fit.conditions.map(write),
    groups: scan.groups.map((field) => {
      const stored = fit.stored(field)!;
      return groupSql(field, column(stored.column), settings, stored.grain);
    }),
    items: scan.items.map((item) => {
      const { names, additive } = fit.columnsOf(item);
      const filters = item.filters.map(write);
      return additive
        ? combineSql(item.aggregate, names.map(column), filters)
        : passSql(item.aggregate, column(names[0]), filters);
    }),
  };
}
