import { holdsHistory } from '../history/tables.ts';
import { changedFiles, touchedIds } from './edits.ts';
import { compareNumbers } from './numbers.ts';
import type { Side } from './side.ts';
import { compareTable, isTable } from './tables.ts';
import type { Pair, Review, TestChange } from './types.ts';

export { Side } from './side.ts';

/** What the edits between two projects did. Each is built as far as the answer needs, and no history advances. */
export async function compare(sides: Pair<Side>): Promise<Review> {
  const { before, after } = sides;
  const files = await changedFiles({ before: before.files, after: after.files });
  const review: Review = { files, tables: [], sameTables: 0, waiting: [], tests: [], numbers: [] };
  if (files.length === 0) return review;

  for (const id of touchedIds(sides, files)) {
    const [old, now] = [before.manifest.nodes.get(id), after.manifest.nodes.get(id)];
    if ((now ?? old)!.kind === 'test') {
      const test = {
        id,
        name: (now ?? old)!.name,
        before: await runTest(id, before),
        after: await runTest(id, after),
      };
      if (isFlip(test)) review.tests.push(test);
    } else if (isTable(now) || isTable(old)) {
      const change = await compareTable(id, sides);
      if (change) review.tables.push(change);
      if (now && (holdsHistory(now) || now.kind === 'task') && after.session.state.isHeld(id))
        review.waiting.push(now.name);
      else if (!change) review.sameTables++;
    }
  }
  return { ...review, numbers: await compareNumbers(sides) };
}

async function runTest(id: string, side: Side): Promise<TestChange['before']> {
  const node = side.manifest.nodes.get(id);
  if (node?.kind !== 'test' || node.config.on_request === true) return null;
  for (const parent of node.dependsOn) {
    if ((await side.build(parent)) !== undefined) return { status: 'skipped', failures: null };
  }
  await side.build(id);
  const { status, failures } = side.session.state.standingResult(node, side.files) ?? {
    status: 'skipped',
    failures: null,
  };
  return { status, failures };
}

/** A test that is skipped says nothing that its broken model does not, and a new one that passes is no news. */
function isFlip({ before, after }: TestChange): boolean {
  if (after?.status === 'skipped') return false;
  const outcome = (result: TestChange['before']) =>
    !result || result.status === 'pass' || result.status === 'skipped'
      ? 'pass'
      : `${result.status} ${result.failures}`;
  return outcome(before) !== outcome(after);
}
