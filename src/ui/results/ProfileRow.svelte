<script lang="ts">
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import { formatCount, plural } from '../../diagnostics/index.ts';
  import type { Column, Value } from '../../engine/types.ts';
  import type { OpenResult } from '../../workspace/results/service.ts';
  import { cellText } from '../grid/cells.ts';
  import Menu from '../kit/Menu.svelte';
  import type { MenuItem } from '../kit/types.ts';
  import { api } from '../project/worker.svelte.ts';
  import { Query } from '../state/query.svelte.ts';

  const { result, column, menu }: { result: OpenResult; column: Column; menu: MenuItem[] } = $props();

  const query = new Query(() => api.results.profile(result.id, column.name));
  const profile = $derived(query.value);
  const show = (value: Value) => (value === '' ? '(empty)' : cellText(value, column).slice(0, 60));

  /** Never rounds a few to 0%, nor nearly all to 100%. */
  function share(count: number): string {
    const percent = (100 * count) / result.rowCount;
    return percent < 1 ? '<1%' : percent > 99 && percent < 100 ? '>99%' : `${Math.round(percent)}%`;
  }

  const commonest = $derived(
    profile?.top.filter(({ count }) => count > 1 || profile.distinct <= profile.top.length) ?? [],
  );
  const caption = $derived.by(() => {
    if (!profile || profile.distinct === 0) return '';
    if (commonest.length > 0)
      return commonest
        .slice(0, 4)
        .map(({ value, count }) => `${show(value)} (${share(count)})`)
        .join(' · ');
    const mean =
      profile.mean === undefined
        ? ''
        : ` · mean ${profile.mean.toLocaleString('en', { maximumSignificantDigits: 5 })}`;
    return `${show(profile.min)} to ${show(profile.max)}${mean}`;
  });
</script>

<div class="profile" role="listitem" aria-label={column.name}>
  <div class="stack">
    <strong class="truncate" title={column.name}>{column.name}</strong>
    <small class="truncate">{column.type.toLowerCase()}</small>
  </div>
  {#if query.problem}
    <small class="wide">{query.problem.message}</small>
  {:else if profile}
    <div class="stack">
      <div class="picture" aria-hidden="true">
        {#if profile.histogram}
          {@const tallest = Math.max(...profile.histogram)}
          {#each profile.histogram as count, bin (bin)}
            <i
              class="bin"
              title={plural(count, 'row')}
              style:height={count ? `max(2px, ${(100 * count) / tallest}%)` : 0}
            ></i>
          {/each}
        {:else}
          {#each commonest as { value, count }, rank (rank)}
            <i
              class="slice"
              title="{show(value)}: {plural(count, 'row')}"
              style:width="{(100 * count) / result.rowCount}%"
              style:opacity={Math.max(0.3, 1 - rank * 0.22)}
            ></i>
          {/each}
        {/if}
      </div>
      <small class="truncate" title={caption}>{caption}</small>
    </div>
    <div class="stack counts">
      <span>
        {#if !profile.estimated && profile.distinct === result.rowCount && profile.distinct > 1}
          all unique
        {:else}
          {profile.estimated ? 'about ' : ''}{formatCount(profile.distinct)} distinct
        {/if}
      </span>
      <small class:nulls={profile.nulls > 0}>
        {profile.nulls > 0 ? `${formatCount(profile.nulls)} NULL (${share(profile.nulls)})` : 'no NULL'}
      </small>
    </div>
  {:else}
    <span class="wide"></span>
  {/if}
  {#if menu.length > 0}<Menu
      small
      icon={Ellipsis}
      label="Menu of {column.name}"
      align="end"
      items={menu}
    />{/if}
</div>

<style>
  .profile {
    display: grid;
    grid-template-columns: minmax(5rem, 10rem) minmax(4rem, 1fr) 7rem auto;
    align-items: center;
    gap: var(--space-3);
    padding: 0 var(--space-2) 0 var(--space-3);
    border-bottom: 1px solid var(--border);
    font-size: var(--text-sm);
    font-variant-numeric: tabular-nums;
  }
  .stack {
    display: grid;
    min-width: 0;
  }
  small {
    color: var(--text-muted);
    font-size: var(--text-xs);
  }
  .wide {
    grid-column: span 2;
  }
  .counts {
    text-align: right;
    white-space: nowrap;
  }
  .nulls {
    color: var(--warning);
    font-weight: 500;
  }
  .picture {
    display: flex;
    align-items: flex-end;
    gap: 1px;
    max-width: 22rem;
    height: 1.25rem;
    border-bottom: 1px solid var(--border-strong);
  }
  i {
    background: var(--chart-1);
  }
  .bin {
    flex: 1;
  }
  .slice {
    height: 55%;
  }
</style>
