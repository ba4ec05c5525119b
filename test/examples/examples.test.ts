import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { chartFor, shapeOf } from '../../src/ui/charts/shape.ts';
import { examples } from '../../src/ui/gallery/examples.ts';
import { filesOf, openProject } from '../support/project.ts';

const open = async (id: string) => openProject(await filesOf(`public/examples/${id}`));
const ofKind = (kind: string) => examples.filter((example) => example.kind === kind).map(({ id }) => id);

test('the gallery lists every example', () => {
  const folders = readdirSync(new URL('../../public/examples', import.meta.url));
  expect(examples.map(({ id }) => id).sort()).toEqual(folders.sort());
});

// The pipeline example needs Python, so it is built with the tests of pipelines.
test.each(ofKind('project').filter((id) => id !== 'pipeline'))(
  '%s builds cleanly, and draws its saved queries',
  async (id) => {
    const workspace = await open(id);
    const { ok, results, diagnostics } = await workspace.build();
    expect(diagnostics).toEqual([]);
    expect(results.filter(({ status }) => status !== 'success' && status !== 'pass')).toEqual([]);
    expect(ok).toBe(true);

    for (const { id: node } of (await workspace.compile()).nodes.filter(({ kind }) => kind === 'analysis')) {
      expect((await workspace.results.open({ node })).columns.length, node).toBeGreaterThan(1);
    }

    const { queries } = workspace.saved.list();
    expect(queries.length).toBeGreaterThan(id === 'library' ? 0 : 3);
    for (const { name, query, chart } of queries) {
      const result = await workspace.semantic.query(query);
      expect(result.data.length, name).toBeGreaterThan(0);
      if (chart) expect(chartFor(shapeOf(result), chart), name).toBe(chart);
    }

    const { cubes, metrics } = await workspace.semantic.meta();
    for (const { name } of [
      ...metrics,
      ...cubes.flatMap(({ measures }) => measures.filter(({ cumulative }) => !cumulative)),
    ]) {
      const { data } = await workspace.semantic.query({ measures: [name] });
      expect(data.at(-1)[name], name).toBeTypeOf('number');
    }
  },
);

describe.each(ofKind('lesson'))('%s', (id) => {
  test('each step fails until its solution is written, and then passes', async () => {
    const workspace = await open(id);
    expect((await workspace.build()).diagnostics).toEqual([]);
    const { steps } = workspace.lesson.read();
    expect(steps.filter(({ checks }) => checks.length > 0).length).toBeGreaterThan(4);

    for (const [index, { title, open, explore, checks, solution }] of steps.entries()) {
      if (open) expect(workspace.session.files.has(open), title).toBe(true);
      if (explore?.measures) expect(await workspace.semantic.validate(explore), title).toEqual([]);
      if (checks.length === 0) continue;
      expect(
        (await workspace.lesson.check(index)).some(({ passed }) => !passed),
        title,
      ).toBe(true);
      workspace.updateFiles(solution);
      await workspace.build({ live: true });
      expect(await workspace.lesson.check(index), title).toEqual(checks.map(() => ({ passed: true })));
    }
    expect(await workspace.build()).toMatchObject({ ok: true, diagnostics: [] });
  });
});
