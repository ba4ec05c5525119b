import { fail, formatCount, plural } from '../../diagnostics/index.ts';
import { copyOf } from '../../storage/content.ts';
import { directUrl, GITHUB, parseRepository, readRepository } from '../../storage/github.ts';
import { importEntries, isLfsPointer, type OnProgress } from '../../storage/import.ts';
import { download, parseWebUrl, type Fetch } from '../../storage/remote.ts';
import type { Imported } from '../../storage/types.ts';
import { readZip } from '../../storage/zip-read.ts';
import { isPlainOrigin, openGate } from '../../worker/gate.ts';
import { formatBytes } from '../kit/format.ts';
import { toast } from '../kit/toasts.svelte.ts';
import { ask, runTask, showFailure, type Task } from './dialogs.svelte.ts';
import { openNew } from './open.ts';

/** Opens a zip as a new project, and tells the user if it cannot. */
export function openZip(zip: File): Promise<void> {
  return open(zip.name, (task) => readZip(zip, zip.name, countFiles(task)));
}

/** The same for the files of a folder, whose name starts their paths, or for a project's parts that were dropped together. */
export function openFiles(files: { path: string; file: File }[]): Promise<void> {
  const top = `${files[0]?.path.split('/')[0]}/`;
  const folder = files.every(({ path }) => path.startsWith(top)) ? top : '';
  const name = folder.slice(0, -1) || 'Dropped files';
  const entries = files.map(({ path, file }) => ({
    path: path.slice(folder.length),
    bytes: file.size,
    read: () => copyOf(file),
  }));
  return open(name, (task) => importEntries(name, entries, countFiles(task)));
}

/** The origins that opening an address would contact. It throws if the address is of no use. */
export function originsOf(address: string): string[] {
  return parseRepository(address) ? Object.values(GITHUB) : [fileUrl(address).origin];
}

/** Opens a public GitHub repository or the URL of a zip. The user must have agreed to `originsOf(address)`. */
export function openAddress(address: string): Promise<void> {
  const repository = parseRepository(address);
  const name = repository?.name ?? (fileUrl(address).pathname.split('/').at(-1) || 'The download');
  return open(name, async (task) =>
    repository
      ? throughGate(address, task, (fetch) => readRepository(fetch, repository, countFiles(task)))
      : readZip(await downloadFile(address, task), name, countFiles(task)),
  );
}

/** For an address that came in a link: nothing is fetched until the user agrees. */
export async function offerAddress(address: string): Promise<void> {
  const hosts = originsOf(address).map((origin) => new URL(origin).host);
  const choice = await ask({
    title: 'Open this project?',
    text: `The link asks Quern to download a project from ${hosts.join(' and ')}. It opens as a new project, and its Python does not run until you trust it.`,
    list: [address],
    choices: ['Cancel', 'Download and open'],
  });
  if (choice === 'Download and open') await openAddress(address);
}

export async function downloadFile(address: string, task: Task): Promise<Blob> {
  const file = await throughGate(address, task, (fetch) =>
    download(fetch, fileUrl(address).href, (bytes) => task.report(formatBytes(bytes))),
  );
  if (await isLfsPointer(file)) {
    fail(
      'lfs-pointer',
      'That address gives a Git LFS pointer, not the file.',
      'Download the file yourself and open it here.',
    );
  }
  return file;
}

function fileUrl(address: string): URL {
  const url = directUrl(parseWebUrl(address));
  if (!isPlainOrigin(url.origin))
    fail('bad-url', `Quern cannot reach ${url.host}.`, 'Use a plain host name.');
  return url;
}

async function throughGate<T>(
  address: string,
  { signal }: Task,
  work: (fetch: Fetch) => Promise<T>,
): Promise<T> {
  const gate = await openGate(originsOf(address));
  try {
    return await work((url, init) => gate.window.fetch(url, { ...init, signal }));
  } finally {
    gate.close();
  }
}

function countFiles(task: Task): OnProgress {
  return (done, total) => task.report(`${formatCount(done)} of ${plural(total, 'file')}`);
}

async function open(label: string, read: (task: Task) => Promise<Imported>): Promise<void> {
  try {
    const { name, files, history, skipped } = await runTask(`Opening ${label}`, read);
    const opened = await openNew({
      info: { name, trusted: false, origins: [], missing: [] },
      files,
      history,
    });
    if (!opened || skipped.length === 0) return;
    const text =
      "Quern leaves out hidden files, tools' output, symbolic links, submodules and Git LFS files.";
    toast(`Opened ${plural(files.size, 'file')} and left out ${formatCount(skipped.length)}.`, {
      action: {
        label: 'Show',
        run: () => void ask({ title: 'Left out', text, list: skipped, choices: ['OK'] }),
      },
    });
  } catch (thrown) {
    showFailure(`${label} could not be opened`, thrown);
  }
}
