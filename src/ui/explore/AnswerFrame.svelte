<!-- The states around a result: waiting, failed, stopped, empty and out of date. -->
<script lang="ts">
  import SearchX from '@lucide/svelte/icons/search-x';
  import type { Snippet } from 'svelte';
  import { plural } from '../../diagnostics/index.ts';
  import Button from '../kit/Button.svelte';
  import EmptyState from '../kit/EmptyState.svelte';
  import EngineLoading from '../kit/EngineLoading.svelte';
  import Problem from '../kit/Problem.svelte';
  import type { Answer, Answered } from './answer.svelte.ts';

  interface Props {
    answer: Answer;
    /** Shows its content for a result with no rows too. */
    evenEmpty?: boolean;
    /** The fault shows elsewhere on the screen, so an earlier result stays put under a short note. */
    quiet?: boolean;
    children: Snippet<[Answered]>;
  }

  const { answer, evenEmpty, quiet, children }: Props = $props();

  const { latest, problem, pending, stale } = $derived(answer);
</script>

<div class="pane" aria-busy={pending}>
  {#if problem && quiet && latest}
    <p class="waiting-note muted truncate" role="status" title={problem.message}>
      Waiting for {problem.location?.file.split('/').at(-1) ?? 'the project'} to build
    </p>
  {:else if problem}
    <div class="notice" role="alert"><Problem diagnostic={problem} /></div>
  {:else if stale}
    <p class="caution" role="status">
      <span class="spacer">Out of date: the project or the query has changed.</span>
      <Button small onclick={() => answer.refresh()}>Refresh</Button>
    </p>
  {:else if latest?.result.truncated && latest.query.limit === undefined}
    <p class="caution">
      These are only the first {plural(latest.result.data.length, 'row')}. Filter the query, or raise its
      limit.
    </p>
  {/if}
  <div
    class="content"
    class:dimmed={latest && (pending || problem)}
    class:waiting={problem ? quiet : pending}
    inert={problem !== undefined}
  >
    {#if latest && (evenEmpty || latest.result.data.length > 0)}
      {@render children(latest)}
    {:else if latest}
      <EmptyState icon={SearchX} title="No rows" text="Nothing passes the filters and the date range." />
    {:else if pending && !problem}
      <EngineLoading />
    {:else if !problem}
      <EmptyState title="Stopped" text="The query was stopped before it had an answer.">
        <Button onclick={() => answer.refresh()}>Run it again</Button>
      </EmptyState>
    {/if}
  </div>
</div>

<style>
  .pane {
    position: relative;
  }
  .waiting-note {
    position: absolute;
    top: 45%;
    left: 50%;
    z-index: 1;
    max-width: 90%;
    padding: var(--space-1) var(--space-3);
    border-radius: var(--radius);
    background: var(--surface);
    translate: -50%;
    animation: var(--after-a-pause);
  }
  .notice {
    padding: var(--space-3);
    overflow: auto;
  }
  .caution {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-1) var(--space-2) var(--space-1) var(--space-3);
    background: var(--warning-soft);
    color: var(--warning);
    font-size: var(--text-sm);
  }
  .content {
    position: relative;
    flex: 1;
    min-height: 0;
    overflow: hidden;
  }
  .dimmed {
    opacity: 0.35;
  }
  /* Most answers come before this delay ends, and so never flicker. */
  .waiting {
    transition: opacity 0.15s 0.3s;
  }
</style>
