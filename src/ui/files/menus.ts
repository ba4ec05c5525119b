import Copy from '@lucide/svelte/icons/copy';
import Pencil from '@lucide/svelte/icons/pencil';
import Trash from '@lucide/svelte/icons/trash-2';
import Upload from '@lucide/svelte/icons/upload';
import { copyText } from '../kit/clipboard.ts';
import type { MenuItem } from '../kit/types.ts';
import { askForNewFile, askToRename } from './dialogs.svelte.ts';
import { pickDataFiles, removePath } from './operations.ts';
import { isWithin } from './paths.ts';
import { TEMPLATES } from './templates.ts';

/** What can be made in a folder, or anywhere. */
export function newMenu(folder?: string): MenuItem[] {
  const fitting = Object.values(TEMPLATES).filter(
    (template) => !folder || !template.folder || isWithin(folder, template.folder),
  );
  return [
    ...fitting.map((template) => ({
      label: `New ${template.noun}…`,
      onselect: () => askForNewFile(template, folder),
    })),
    ...(folder
      ? []
      : ['separator' as const, { label: 'Add data files…', icon: Upload, onselect: pickDataFiles }]),
  ];
}

export function pathMenu({ path, folder }: { path: string; folder: boolean }): MenuItem[] {
  return [
    ...(folder ? [...newMenu(path), 'separator' as const] : []),
    { label: 'Rename or move…', icon: Pencil, hint: 'F2', onselect: () => askToRename(path) },
    { label: 'Copy path', icon: Copy, onselect: () => copyText(path) },
    { label: 'Delete', icon: Trash, hint: 'Del', danger: true, onselect: () => removePath(path) },
  ];
}
