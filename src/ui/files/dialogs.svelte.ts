import type { NodeView } from '../../workspace/types.ts';
import { navigation } from '../state/navigation.svelte.ts';
import { workbench } from '../state/workbench.svelte.ts';
import { createFile, movePath } from './operations.ts';
import { baseName, folderOf, joinPath, PLACEHOLDER, stemOf } from './paths.ts';
import type { Template } from './templates.ts';

export interface PathRequest {
  title: string;
  hint: string;
  action: string;
  initial: string;
  /** The part of `initial` that typing replaces. */
  selection: [number, number];
  /** Throws a `QuernError` if the path will not do. */
  submit(path: string): void | Promise<void>;
}

export const fileDialogs = $state<{ request?: PathRequest }>({});

export function askForNewFile(
  { noun, extension, text, ...template }: Template,
  folder = template.folder,
): void {
  const table = navigation.view === 'file' ? workbench.index.tableIn(navigation.param) : undefined;
  const initial = joinPath(folder, extension);
  const caret = initial.length - extension.length;
  fileDialogs.request = {
    title: `New ${noun}`,
    hint: 'Slashes make folders.',
    action: 'Create',
    initial,
    selection: [caret, caret],
    submit(typed) {
      if (noun === 'folder') return createFile(joinPath(typed.replace(/\/$/, ''), PLACEHOLDER), '');
      const path = baseName(typed).includes('.') ? typed : typed + extension;
      createFile(path, text(stemOf(path).replace(/\W/g, '_'), table));
    },
  };
}

export function askToRename(path: string): void {
  const start = joinPath(folderOf(path), '').length;
  fileDialogs.request = {
    title: 'Rename or move',
    hint: renameHint(workbench.index.tableIn(path)),
    action: 'Rename',
    initial: path,
    selection: [start, start + stemOf(path).length],
    submit: (target) => movePath(path, target),
  };
}

function renameHint(table: NodeView | undefined): string {
  if (!table) return 'Change the folder to move it.';
  const history = ' Under a new name it starts afresh: its history is kept under the old one.';
  return `Every ref() to it follows the new name.${table.materialized === 'incremental' ? history : ''}`;
}
