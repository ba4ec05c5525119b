<script lang="ts">
  import GitCompare from '@lucide/svelte/icons/git-compare-arrows';
  import Pin from '@lucide/svelte/icons/pin';
  import { onDestroy, untrack } from 'svelte';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import EmptyState from '../kit/EmptyState.svelte';
  import EngineLoading from '../kit/EngineLoading.svelte';
  import Problem from '../kit/Problem.svelte';
  import Select from '../kit/Select.svelte';
  import { api } from '../project/worker.svelte.ts';
  import { show } from '../state/navigation.svelte.ts';
  import { liveMode } from '../state/preferences.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import { baselines } from './baseline.svelte.ts';
  import Report from './Report.svelte';

  const clock = new Intl.DateTimeFormat('en', { timeStyle: 'short' });

  /** Comparing builds what is stale, so without live mode it waits to be asked. */
  let askedAt = $state(-1);
  const mayBuild = $derived((liveMode.current && !workbench.halted) || askedAt === workbench.version);
  const baseline = $derived(baselines.current);
  const key = $derived(baseline.key);
  const isEdited = $derived(Object.keys(baseline.files).length > 0);

  const comparing = new Query(async () => {
    void workbench.version;
    const asked = key;
    if (!isEdited || !mayBuild) return undefined;
    return { key: asked, review: await api.encodedHistory.reviewSince(untrack(() => baseline)) };
  });
  const review = $derived(comparing.value?.key === key ? comparing.value.review : undefined);
  const isBehind = $derived(comparing.pending || workbench.catchingUp);

  const options = $derived(
    (['opened', 'pinned'] as const).flatMap((value) => {
      const time = baselines[value]?.time;
      return time ? { value, label: `Since ${value} at ${clock.format(time)}` } : [];
    }),
  );

  // The second engine is kept while there are edits to compare, so that coming back is quick.
  $effect(() => {
    if (!isEdited) void api.review.release().catch(() => {});
  });
  onDestroy(() => void api.review.cancel().catch(() => {}));
</script>

<div class="pane">
  <div class="toolbar">
    <h2>Changes</h2>
    {#if options.length > 1}
      <Select label="Baseline" {options} bind:value={baselines.chosen} />
    {:else}
      <span class="muted truncate">{options[0]?.label}</span>
    {/if}
    <span class="spacer" role="status">
      {#if review && isBehind}<Badge>Updating…</Badge>{/if}
    </span>
    <Button
      small
      icon={Pin}
      title="Compare later edits with the project as it is now"
      disabled={!isEdited}
      onclick={() => baselines.pin()}
    >
      Pin this state
    </Button>
  </div>
  {#if baselines.chosen === 'pinned'}
    <p class="pinned muted">A pin lasts until you reload the page or open another project.</p>
  {/if}
  <div class="pane-body" aria-busy={isEdited && isBehind}>
    {#if !isEdited}
      <EmptyState
        icon={GitCompare}
        title="No edits since {baselines.chosen === 'pinned' ? 'the pin' : 'the project was opened'}"
        text="Edit a model, a cube or a data file. This page then shows which rows, tests and metrics it changed, and by how much."
      >
        <Button onclick={() => show('file')}>Go to the files</Button>
      </EmptyState>
    {:else if comparing.problem && !comparing.pending}
      <Problem diagnostic={comparing.problem} />
    {:else if review}
      <Report {review} />
    {:else if mayBuild && isBehind}
      <EngineLoading label="Building the project as it was…" />
    {:else}
      <EmptyState
        icon={GitCompare}
        title="Ready to compare"
        text="Comparing builds the models that are out of date."
      >
        <Button variant="primary" onclick={() => (askedAt = ++workbench.version)}>Compare</Button>
      </EmptyState>
    {/if}
  </div>
</div>

<style>
  .pinned {
    padding: var(--space-1) var(--space-3);
    border-bottom: 1px solid var(--border);
    background: var(--surface-sunken);
    font-size: var(--text-sm);
  }
  .toolbar {
    flex-wrap: wrap;
    padding-block: var(--space-1);
  }
</style>
