<!-- How a file is read: its settings, what was doubtful, and the table that results. -->
<script lang="ts">
  import { untrack, type Snippet } from 'svelte';
  import type { Diagnostic } from '../../diagnostics/index.ts';
  import type { ReadOptions } from '../../ingest/types.ts';
  import type { ReadSettings } from '../../workspace/intake/drafts.ts';
  import type { OpenResult } from '../../workspace/results/service.ts';
  import type { ResultRequest } from '../../workspace/types.ts';
  import Button from '../kit/Button.svelte';
  import Problem from '../kit/Problem.svelte';
  import Tabs from '../kit/Tabs.svelte';
  import { LiveResult } from '../results/live-result.svelte.ts';
  import ResultView from '../results/ResultView.svelte';
  import { narrow } from '../state/preferences.svelte.ts';
  import { formatByName } from './choices.ts';
  import ColumnSettings from './ColumnSettings.svelte';
  import FileSettings from './FileSettings.svelte';

  interface Props {
    label: string;
    path: string;
    /** Absent when the file could not be read. The rows are fetched again whenever this is a new object. */
    request: ResultRequest | undefined;
    settings: ReadSettings;
    /** How it was read. */
    read: ReadOptions | undefined;
    notes: Diagnostic[];
    /** Absent where settings cannot be saved. */
    onchange?(settings: ReadSettings): void;
    actions?: Snippet<[OpenResult | undefined]>;
  }

  const { label, path, request, settings, read = {}, notes, onchange, actions }: Props = $props();

  const live = new LiveResult();
  let tab = $state<'rows' | 'profile' | 'columns'>('rows');
  const format = $derived(read.format ?? formatByName(path));
  const isChanged = $derived(
    Object.keys({ ...settings.read, ...settings.columnTypes }).some((key) => key !== 'sheet'),
  );
  const tabs = $derived([
    { id: 'rows', label: 'Rows' } as const,
    { id: 'profile', label: 'Profile' } as const,
    ...(onchange ? [{ id: 'columns', label: 'Types' } as const] : []),
  ]);

  // A data file has no editor to open a line in, and the controls here do what `read:` does.
  const shownNotes = $derived(
    notes
      .toSorted((a, b) => Number(a.severity === 'info') - Number(b.severity === 'info'))
      .map((note) => ({
        ...note,
        location: undefined,
        remedy: onchange && note.severity !== 'error' && note.remedy.includes('`read:`') ? '' : note.remedy,
      })),
  );

  $effect(() => {
    const wanted = request;
    untrack(() => (wanted ? void live.open(wanted) : live.clear()));
  });
  $effect(() => () => live.clear());

  function reset() {
    const { sheet } = settings.read;
    onchange?.({ read: sheet === undefined ? {} : { sheet }, columnTypes: {} });
  }
</script>

<div class="pane">
  {#if shownNotes.length > 0}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
    <section class="notes" class:alone={!request} aria-label="Notes on {label}" tabindex="0">
      {#each shownNotes as note, index (index)}<Problem diagnostic={note} />{/each}
    </section>
  {/if}
  {#if onchange && format !== 'parquet'}
    <details open={!narrow.current || !request}>
      <summary>How it is read</summary>
      <FileSettings
        {format}
        given={settings.read}
        guessed={read}
        onchange={(next) => onchange({ read: next, columnTypes: settings.columnTypes })}
      />
    </details>
  {/if}
  {#if onchange && isChanged && !request}<p><Button onclick={reset}>Guess everything again</Button></p>{/if}
  {#if request}
    <div class="toolbar">
      <Tabs label="Views of {label}" {tabs} bind:value={tab} />
      <span class="spacer"></span>
      {@render actions?.(live.result)}
    </div>
    <div class="pane-body">
      {#if tab === 'columns' && live.result && onchange}
        <ColumnSettings
          columns={live.result.columns}
          rows={live.result.firstRows}
          {settings}
          guessed={read}
          {onchange}
        />
      {:else}
        <ResultView {live} {label} profile={tab === 'profile'} />
      {/if}
    </div>
  {/if}
</div>

<style>
  .notes {
    display: grid;
    flex: none;
    gap: var(--space-1);
    max-height: 28%;
    padding: var(--space-2) var(--space-3);
    overflow: auto;
    border-bottom: 1px solid var(--border);
    outline-offset: -2px;
    font-size: var(--text-sm);
  }
  .alone {
    max-height: 50%;
  }
  details {
    flex: none;
    max-height: 50%;
    padding: var(--space-2) var(--space-3);
    overflow: auto;
    border-bottom: 1px solid var(--border);
  }
  summary {
    color: var(--text-muted);
    font-size: var(--text-sm);
    cursor: pointer;
  }
  [open] summary {
    margin-bottom: var(--space-1);
  }
  p {
    padding: var(--space-3);
  }
</style>
