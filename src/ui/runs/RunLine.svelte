<script lang="ts">
  import { plural } from '../../diagnostics/index.ts';
  import { formatDuration } from '../kit/format.ts';
  import KindIcon from '../kit/KindIcon.svelte';
  import StatusIcon from '../kit/StatusIcon.svelte';
  import { openLocation, show } from '../state/navigation.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import type { Entry } from './run.ts';

  /** `slowest` is the time that fills the bar. */
  const { entry, slowest, ended }: { entry: Entry; slowest: number; ended: boolean } = $props();

  const node = $derived(entry.id === undefined ? undefined : workbench.index.node(entry.id));
  const result = $derived(entry.type === 'node' ? entry.result : undefined);
  const note = $derived(
    result?.message ?? (result?.rowCount === undefined ? '' : plural(result.rowCount, 'row')),
  );

  function open() {
    if (!node) return;
    const fault = result?.diagnostics.find(({ severity }) => severity === 'error')?.location;
    if (node.kind === 'test') show('tests', node.id);
    else openLocation(fault ?? node.location);
  }
</script>

<div role="listitem">
  {#if entry.type === 'node'}
    <button class="list-row" disabled={!node} title={note} onclick={open}>
      <StatusIcon state={result?.status ?? (ended ? 'skipped' : 'running')} />
      {#if node}<KindIcon kind={node.kind} />{/if}
      <span class="name truncate">{node?.name ?? result?.name ?? entry.id}</span>
      <span class="muted truncate spacer">{note}</span>
      {#if result?.cached}
        <span class="time">unchanged</span>
      {:else if result && result.status !== 'skipped'}
        <span class="bar"><i style:width="{(100 * result.milliseconds) / slowest}%"></i></span>
        <span class="time">{formatDuration(result.milliseconds)}</span>
      {:else if !result && !ended && entry.fraction !== undefined}
        <progress aria-label="Progress of {node?.name}" value={entry.fraction}></progress>
      {/if}
    </button>
  {:else if entry.type === 'step'}
    <p class="list-row detail">
      <span class="truncate spacer">{entry.step}</span>
      <span class="time">{entry.milliseconds === undefined ? '…' : formatDuration(entry.milliseconds)}</span>
    </p>
  {:else}
    <p class="list-row detail {entry.level}" title={entry.message}>
      <code class="truncate">{entry.message}</code>
    </p>
  {/if}
</div>

<style>
  .name {
    max-width: 55%;
    font-weight: 500;
  }
  .detail {
    padding-left: 3.6rem;
    color: var(--text-muted);
  }
  .warning {
    color: var(--warning);
  }
  .error {
    color: var(--danger);
  }
  .bar {
    display: flex;
    flex: 0 0 12%;
    justify-content: flex-end;
    height: 0.4rem;
  }
  i {
    min-width: 2px;
    border-radius: 2px;
    background: var(--border-strong);
  }
  .time {
    flex: none;
    min-width: 3.5rem;
    color: var(--text-muted);
    font-size: var(--text-sm);
    font-variant-numeric: tabular-nums;
    text-align: right;
  }
</style>
