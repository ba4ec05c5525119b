<!-- A query's filters in a row. The word between two of them switches between "and" and "or". -->
<script lang="ts">
  import Button from '../kit/Button.svelte';
  import type { Condition, DraftFilter } from './draft.ts';
  import { isOrBefore, switchedBefore, toFilters, toTerms, unusedGroup } from './filter-terms.ts';
  import FilterChip from './FilterChip.svelte';
  import type { Members } from './members.ts';

  interface Props {
    filters: DraftFilter[];
    members: Members;
    /** A filter that has been started and has no value yet. */
    adding: Condition | undefined;
    onchange(filters: DraftFilter[], again?: boolean): void;
  }

  let { filters, members, adding = $bindable(), onchange }: Props = $props();

  const terms = $derived(toTerms(filters));
  const shown = $derived(adding ? [...terms, { filter: adding, group: unusedGroup(terms) }] : terms);

  function replace(index: number, filter: Condition | undefined, again = false) {
    const replacement = filter ? [{ filter, group: shown[index]!.group }] : [];
    if (filter || index < terms.length) onchange(toFilters(terms.toSpliced(index, 1, ...replacement)), again);
    adding = undefined;
  }
</script>

{#each shown as { filter }, index (index)}
  {@const [orBefore, orAfter] = [isOrBefore(shown, index), isOrBefore(shown, index + 1)]}
  <span class="term">
    {#if index > 0}
      <Button
        small
        variant="ghost"
        title="Change to “{orBefore ? 'and' : 'or'}”"
        disabled={filter === adding}
        onclick={() => onchange(toFilters(switchedBefore(terms, index)))}
      >
        {orBefore ? 'or' : 'and'}
      </Button>
    {/if}
    {#if orAfter && !orBefore}<span class="bracket">(</span>{/if}
    <FilterChip
      {filter}
      {members}
      fresh={filter === adding}
      onchange={(condition, again) => replace(index, condition, again)}
      onremove={() => replace(index, undefined)}
    />
    {#if orBefore && !orAfter}<span class="bracket">)</span>{/if}
  </span>
{/each}

<style>
  .term {
    display: flex;
    align-items: center;
    gap: var(--space-1);
    max-width: 100%;
  }
  .term > :global(.chip) {
    min-width: 0;
  }
  .term > :global(.button) {
    padding: 0 var(--space-1);
    text-decoration: underline dotted;
    text-underline-offset: 0.25em;
  }
  .bracket {
    font-size: var(--text-lg);
  }
</style>
