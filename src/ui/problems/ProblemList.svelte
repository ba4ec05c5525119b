<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import type { Diagnostic } from '../../diagnostics/index.ts';
  import EmptyState from '../kit/EmptyState.svelte';
  import FirstFew from '../kit/FirstFew.svelte';
  import FixableProblem from './FixableProblem.svelte';

  const { problems }: { problems: Diagnostic[] } = $props();

  const RANK = { error: 0, warning: 1, info: 2 };
  const ranked = $derived(problems.toSorted((a, b) => RANK[a.severity] - RANK[b.severity]));
</script>

{#if problems.length === 0}
  <EmptyState icon={CircleCheck} title="No problems" />
{:else}
  <div class="pane-body">
    <FirstFew items={ranked} step={50}>
      {#snippet children(shown)}
        <ul aria-label="Problems">
          {#each shown as problem, index (index)}<li><FixableProblem {problem} /></li>{/each}
        </ul>
      {/snippet}
    </FirstFew>
  </div>
{/if}

<style>
  div,
  ul {
    display: grid;
    align-content: start;
    gap: var(--space-2);
  }
  div {
    padding: var(--space-2);
  }
  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }
</style>
