<!-- What a column or member is made from, one step back, and the source columns at the far end. -->
<script lang="ts">
  import type { Trace } from '../../workspace/lineage/service.ts';
  import { EDGE_WORDS, isIndirect, labelOf } from './words.ts';
  import Badge from '../kit/Badge.svelte';
  import { groupBy } from '../state/project-index.ts';

  interface Props {
    trace: Trace;
    described: boolean;
    onselect(id: string): void;
  }

  const { trace, described, onselect }: Props = $props();

  const { subject, lineage } = $derived(trace);
  const inputs = $derived(
    lineage.edges
      .filter(({ to, type }) => to === subject.id && type !== 'ROWS')
      .sort((a, b) => Number(isIndirect(a.type)) - Number(isIndirect(b.type))),
  );
  const byExpression = $derived([...groupBy(inputs, ({ expression }) => [expression ?? ''])]);
  const isLoaded = (id: string) => /^(source|seed)\./.test(id);
  const sources = $derived(
    lineage.nodes.filter(({ id, kind }) => kind === 'column' && isLoaded(id) && id !== subject.id),
  );
</script>

{#snippet link(id: string)}
  <button class="link truncate" title={id} onclick={() => onselect(id)}>{labelOf(id)}</button>
{/snippet}

{#if described && subject.description}
  <p>
    {subject.description}
    {#if subject.inheritedFrom}<span class="muted">(from {labelOf(subject.inheritedFrom)})</span>{/if}
  </p>
{/if}
<h4 class="eyebrow">Comes from</h4>
{#if subject.unknown}<p><Badge tone="warning">Unknown</Badge> {subject.unknown}</p>{/if}
{#each byExpression as [expression, edges] (expression)}
  <div>
    {#if expression}<pre>{expression}</pre>{/if}
    {#each edges as { from, type } (from + type)}
      <p class="input-row">{@render link(from)} <Badge>{EDGE_WORDS[type]}</Badge></p>
    {/each}
  </div>
{:else}
  {#if !subject.unknown}
    <p class="muted">
      {isLoaded(subject.id) ? 'Its data file.' : 'No column: it counts rows, or is a constant.'}
    </p>
  {/if}
{/each}
{#if sources.some(({ id }) => !inputs.some(({ from }) => from === id))}
  <h4 class="eyebrow">Source columns</h4>
  <div>
    {#each sources as { id } (id)}<p class="input-row">{@render link(id)}</p>{/each}
  </div>
{/if}

<style>
  pre {
    margin-bottom: var(--space-1);
    padding: var(--space-2);
    border-radius: var(--radius);
    background: var(--surface-sunken);
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
  .input-row {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: var(--space-2);
    min-height: 1.5rem;
  }
</style>
