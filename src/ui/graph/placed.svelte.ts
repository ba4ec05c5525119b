import { wrap } from 'comlink';
import { error, QuernError } from '../../diagnostics/index.ts';
import { Query } from '../state/query.svelte.ts';
import type { LayOut } from './layout-worker.ts';
import type { Layout, Outline } from './layout.ts';
import type { Picture } from './scene.ts';

let layOut: ((outlines: Outline[]) => Promise<Layout>) | undefined;

function startWorker(): NonNullable<typeof layOut> {
  const worker = new Worker(new URL('./layout-worker.ts', import.meta.url), { type: 'module' });
  const remote = wrap<LayOut>(worker);
  const failure = new Promise<never>((_, reject) => {
    worker.onerror = () => {
      layOut = undefined;
      reject(
        new QuernError(
          error('not-loaded', 'The graph could not be drawn.', 'Check the connection, then reload.'),
        ),
      );
    };
  });
  return (outlines) => Promise.race([remote(outlines), failure]);
}

/**
 * A picture with the places of its cards. One of a new shape shows once it has been laid out, and
 * the last stays until then. Call it while a component initialises.
 */
export function place(picture: () => Picture) {
  // As text, so that a build, which changes no shape, lays nothing out again.
  const shape = $derived.by(() => {
    const { cards, columns } = picture();
    return JSON.stringify(
      cards.map(({ id, parents }): Outline => ({ id, parents, rows: columns.get(id)?.length ?? 0 })),
    );
  });
  const laidOut = new Query(async () => ({
    shape,
    layout: await (layOut ??= startWorker())(JSON.parse(shape)),
  }));
  let last: { picture: Picture; layout: Layout } | undefined;
  const current = $derived.by(() => {
    if (laidOut.value?.shape === shape) last = { picture: picture(), layout: laidOut.value.layout };
    return last;
  });
  return {
    get current() {
      return current;
    },
    get problem() {
      return laidOut.problem;
    },
  };
}
