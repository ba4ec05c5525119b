<script lang="ts">
  import { formatCount } from '../../diagnostics/index.ts';
  import { roving } from '../charts/roving.ts';
  import KindIcon from '../kit/KindIcon.svelte';
  import SearchInput from '../kit/SearchInput.svelte';
  import { show } from '../state/navigation.svelte.ts';
  import { search as find, SECTIONS, type Entry } from './entries.ts';

  let {
    entries,
    current,
    search = $bindable(),
  }: { entries: Entry[]; current: Entry | undefined; search: string } = $props();

  const MOST_SHOWN = 200;
  let list: HTMLElement;
  const matches = $derived(find(entries, search));

  function onkeydown(event: KeyboardEvent) {
    if (event.key === 'Enter' && matches[0]) show('catalog', matches[0].entry.node.id);
    if (event.key !== 'ArrowDown') return;
    event.preventDefault();
    list.querySelector<HTMLElement>('li button')?.focus();
  }
</script>

<nav class="pane" aria-label="Catalog">
  <div class="toolbar"><SearchInput bind:value={search} label="Search the catalog" {onkeydown} /></div>
  <div class="pane-body" bind:this={list} {@attach roving}>
    {#if !search}
      <div data-row class="overview">
        <button class="list-row" aria-current={!current} onclick={() => show('catalog', '')}>Overview</button>
      </div>
    {/if}
    {#each SECTIONS as { kind, title } (kind)}
      {@const own = matches.filter(({ entry }) => entry.node.kind === kind)}
      {#if own.length > 0}
        <p class="eyebrow">{title}</p>
        <ul aria-label={title}>
          {#each own.slice(0, MOST_SHOWN) as { entry, through } (entry.node.id)}
            <li data-row>
              <button
                class="list-row"
                aria-current={entry === current}
                onclick={() => show('catalog', entry.node.id)}
              >
                <KindIcon {kind} />
                <span class="truncate spacer">{entry.node.name}</span>
                {#if through}<span class="muted truncate through">{through}</span>{/if}
              </button>
            </li>
          {/each}
        </ul>
        {#if own.length > MOST_SHOWN}<p class="muted">
            Search to find the other {formatCount(own.length - MOST_SHOWN)}.
          </p>{/if}
      {/if}
    {/each}
    {#if matches.length === 0}<p class="muted" role="status">Nothing matches “{search}”.</p>{/if}
  </div>
</nav>

<style>
  nav {
    background: var(--surface-sunken);
  }
  .toolbar {
    display: grid;
    padding: 0 var(--space-2);
  }
  .overview {
    margin-top: var(--space-1);
  }
  p {
    padding: var(--space-3) var(--space-3) var(--space-1);
    overflow-wrap: anywhere;
  }
  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  .through {
    max-width: 45%;
    font-size: var(--text-sm);
  }
  @media (max-width: 760px) {
    .overview {
      display: none;
    }
  }
</style>
