import BookOpen from '@lucide/svelte/icons/book-open';
import Copy from '@lucide/svelte/icons/copy';
import Download from '@lucide/svelte/icons/download';
import FileArchive from '@lucide/svelte/icons/file-archive';
import FolderDown from '@lucide/svelte/icons/folder-down';
import FolderOpen from '@lucide/svelte/icons/folder-open';
import Globe from '@lucide/svelte/icons/globe';
import HardDrive from '@lucide/svelte/icons/hard-drive';
import History from '@lucide/svelte/icons/history';
import Library from '@lucide/svelte/icons/library';
import PackageOpen from '@lucide/svelte/icons/package-open';
import Pencil from '@lucide/svelte/icons/pencil';
import Plus from '@lucide/svelte/icons/plus';
import RotateCcw from '@lucide/svelte/icons/rotate-ccw';
import type { Icon, MenuAction } from '../kit/types.ts';
import { panels } from '../shell/panels.svelte.ts';
import { ask, dialogs, showFailure, type LoadDialog } from './dialogs.svelte.ts';
import { embedSource, startOver } from './open.ts';
import { pickFiles } from './pick.ts';
import { project } from './project.svelte.ts';
import { showCopy } from './switch.ts';

function action(label: string, icon: Icon, run: () => Promise<unknown>): MenuAction {
  return {
    label,
    icon,
    onselect: () => void run().catch((thrown: unknown) => showFailure('That did not work', thrown)),
  };
}

function dialog(label: string, icon: Icon, load: LoadDialog): MenuAction {
  return { label, icon, onselect: () => (dialogs.shown = load) };
}

export const downloadAction = action('Download as a zip', Download, async () =>
  (await import('./export.ts')).downloadZip(),
);
const projectsAction = dialog('All projects…', Library, () => import('./ProjectsDialog.svelte'));
export const storageAction = dialog(
  'Storage and offline use…',
  HardDrive,
  () => import('../offline/StorageDialog.svelte'),
);
export const shareAction = dialog('Share…', Globe, () => import('../share/ShareDialog.svelte'));
const versionsAction = dialog('Earlier versions…', History, () => import('./VersionsDialog.svelte'));

/** What the project's menu and the palette offer, in groups. */
export function projectActions(): MenuAction[][] {
  if (project.embedded) {
    return [
      [versionsAction, downloadAction],
      embedSource(project.id) ? [action('Start over…', RotateCcw, confirmStartOver)] : [],
    ];
  }
  return [
    [
      projectsAction,
      dialog('New project…', Plus, () => import('./NewDialog.svelte')),
      { label: 'Examples and lessons…', icon: BookOpen, onselect: () => (panels.dialog = 'gallery') },
    ],
    [
      action('Open a zip…', FileArchive, pickZip),
      action('Open a folder…', FolderOpen, pickFolder),
      dialog('Open from GitHub or a URL…', Globe, () => import('./AddressDialog.svelte')),
    ],
    [
      ...(project.place === 'browser'
        ? [dialog('Rename the project…', Pencil, () => import('./RenameDialog.svelte'))]
        : []),
      action('Make a copy', Copy, () => project.flush().then(() => showCopy())),
      versionsAction,
      downloadAction,
      dialog('Export to dbt or Cube…', PackageOpen, () => import('../export/ExportDialog.svelte')),
      ...('showDirectoryPicker' in window
        ? [action('Save to a folder…', FolderDown, async () => (await import('./export.ts')).saveToFolder())]
        : []),
    ],
    [storageAction],
  ];
}

async function pickZip(): Promise<void> {
  const [zip] = await pickFiles({ accept: '.zip' });
  if (zip) await (await import('./import.ts')).openZip(zip);
}

async function pickFolder(): Promise<void> {
  const files = (await pickFiles({ webkitdirectory: true })).map((file) => ({
    file,
    path: file.webkitRelativePath,
  }));
  if (files.length > 0) await (await import('./import.ts')).openFiles(files);
}

async function confirmStartOver(): Promise<void> {
  const text = 'Your changes here are deleted, and the project goes back to how this page gives it.';
  if (
    (await ask({ title: 'Start over?', text, choices: ['Cancel', 'Start over'], danger: true })) ===
    'Start over'
  ) {
    await startOver();
  }
}
