import type { Files } from '../../project/types.ts';
import { toBytes } from '../../storage/content.ts';
import { exportedFiles, folderName, writeFolder, writeZip } from '../../storage/export.ts';
import { saveAs } from './save-as.ts';
import { toast } from '../kit/toasts.svelte.ts';
import { ask, runTask } from './dialogs.svelte.ts';
import { project } from './project.svelte.ts';
import { client } from './worker.svelte.ts';

type FolderPicker = (options: { mode: 'readwrite' }) => Promise<FileSystemDirectoryHandle>;

/**
 * Everything is read from this tab, not from the store, so both work when saving does not. A data
 * file that the browser has lost must not keep the rest from getting out.
 */
async function everything(): Promise<Files> {
  const files = new Map(exportedFiles(project.files, client.history));
  const lost: string[] = [];
  for (const [path, content] of files) {
    if (typeof content !== 'string') await toBytes(content.slice(0, 1)).catch(() => lost.push(path));
  }
  for (const path of lost) files.delete(path);
  if (lost.length > 0) {
    const text = 'The browser can no longer read these, so add them again from where they came:';
    void ask({ title: 'Some data is left out', text, list: lost, choices: ['OK'] });
  }
  return files;
}

export async function downloadZip(): Promise<void> {
  const name = folderName(project.name);
  saveAs(await runTask('Making the zip', async () => writeZip(name, await everything())), `${name}.zip`);
}

/** Only Chromium's browsers let a page write a folder. */
export async function saveToFolder(): Promise<void> {
  const { showDirectoryPicker } = window as unknown as { showDirectoryPicker: FolderPicker };
  const parent = await showDirectoryPicker({ mode: 'readwrite' });
  const name = await runTask('Writing the folder', async () =>
    writeFolder(parent, folderName(project.name), await everything()),
  );
  toast(`Saved to ${parent.name}/${name}.`, { tone: 'success' });
}
