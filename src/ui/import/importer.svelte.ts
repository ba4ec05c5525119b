import { isCancellation, plural, toDiagnostic, type Diagnostic } from '../../diagnostics/index.ts';
import type { FileContent } from '../../project/types.ts';
import { copyOf } from '../../storage/content.ts';
import type { Addition } from '../../workspace/intake/add.ts';
import type { IncomingFile, ReadSettings } from '../../workspace/intake/drafts.ts';
import type { Staged } from '../../workspace/intake/staging.ts';
import { toast } from '../kit/toasts.svelte.ts';
import { project } from '../project/project.svelte.ts';
import { api, onEvent } from '../project/worker.svelte.ts';
import { openFile, show } from '../state/navigation.svelte.ts';

/** Past this, a file is refused unread. */
const MAX_BYTES = 2 ** 31;

/** A File follows the disk, or fails once that changes. What is added must be what the preview showed. */
async function detach(file: IncomingFile): Promise<IncomingFile> {
  const { content } = file;
  return content instanceof File && content.size <= MAX_BYTES
    ? { ...file, content: await copyOf(content) }
    : file;
}

/** Files on their way into a project. Nothing is written until `finish`. */
class Importer {
  open = $state(false);
  tables = $state.raw<Staged[]>([]);
  /** By the path of a dropped file: the project file that it would replace. */
  replaces = $state.raw(new Map<string, string>());
  busy = $state<{ label: string; fraction?: number }>();
  problem = $state.raw<Diagnostic>();
  readonly usable = $derived(this.tables.filter(({ loaded }) => loaded));
  /** Counts requests and closings: only the answer to the latest request is used. */
  #round = 0;

  constructor() {
    onEvent((event) => {
      if (event.type !== 'node-progress' || !event.id.startsWith('import:') || !this.busy) return;
      this.busy = { label: `Reading ${event.id.slice('import:'.length)}…`, fraction: event.fraction };
    });
  }

  /** Files that are added while it is open join those that are there. */
  async start(files: IncomingFile[]): Promise<void> {
    if (this.busy) return toast('Wait until these files are read, or cancel.');
    this.open = true;
    await this.#work('Reading…', async (current) => {
      const known = await api.intake.knownPaths(files.map(({ path }) => path));
      const staged = await api.intake.stage(await Promise.all(files.map(detach)));
      if (!current()) return this.#release(staged);
      const again = this.tables.filter((table) => files.some(({ path }) => path === table.files[0]!.path));
      this.#release(again);
      this.tables = [...this.tables.filter((table) => !again.includes(table)), ...staged];
      const replaced = files.flatMap(({ path }, index) =>
        project.files.has(known[index] ?? '') ? [[path, known[index]!] as const] : [],
      );
      this.replaces = new Map([...this.replaces, ...replaced]);
    });
    if (this.tables.length === 0 && !this.problem && !this.busy) this.close();
  }

  change(table: Staged, settings: ReadSettings): Promise<void> {
    return this.#work('Reading…', async (current) => {
      const staged = await api.intake.restage(table.id, settings);
      const old =
        current() &&
        this.tables.find(({ stem, files }) => stem === table.stem && files[0]!.path === table.files[0]!.path);
      this.#release([old || staged]);
      this.tables = this.tables.map((other) => (other === old ? staged : other));
    });
  }

  leaveOut(table: Staged): void {
    this.tables = this.tables.filter((other) => other !== table);
    this.#release([table]);
    if (this.tables.length === 0) this.close();
  }

  finish(where: 'here' | 'new', models: boolean): Promise<void> {
    return this.#work(models ? 'Finding keys and joins…' : 'Adding…', async (current) => {
      const ids = this.usable.map(({ id }) => id);
      const name = this.usable
        .slice(0, 3)
        .map(({ stem }) => stem || 'data')
        .join(', ');
      const addition = await api.intake.add({
        ids,
        models,
        into: where === 'new' ? { name: 'analytics', files: {} } : undefined,
      });
      const files = Object.entries(addition.files);
      if (!current()) return;
      this.close();
      if (where === 'here') apply(files);
      else if (!(await (await import('../project/open.ts')).createProject(name, new Map(files)))) return;
      announce(addition, where, ids.length);
    });
  }

  close(): void {
    this.#round++;
    if (this.busy) void api.intake.cancel('import');
    this.#release(this.tables);
    this.open = false;
    this.tables = [];
    this.replaces = new Map();
    this.busy = this.problem = undefined;
  }

  async #work(label: string, work: (current: () => boolean) => Promise<void>): Promise<void> {
    const round = ++this.#round;
    const current = () => round === this.#round;
    this.busy = { label };
    this.problem = undefined;
    try {
      await work(current);
    } catch (thrown) {
      if (current() && !isCancellation(thrown)) this.problem = toDiagnostic(thrown);
    }
    if (current()) this.busy = undefined;
  }

  #release(tables: Staged[]): void {
    // It fails only when the worker is gone, and the tables with it.
    if (tables.length > 0) api.intake.release(tables.map(({ id }) => id)).catch(() => {});
  }
}

/** Writes into the open project, and offers to take it back. */
function apply(files: (readonly [string, FileContent])[]): void {
  const { id } = project;
  const before = files.map(([path]) => [path, project.files.get(path) ?? null] as const);
  project.apply(files);
  const replaced = before.every(([, content]) => content !== null);
  const undo = { label: 'Undo', run: () => project.id === id && project.apply(before) };
  toast(`${replaced ? 'Replaced' : 'Wrote'} ${plural(files.length, 'file')}.`, {
    tone: 'success',
    action: undo,
  });
}

function announce(
  { query, dataPaths, joins, findings }: Addition,
  where: 'here' | 'new',
  tables: number,
): void {
  if (query !== undefined) show('explore', query);
  else openFile(dataPaths[0]!);
  const found = joins.length > 0 ? ` and ${plural(joins.length, 'join')}` : '';
  if (where === 'new')
    toast(`Started a project with ${plural(tables, 'table')}${found}.`, { tone: 'success' });
  if (findings.length > 0) {
    const more =
      findings.length > 1
        ? ` ${plural(findings.length - 1, 'more note')} like it, in the staging models' YAML.`
        : '';
    toast(findings[0]! + more, { action: { label: 'OK', run: () => {} } });
  }
}

export const importer = new Importer();
