import type { NodeKind } from '../../workspace/types.ts';
import { baseName, folderOf, PLACEHOLDER } from '../files/paths.ts';
import { openTabs } from '../files/tabs.svelte.ts';
import { project } from '../project/project.svelte.ts';
import { runLog } from '../runs/log.svelte.ts';
import { availableActions, type Action } from '../shell/actions.ts';
import { openFile, openLocation } from '../state/navigation.svelte.ts';
import { isTextList, Stored } from '../state/stored.svelte.ts';
import { workbench } from '../state/workbench.svelte.ts';
import { rank } from './match.ts';

export interface Choice extends Action {
  detail?: string;
  file?: string;
  kind?: NodeKind;
}

const MOST_SHOWN = 40;
const commandHistory = new Stored<string[]>('commands', [], isTextList);
const SAMPLE_COMMANDS = [
  'quern build',
  'quern test',
  'quern run --full-refresh',
  'quern compile',
  'quern --help',
];

export function isCommandLine(query: string): boolean {
  return /^\s*quern\s/.test(query);
}

export function choicesFor(query: string): Choice[] {
  if (isCommandLine(query)) return commandChoices(query.trim());
  if (query.startsWith('>')) return rank(availableActions(), query.slice(1));
  if (query.trim() === '')
    return [...openTabs().map(fileChoice).reverse().slice(0, 5), ...availableActions()];
  const files = [...project.files.keys()].filter((path) => baseName(path) !== PLACEHOLDER).map(fileChoice);
  // Models are found by their files; these share theirs with others.
  const named = workbench.index.nodes
    .filter(({ kind, location }) => kind !== 'test' && /\.(ya?ml|py)$/.test(location.file))
    .map(({ name, kind, location }) => ({
      label: name,
      detail: kind,
      kind,
      run: () => openLocation(location),
    }));
  return rank<Choice>([...files, ...named, ...availableActions()], query).slice(0, MOST_SHOWN);
}

function fileChoice(path: string): Choice {
  return { label: baseName(path), detail: folderOf(path), file: path, run: () => openFile(path) };
}

function commandChoices(line: string): Choice[] {
  const known = [...commandHistory.current, ...SAMPLE_COMMANDS].filter((earlier) => earlier.startsWith(line));
  return [...new Set([...(line === 'quern' ? [] : [line]), ...known])].map((command) => ({
    label: command,
    detail: command !== line && commandHistory.current.includes(command) ? 'run before' : undefined,
    run() {
      commandHistory.current = [...new Set([command, ...commandHistory.current])].slice(0, 20);
      return runLog.command(command);
    },
  }));
}
