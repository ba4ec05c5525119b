<script lang="ts">
  import { untrack } from 'svelte';
  import Button from '../kit/Button.svelte';
  import EmptyState from '../kit/EmptyState.svelte';
  import EngineLoading from '../kit/EngineLoading.svelte';
  import { formatDuration } from '../kit/format.ts';
  import Switch from '../kit/Switch.svelte';
  import VirtualList from '../kit/VirtualList.svelte';
  import { workbench } from '../state/workbench.svelte.ts';
  import { runLog } from './log.svelte.ts';
  import RunLine from './RunLine.svelte';
  import type { Entry } from './run.ts';

  const { id }: { id: string } = $props();

  let problemsOnly = $state(false);

  const run = $derived.by(() => {
    const found = runLog.runs.find((candidate) => candidate.id === id);
    return found && { ...found, summary: found.summary };
  });
  const isWatched = untrack(() => !run?.outcome);
  const lines = $derived((run?.entries ?? []).filter((entry) => !problemsOnly || isProblem(entry)));
  const slowest = $derived(
    lines.reduce(
      (most, entry) =>
        Math.max(most, (entry.type === 'node' && !entry.result?.cached && entry.result?.milliseconds) || 0),
      1,
    ),
  );

  function isProblem(entry: Entry): boolean {
    if (entry.type === 'log') return entry.level === 'warning' || entry.level === 'error';
    return entry.type === 'node' && ['error', 'fail', 'warn'].includes(entry.result?.status ?? '');
  }
</script>

{#if run}
  <section class="pane" aria-label="Run">
    <div class="toolbar">
      <h3 class="truncate">{run.title}</h3>
      <span class="muted truncate spacer">
        {run.summary}{run.outcome ? ` in ${formatDuration(run.outcome.milliseconds)}` : ''}
      </span>
      {#if !run.outcome}
        <progress aria-label="Progress" value={run.done} max={run.total || 1}></progress>
        <Button small onclick={() => workbench.stop()}>Stop</Button>
      {/if}
      {#if run.entries.length > 0}<Switch label="Problems only" bind:checked={problemsOnly} />{/if}
    </div>
    {#if lines.length > 0}
      <VirtualList items={lines} follows={isWatched} role="list" tabindex={0} aria-label="Steps">
        {#snippet row(entry)}<RunLine {entry} {slowest} ended={run.outcome !== undefined} />{/snippet}
      </VirtualList>
    {:else if !run.outcome}
      <EngineLoading />
    {:else if !run.output}
      <EmptyState title={problemsOnly ? 'No problems' : 'There was nothing to do'} />
    {/if}
    {#if run.output}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
      <pre class="pane-body" tabindex="0" role="group" aria-label="Output">{run.output}</pre>
    {/if}
  </section>
{/if}

<style>
  h3 {
    flex: none;
    max-width: 50%;
  }
  pre {
    padding: var(--space-3);
    background: var(--surface-sunken);
    outline-offset: -2px;
    box-shadow: 0 -1px var(--border);
  }
</style>
