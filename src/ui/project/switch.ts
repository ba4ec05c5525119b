import { fullMessage } from '../../diagnostics/index.ts';
import { BrowserStore, listProjects, randomId } from '../../storage/browser-store.ts';
import { encodeHistory } from '../../storage/history.ts';
import { writeLocal } from '../../storage/local.ts';
import type { ProjectData } from '../../storage/types.ts';
import { toast } from '../kit/toasts.svelte.ts';
import { replaceAddress } from './address.ts';
import { ask, dialogs } from './dialogs.svelte.ts';
import { project, type Opening } from './project.svelte.ts';
import { client } from './worker.svelte.ts';

/** In `sessionStorage`, so that each tab comes back to its own project. */
export const TAB_PROJECT = 'quern-project';
const DAMAGED_HISTORY = 'damaged-history.bin';

/** Puts a project in the open one's place. `route` is the view to show, as a `#/…` fragment. */
export function show(opening: Omit<Opening, 'onTrouble'>, route = ''): void {
  const { id } = opening.store;
  if (project.embedded) replaceAddress({ search: `?embed=${id}`, hash: route });
  else {
    writeLocal(TAB_PROJECT, id, 'sessionStorage');
    replaceAddress({ hash: route });
  }
  dialogs.displaced = false;
  project.show({ ...opening, onTrouble });
}

export async function showSaved(id: string, route?: string): Promise<void> {
  const store = new BrowserStore(id);
  const { stashed, damagedHistory, ...data } = await store.load();
  if (id !== project.id) await project.flush();
  const history = damagedHistory && encodeHistory({ tables: [], extra: {} });
  const files = damagedHistory ? new Map(stashed).set(DAMAGED_HISTORY, damagedHistory) : stashed;
  show({ store, data, unsaved: { files, history } }, route);
  if (damagedHistory) {
    const text = `Incremental models and snapshots start over. What was stored is now the file ${DAMAGED_HISTORY}.`;
    void ask({ title: 'The table history was damaged', text, choices: ['OK'] });
  }
}

/** A new project never takes the name, or the place, of a saved one. */
export async function showNew(data: ProjectData, route?: string, id = randomId()): Promise<void> {
  const taken = new Set((await listProjects().catch(() => [])).map(({ info }) => info.name));
  const wanted = data.info.name.trim().slice(0, 100) || 'Untitled';
  let name = wanted;
  for (let count = 2; taken.has(name) && !project.embedded; count++) name = `${wanted} ${count}`;
  // The project that is going may have been edited meanwhile.
  if (project.saveState === 'saving' && !copying) await project.flush();
  const named = { ...data, info: { ...data.info, name } };
  show({ store: new BrowserStore(id, named.info), data: named, unsaved: named }, route);
  void project.flush();
}

/** Carries on in a new project that has all that this tab has, saved or not. */
export async function showCopy(name = `${project.name} (copy)`): Promise<void> {
  const { trusted, origins, missing, files, edited } = project;
  const id = project.embedded ? `embed-${randomId()}` : undefined;
  await showNew(
    { info: { name, trusted, origins, missing }, files, history: client.history },
    location.hash,
    id,
  );
  project.edited = edited;
}

/** Whether the open project may be closed: it is saved, or the user has agreed to lose what is not. */
export async function mayLeave(): Promise<boolean> {
  if ((await project.flush()) || !project.edited) return true;
  const choice = await ask({
    title: `${project.name} is not saved`,
    problem: project.saveProblem,
    choices: ['Discard the changes', 'Download, then go on'],
  });
  if (choice?.startsWith('Download')) await (await import('./export.ts')).downloadZip();
  return choice !== undefined;
}

let copying = false;

const onTrouble: Opening['onTrouble'] = (event) => {
  if (event.type === 'conflict') {
    void ask({
      title: 'Both versions were kept',
      text: `${event.path} changed on disk while you were editing it. Yours is in place, and the other is ${event.keptAs}.`,
      choices: ['OK'],
    });
  } else if (event.type === 'unreadable') {
    toast(fullMessage(event.problem), { tone: 'danger' });
  } else if (event.type === 'erased') {
    void carryOn(project.name, "The browser erased Quern's storage, so this project was saved again.");
  } else if (project.unsaved?.files.size) {
    void carryOn(
      undefined,
      'Another tab opened or deleted this project, so your latest edits went into a copy.',
    );
  } else if (!dialogs.displaced) {
    dialogs.displaced = true;
    void client.stop();
  }
};

async function carryOn(name: string | undefined, message: string): Promise<void> {
  if (copying) return;
  copying = true;
  await showCopy(name).finally(() => (copying = false));
  toast(message);
}
