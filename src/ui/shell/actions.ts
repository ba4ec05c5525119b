import { askForNewFile, askToRename } from '../files/dialogs.svelte.ts';
import { lastUndo, pickDataFiles, removePath, undoLast } from '../files/operations.ts';
import { closeTab, stepTab } from '../files/tabs.svelte.ts';
import { TEMPLATES } from '../files/templates.ts';
import { projectActions, shareAction } from '../project/actions.ts';
import { project } from '../project/project.svelte.ts';
import { client } from '../project/worker.svelte.ts';
import { navigation, show } from '../state/navigation.svelte.ts';
import { largeText, liveMode, narrow, theme } from '../state/preferences.svelte.ts';
import { workbench } from '../state/workbench.svelte.ts';
import { panels } from './panels.svelte.ts';
import { VIEWS } from './views.ts';

/** Something the palette lists, and that a shortcut or a menu may also run. */
export interface Action {
  label: string;
  shortcut?: string;
  run(): unknown;
}

/** What can be done now. */
export function availableActions(): Action[] {
  const ofProject = [...projectActions().flat(), shareAction].map(({ label, onselect }) => ({
    label,
    run: onselect,
  }));
  return [...buildActions(), ...fileActions(), ...viewActions(), ...ofProject, ...settingActions()];
}

export function buildActions(): Action[] {
  const node = navigation.view === 'file' ? workbench.index.tableIn(navigation.param) : undefined;
  const selections = node
    ? [
        {
          label: `Build ${node.name} and what it needs`,
          run: () => workbench.build({ select: [`+${node.id}`] }),
        },
        {
          label: `Build ${node.name} and what follows`,
          run: () => workbench.build({ select: [`${node.id}+`] }),
        },
      ]
    : [];
  return [
    { label: 'Build everything', shortcut: 'Mod+B', run: () => workbench.building || workbench.build() },
    ...selections,
    { label: 'Run without tests', run: () => workbench.build({ command: 'run' }) },
    { label: 'Run tests', run: () => workbench.build({ command: 'test' }) },
    { label: 'Full refresh of incremental models', run: () => workbench.build({ fullRefresh: true }) },
  ];
}

function fileActions(): Action[] {
  const file = navigation.view === 'file' && project.files.has(navigation.param) && navigation.param;
  const undo = lastUndo();
  return [
    ...Object.values(TEMPLATES).map((template) => ({
      label: `New ${template.noun}…`,
      shortcut: template === TEMPLATES.model ? 'Alt+N' : undefined,
      run: () => askForNewFile(template),
    })),
    { label: 'Add data files…', run: pickDataFiles },
    ...(file
      ? [
          { label: 'Rename or move this file…', run: () => askToRename(file) },
          { label: 'Delete this file', run: () => removePath(file) },
          { label: 'Close this tab', shortcut: 'Alt+W', run: () => closeTab(file) },
          { label: 'Next tab', shortcut: 'Alt+PageDown', run: () => stepTab(1) },
          { label: 'Previous tab', shortcut: 'Alt+PageUp', run: () => stepTab(-1) },
        ]
      : []),
    ...(undo ? [{ label: `Undo: ${undo}`, run: undoLast }] : []),
  ];
}

function viewActions(): Action[] {
  return [
    { label: 'Find a file or an action', shortcut: 'Mod+K', run: () => (panels.palette = '') },
    { label: 'Go to a file', shortcut: 'Mod+P', run: () => (panels.palette = '') },
    { label: 'Run a quern command…', shortcut: 'Mod+J', run: () => (panels.palette = 'quern ') },
    { label: 'Search the project', shortcut: 'Mod+Shift+F', run: () => showSidebar('search') },
    { label: 'Show or hide the file tree', shortcut: 'Mod+\\', run: toggleSidebar },
    { label: 'Show problems', shortcut: 'Alt+P', run: () => (panels.dialog = 'problems') },
    ...VIEWS.map(({ id, label }, index) => ({
      label: `Go to ${label}`,
      shortcut: `Alt+Shift+${(index + 1) % 10}`,
      run: () => show(id),
    })),
    { label: 'Keyboard shortcuts', run: () => (panels.dialog = 'shortcuts') },
  ];
}

function settingActions(): Action[] {
  return [
    { label: 'Stop', shortcut: 'Alt+X', run: () => workbench.stop() },
    {
      label: `Turn live mode ${liveMode.current ? 'off' : 'on'}`,
      run: () => workbench.setLive(!liveMode.current),
    },
    { label: 'Light theme', run: () => (theme.current = 'light') },
    { label: 'Dark theme', run: () => (theme.current = 'dark') },
    { label: 'Large text for a projector, on or off', run: () => (largeText.current = !largeText.current) },
    { label: 'Restart the engine', run: () => client.restart() },
  ];
}

function showSidebar(content: 'files' | 'search'): void {
  Object.assign(panels, { sidebar: content, drawer: true, sidebarRequests: panels.sidebarRequests + 1 });
  show('file');
}

export function toggleSidebar(): void {
  const showing = navigation.view === 'file' && (narrow.current ? panels.drawer : panels.sidebar);
  if (!showing) showSidebar('files');
  else if (narrow.current) panels.drawer = false;
  else panels.sidebar = undefined;
}
