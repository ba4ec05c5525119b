<script lang="ts">
  import { formatCount } from '../../diagnostics/index.ts';
  import type { LineageNode } from '../../lineage/types.ts';
  import type { Trace } from '../../workspace/lineage/service.ts';
  import Badge from '../kit/Badge.svelte';
  import { show } from '../state/navigation.svelte.ts';
  import { labelOf } from './words.ts';

  const { trace, onselect }: { trace: Trace; onselect(id: string): void } = $props();

  const MOST_LISTED = 200;
  /** A list is drawn only while it is open: there can be hundreds of links in each. */
  const toggled = $state<Record<string, boolean>>({});

  function open({ id, kind, name }: LineageNode) {
    if (kind === 'test') show('tests', id);
    else if (kind === 'query') show('explore', name);
    else if (kind === 'dashboard') show('dashboards', name);
    else onselect(id);
  }
</script>

<h4 class="eyebrow">Impact of a change</h4>
{#each trace.warnings as warning (warning)}<p class="warning">{warning}</p>{/each}
<div>
  {#each trace.reached as { title, nodes } (title)}
    {@const isOpen = toggled[title] ?? nodes.length <= 4}
    <details open={isOpen}>
      <summary onclick={(event) => (event.preventDefault(), (toggled[title] = !isOpen))}>
        {title}
        <Badge>{formatCount(nodes.length)}</Badge>
      </summary>
      {#each isOpen ? nodes.slice(0, MOST_LISTED) : [] as node (node.id)}
        <p class="item">
          <button class="link truncate" title={node.id} onclick={() => open(node)}>{labelOf(node.id)}</button>
          {#if node.certified}<Badge tone="success">Certified</Badge>{/if}
        </p>
      {/each}
      {#if nodes.length > MOST_LISTED}
        <p class="item muted">and {formatCount(nodes.length - MOST_LISTED)} more</p>
      {/if}
    </details>
  {:else}
    <p class="muted">Nothing else reads it.</p>
  {/each}
</div>

<style>
  .warning {
    padding: var(--space-2);
    border-radius: var(--radius);
    background: var(--warning-soft);
    color: var(--warning);
  }
  summary {
    padding: var(--space-1) 0;
    font-weight: 500;
    cursor: pointer;
  }
  .item {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    min-height: 1.5rem;
    padding-left: var(--space-4);
  }
</style>
