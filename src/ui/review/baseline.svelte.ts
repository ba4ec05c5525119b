import type { Files } from '../../project/types.ts';
import type { EncodedHistory } from '../../storage/types.ts';
import type { EncodedBaseline } from '../../worker/history.ts';
import { project } from '../project/project.svelte.ts';
import { client } from '../project/worker.svelte.ts';

interface State {
  key: string;
  files: Files;
  history: EncodedHistory | undefined;
  time: Date;
}

/** The states that edits can be compared with. This loads with the app, to see each project as it opens. */
class Baselines {
  opened = $state.raw<State>();
  pinned = $state.raw<State>();
  chosen = $state<'opened' | 'pinned'>('opened');
  #count = 0;

  constructor() {
    project.subscribe(({ type }) => {
      if (type !== 'open') return;
      this.opened = this.#capture();
      this.pinned = undefined;
      this.chosen = 'opened';
    });
  }

  pin(): void {
    this.pinned = this.#capture();
    this.chosen = 'pinned';
  }

  /** The chosen state, by the files in which it differs from the project now. */
  get current(): EncodedBaseline {
    const { key = '', files = project.files, history } = this[this.chosen] ?? {};
    const paths = [...new Set([...files.keys(), ...project.files.keys()])];
    const changed = paths.filter((path) => files.get(path) !== project.files.get(path));
    return {
      key,
      history,
      files: Object.fromEntries(changed.map((path) => [path, files.get(path) ?? null])),
    };
  }

  #capture(): State {
    return {
      key: String(++this.#count),
      files: new Map(project.files),
      history: client.history,
      time: new Date(),
    };
  }
}

export const baselines = new Baselines();
