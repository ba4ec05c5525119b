import { fail } from '../../diagnostics/index.ts';
import type { FileContent, Files } from '../../project/types.ts';
import { deleteProject, listProjects, randomId } from '../../storage/browser-store.ts';
import { fromBase64, toBlob } from '../../storage/content.ts';
import type { ServedFolder } from '../../storage/folder-protocol.ts';
import { readLocal, writeLocal } from '../../storage/local.ts';
import type { ProjectData } from '../../storage/types.ts';
import { examples, FIRST_EXAMPLE } from '../gallery/examples.ts';
import { replaceAddress, sourceInUrl, type Source } from './address.ts';
import { ask, showFailure } from './dialogs.svelte.ts';
import { guardWork } from './guard.ts';
import { project } from './project.svelte.ts';
import { mayLeave, show, showNew, showSaved, TAB_PROJECT } from './switch.ts';

const TAB_FOLDER = 'quern-folder';

type Fresh = ProjectData & { route?: string };

/** Opens what the URL asks for, else the served folder, else the last project, else the first example. */
export async function startProject(): Promise<void> {
  guardWork();
  const source = sourceInUrl();
  if (project.embedded) return startEmbedded(source);
  addEventListener('hashchange', () => void followSource(sourceInUrl()));
  const served = noteFolder();
  if (source?.kind !== 'open') await followSource(source);
  if (!project.id) await resume(served);
  if (source?.kind === 'open') void followSource(source);
}

/** Opens files as a new project. Python in it runs only once it is `trusted`. */
export function createProject(name: string, files: Files, { trusted = true } = {}): Promise<boolean> {
  return openNew({ info: { name, trusted, origins: [], missing: [] }, files });
}

/** Opens a fresh copy of public/examples/<id>/. */
export async function openExample(id: string): Promise<void> {
  await openNew(await readExample(id));
}

/** Resolves to false if the user chose to stay. */
export async function openNew({ route, ...data }: Fresh): Promise<boolean> {
  if (!(await mayLeave())) return false;
  await showNew(data, route, project.embedded ? `embed-${randomId()}` : undefined);
  return true;
}

export async function openSaved(id: string): Promise<void> {
  if (await mayLeave()) await showSaved(id);
}

/** The folder that `quern serve DIR` was given, if that is what serves this page. */
export async function servedFolder(): Promise<ServedFolder | undefined> {
  if (!/^(127\.0\.0\.1|localhost)$/.test(location.hostname)) return undefined;
  const reply = fetch(new URL('folder.json', document.baseURI)).then((response) => response.json());
  return ((await reply.catch(() => null)) as ServedFolder | null) ?? undefined;
}

export async function openFolder(folder: ServedFolder, route?: string): Promise<void> {
  const store = new (await import('../../storage/folder-store.ts')).FolderStore(folder);
  const data = await store.load();
  if (await mayLeave()) show({ store, data }, route);
}

/** `isNew` unless this tab last saw the same folder, in which case it may have left it on purpose. */
async function noteFolder(): Promise<{ folder?: ServedFolder; isNew: boolean }> {
  const folder = await servedFolder();
  const isNew = folder?.id !== readLocal<string>(TAB_FOLDER, 'sessionStorage');
  writeLocal(TAB_FOLDER, folder?.id, 'sessionStorage');
  return { folder, isNew };
}

async function resume(served: ReturnType<typeof noteFolder>): Promise<void> {
  const route = location.hash.startsWith('#/') ? location.hash : '';
  const [{ folder, isNew }, saved] = await Promise.all([served, listProjects().catch(() => [])]);
  const tabId = readLocal<string>(TAB_PROJECT, 'sessionStorage');
  const own = saved.find(({ id }) => id === tabId);
  if (folder && (isNew || !own)) return openFolder(folder, route);
  const lostFolder = !folder && tabId?.startsWith('folder-');
  if (lostFolder) {
    const text =
      'Your files are on disk. To go on with them, run quern serve on their folder again and reload.';
    void ask({ title: 'The folder is no longer served', text, choices: ['OK'] });
  }
  const last = own ?? saved.find(({ id }) => !id.startsWith('embed-'));
  if (last) {
    await showSaved(last.id, lostFolder ? '' : route).catch((thrown: unknown) =>
      showFailure(`${last.info.name} could not be opened`, thrown),
    );
  }
  if (!project.id) await showNew(await readExample(FIRST_EXAMPLE), last || lostFolder ? '' : route);
}

async function followSource(source: Source | undefined): Promise<void> {
  if (!source) return;
  try {
    if (source.kind === 'open') {
      if (sourceInUrl()) replaceAddress({ hash: '' });
      await (await import('./import.ts')).offerAddress(source.address);
    } else await openNew(await read(source));
  } catch (thrown) {
    showFailure('The link could not be opened', thrown);
  }
}

/**
 * A frame keeps one project for its link, so a learner's edits are there on the next visit. The link
 * is remembered too, for a reload of the frame alone and for starting over.
 */
async function startEmbedded(linked: Source | undefined): Promise<void> {
  const known = new URLSearchParams(location.search).get('embed') ?? '';
  const source = linked ?? embedSource(known) ?? { kind: 'example', id: FIRST_EXAMPLE };
  const id = !linked && known.startsWith('embed-') ? known : `embed-${await digest(JSON.stringify(source))}`;
  writeLocal(`quern-source:${id}`, source, 'sessionStorage');
  const { route = location.hash.startsWith('#/') ? location.hash : '', ...data } = await read(source);
  const saved = await listProjects().catch(() => []);
  if (saved.some((record) => record.id === id)) await showSaved(id, route);
  else await showNew(data, route, id);
}

export function embedSource(id: string): Source | undefined {
  return readLocal<Source>(`quern-source:${id}`, 'sessionStorage');
}

/** Puts back the project of the frame's link, in place of the learner's. */
export async function startOver(): Promise<void> {
  const { id } = project;
  const { route, ...data } = await read(embedSource(id)!);
  project.close();
  await deleteProject(id).catch(() => {});
  (await import('../lesson/progress.svelte.ts')).remember(id, { at: -1, done: [] });
  await showNew(data, route, id);
}

/** Where a page is not secure there is no hash function, and a frame's edits last until its page reloads. */
async function digest(text: string): Promise<string> {
  if (!crypto.subtle) return randomId();
  return new BigUint64Array(
    await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text)),
  )[0]!.toString(36);
}

async function read(source: Source): Promise<Fresh> {
  if (source.kind === 'open') {
    fail(
      'embed',
      'A frame opens only a share link or an example.',
      'Open the address in Quern, and embed its share link.',
    );
  }
  if (source.kind === 'example') return readExample(source.id);
  const { name, missing, files, route } = await (
    await import('../../storage/link.ts')
  ).decodeLink(source.fragment);
  return { info: { name, trusted: false, origins: [], missing }, files, route };
}

async function readExample(id: string): Promise<ProjectData> {
  const example = examples.find((example) => example.id === id);
  if (!example) fail('no-example', `There is no example "${id}".`, 'Choose one from the gallery.');
  const response = await fetch(new URL(`examples/${id}.json`, document.baseURI)).catch(() => undefined);
  if (!response?.ok)
    fail('no-example', `${example.title} could not be loaded.`, 'Check your connection and try again.');
  const { files, binary } = (await response.json()) as Record<'files' | 'binary', Record<string, string>>;
  const data = Object.entries(binary).map(([path, text]) => [path, toBlob(fromBase64(text))] as const);
  return {
    info: { name: example.title, trusted: true, origins: [], missing: [] },
    files: new Map<string, FileContent>([...Object.entries(files), ...data]),
  };
}
