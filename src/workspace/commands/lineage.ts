import { fail } from '../../diagnostics/index.ts';
import { problemBuilding } from '../build/build.ts';
import type { Workspace } from '../workspace.ts';
import { diffCommand } from './diff.ts';
import { impactText, mermaidText, treeText, type Drawing } from './lineage-text.ts';
import { USAGE } from './parse.ts';
import { diagnosticText } from './text.ts';
import type { Command, CommandIo, Flag, Invocation } from './types.ts';

const FILTERS: Flag = {
  name: 'filters',
  summary: 'Also follow columns that only filter, join, group or order.',
};
const FORMAT: Flag = {
  name: 'format',
  value: 'FORMAT',
  choices: ['text', 'mermaid'],
  summary: 'Print text, or a Mermaid flowchart.',
};

const lineage: Command = {
  name: 'lineage',
  summary: 'Trace a column, member or metric back to its sources.',
  project: true,
  arguments: [{ name: 'ID' }],
  flags: [FILTERS, FORMAT],
  async run(workspace, { arguments: [id], flags }, io) {
    await prepare(workspace, flags, io);
    const found = await workspace.lineage.upstream(id!, { filters: flags.filters !== undefined });
    return print(found, flags, io, () => treeText(found));
  },
};

const impact: Command = {
  name: 'impact',
  summary: 'List what a change to a column, member or node would reach.',
  project: true,
  arguments: [{ name: 'ID' }],
  flags: [FILTERS, FORMAT],
  async run(workspace, { arguments: [id], flags }, io) {
    await prepare(workspace, flags, io);
    const found = await workspace.lineage.impact(id!, { filters: flags.filters !== undefined });
    const widest = await workspace.lineage.impact(id!, { filters: true });
    return print(found, flags, io, () => impactText(found, widest));
  },
};

const graph: Command = {
  name: 'graph',
  summary: 'Print the graph from sources to metrics.',
  project: true,
  arguments: [],
  flags: [{ name: 'columns', summary: 'Join columns and members, instead of whole nodes.' }, FILTERS, FORMAT],
  async run(workspace, { flags }, io) {
    let drawing: Drawing;
    if (flags.columns) {
      await prepare(workspace, flags, io);
      drawing = await workspace.lineage.everything({ filters: flags.filters !== undefined });
    } else drawing = await nodeGraph(workspace);
    const parents = new Map(drawing.nodes.map(({ id }) => [id, new Set<string>()]));
    for (const { from, to } of drawing.edges) parents.get(to)?.add(from);
    const lines = [...parents].map(([id, from]) => (from.size > 0 ? `${id} ← ${[...from].join(', ')}` : id));
    return print(drawing, flags, io, () => lines.join('\n'));
  },
};

export const lineageCommands: Command[] = [lineage, impact, graph, diffCommand];

/** Builds the tables that are missing. One that fails is traced as far as its SQL allows. */
async function prepare(workspace: Workspace, flags: Invocation['flags'], io: CommandIo): Promise<void> {
  const failures = await workspace.session.turn(async (turn) => {
    const tables = [...turn.compilation.manifest.nodes.values()].filter((node) => 'columns' in node);
    const made = new Set(tables.flatMap(({ dependsOn }) => dependsOn));
    const messages = new Set<string>();
    // A task that no table reads is left alone: it may do anything.
    for (const { id } of tables.filter(({ id, kind }) => kind !== 'task' || made.has(id))) {
      const problem = await problemBuilding(turn, id);
      if (problem) messages.add(diagnosticText({ ...problem, severity: 'warning' }));
    }
    return messages;
  });
  if (flags.format?.[0] !== 'mermaid') failures.forEach((message) => io.say(message));
}

async function nodeGraph(workspace: Workspace): Promise<Drawing> {
  const drawn = (await workspace.compile()).nodes.filter(({ kind }) => kind !== 'test');
  return {
    nodes: drawn.map(({ id, kind, name }) => ({ id, kind, name, owner: id })),
    edges: drawn.flatMap(({ id, dependsOn }) => dependsOn.map((from) => ({ from, to: id }))),
  };
}

function print(found: Drawing, flags: Invocation['flags'], io: CommandIo, text: () => string): boolean {
  if (flags.json && flags.format)
    fail(USAGE, '--json and --format cannot be used together.', 'Keep one of them.');
  io.print(found, () => (flags.format?.[0] === 'mermaid' ? mermaidText(found) : text()));
  return true;
}
