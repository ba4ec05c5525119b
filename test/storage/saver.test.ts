import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fail } from '../../src/diagnostics/index.ts';
import type { FileContent } from '../../src/project/types.ts';
import { applyChanges, realChanges } from '../../src/storage/changes.ts';
import { byteSize } from '../../src/storage/content.ts';
import { Saver } from '../../src/storage/saver.ts';
import type { Changes, Store } from '../../src/storage/types.ts';

/** A store of limited room that, as browsers do, counts a write before what it frees. */
function openProject(room: number, start: [string, FileContent][] = []) {
  const stored = new Map(start);
  const files = new Map(start);
  const total = (contents: Iterable<FileContent | null>) =>
    [...contents].reduce((sum, content) => sum + byteSize(content ?? ''), 0);
  const opened = { room, stored, files, state: 'saved', lies: 0, edit, saver: undefined as unknown as Saver };
  const store = {
    id: 'p',
    close() {},
    async save(changes: Changes) {
      await Promise.resolve();
      const added = total(changes.files.values());
      if (added > 0 && total(stored.values()) + added > opened.room) fail('store-full', 'Full.', '');
      applyChanges(stored, changes.files);
    },
  };
  opened.saver = new Saver(store as unknown as Store, stored, ({ state }) => {
    opened.state = state;
    const same =
      stored.size === files.size && [...files].every(([path, content]) => stored.get(path) === content);
    if (state === 'saved' && !same) opened.lies++;
  });
  function edit(...entries: [string, FileContent | null][]) {
    const changes = realChanges(files, entries);
    applyChanges(files, changes);
    opened.saver.add({ files: changes });
  }
  return opened;
}

const blob = (bytes: number) => new Blob(['x'.repeat(bytes)]);

test('it says "saved" only when the store has everything, however edits, writes and failures interleave', () => {
  const path = fc.constantFrom('a', 'b', 'c');
  const content = fc.oneof(fc.constantFrom('x', 'yy', null), fc.nat(60).map(blob));
  const step = fc.record({ path, content, flush: fc.boolean(), ticks: fc.nat(12), room: fc.nat(100) });
  return fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 25 }), async (steps) => {
      const project = openProject(100);
      for (const { path, content, flush, ticks, room } of steps) {
        project.room = room;
        project.edit([path, content]);
        if (flush) void project.saver.flush();
        for (let tick = 0; tick < ticks; tick++) await Promise.resolve();
      }
      project.room = Infinity;
      expect(await project.saver.flush()).toBe(true);
      project.saver.close();
      expect(project).toMatchObject({ state: 'saved', lies: 0 });
    }),
    { seed: 3, numRuns: 300 },
  );
});

test('code is saved past a data file that does not fit, and removing another makes room for it', async () => {
  const project = openProject(100, [['old.csv', blob(60)]]);
  project.edit(['new.csv', blob(60)], ['a.sql', 'select 1']);
  expect(await project.saver.flush()).toBe(false);
  expect([project.state, ...project.stored.keys()]).toEqual(['unsaved', 'old.csv', 'a.sql']);
  project.edit(['old.csv', null]);
  await project.saver.flush();
  expect(await project.saver.flush()).toBe(true);
  expect([...project.stored.keys()]).toEqual(['a.sql', 'new.csv']);
});

test('table history and a new name are saved past a data file that does not fit', async () => {
  const project = openProject(10);
  project.edit(['big.csv', blob(60)]);
  project.saver.add({ history: blob(1), info: { name: 'New', trusted: false, origins: [], missing: [] } });
  await project.saver.flush();
  project.saver.close();
  expect(project.saver.unsaved).toEqual({ files: project.files });
});

test('a move that does not fit leaves the file where it was', async () => {
  const data = blob(60);
  const project = openProject(100, [['old.csv', data]]);
  project.edit(['old.csv', null], ['new.csv', data]);
  expect(await project.saver.flush()).toBe(false);
  project.saver.close();
  expect([...project.stored.keys()]).toEqual(['old.csv']);
});
