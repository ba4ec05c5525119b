<!-- One dashboard: its filters and its tiles. Arranging it rewrites its file. -->
<script lang="ts">
  import LayoutDashboard from '@lucide/svelte/icons/layout-dashboard';
  import ListFilter from '@lucide/svelte/icons/list-filter';
  import Plus from '@lucide/svelte/icons/plus';
  import type { Dashboard, DashboardFields, Tile as TileLayout } from '../../project/queries/types.ts';
  import type { Definitions } from '../explore/definitions.svelte.ts';
  import { openQuery } from '../explore/open.ts';
  import Button from '../kit/Button.svelte';
  import EmptyState from '../kit/EmptyState.svelte';
  import Menu from '../kit/Menu.svelte';
  import Problem from '../kit/Problem.svelte';
  import { toast, toastFailure } from '../kit/toasts.svelte.ts';
  import type { MenuItem } from '../kit/types.ts';
  import FilterControl from './FilterControl.svelte';
  import { layoutItems } from './layout-menu.ts';
  import { saveDashboard } from './save.ts';
  import type { Selection } from './selection.ts';
  import Tile from './Tile.svelte';

  interface Props {
    dashboard: Dashboard;
    definitions: Definitions;
    selection: Selection;
    onselect(selection: Selection): void;
  }

  const { dashboard, definitions, selection, onselect }: Props = $props();

  const { name, filters, tiles } = $derived(dashboard);
  const { members, queries } = $derived(definitions);
  /** A tile keeps its chart when it moves. The same query may be on a dashboard twice. */
  const keys = $derived(
    tiles.map(
      ({ query }, index) =>
        `${tiles.slice(0, index).filter((other) => other.query === query).length}:${query}`,
    ),
  );

  const tileItems: MenuItem[] = $derived([
    ...queries.map(({ name: query, title, chart }) => ({
      label: title,
      disabled: tiles.some((tile) => tile.query === query),
      onselect: () => change({ tiles: [...tiles, { query, width: chart === 'kpi' ? 12 : 6 }] }),
    })),
    ...(queries.length > 0 ? ['separator' as const] : []),
    { label: 'Make a new query…', onselect: () => openQuery({}) },
  ]);
  const filterItems: MenuItem[] = $derived([
    ...(filters.length > 0 ? [{ heading: 'On the dashboard' }] : []),
    ...filters.map((key) => ({
      label: members.titleOf(key),
      checked: true,
      onselect: () => change({ filters: filters.filter((other) => other !== key) }),
    })),
    ...members.menu(
      (member) => member.kind === 'dimension' && !filters.includes(member.name),
      (member) => change({ filters: [...filters, member.name] }),
    ),
  ]);

  async function change(fields: Partial<DashboardFields>) {
    await saveDashboard(fields, name).catch(toastFailure);
  }

  function arrange(next: TileLayout[]) {
    const [before, itsName] = [tiles, name];
    void change({ tiles: next });
    const undo = { label: 'Undo', run: () => saveDashboard({ tiles: before }, itsName).catch(toastFailure) };
    if (next.length < before.length) toast('Removed the tile. Its query is still saved.', { action: undo });
  }
</script>

<div class="board">
  {#if dashboard.error}
    <Problem diagnostic={dashboard.error} />
  {:else}
    <div class="filters" role="group" aria-label="Dashboard filters">
      {#each new Set(filters) as dimension (dimension)}
        <FilterControl
          {dimension}
          {members}
          values={selection[dimension]}
          onchange={(values) => onselect({ ...selection, [dimension]: values })}
        />
      {/each}
      {#if Object.keys(selection).length > 0}<Button variant="ghost" onclick={() => onselect({})}>
          Clear filters
        </Button>{/if}
      <span class="editing">
        {#if filterItems.length > 0}<Menu align="end" icon={ListFilter} items={filterItems}>
            Choose filters
          </Menu>{/if}
        <Menu align="end" icon={Plus} items={tileItems}>Add a tile</Menu>
      </span>
    </div>
    <div class="tiles">
      {#each tiles as tile, index (keys[index])}
        <Tile
          {tile}
          saved={queries.find((saved) => saved.name === tile.query)}
          {members}
          {selection}
          layoutItems={layoutItems(tiles, index, arrange)}
        />
      {/each}
    </div>
    {#if tiles.length === 0}
      <EmptyState
        icon={LayoutDashboard}
        title="No tiles yet"
        text="Each tile shows a saved query. Add one above, or press Save in Explore."
      />
    {/if}
  {/if}
</div>

<style>
  .board {
    display: flex;
    flex-direction: column;
    gap: var(--space-3);
    min-height: 100%;
    padding: var(--space-3) var(--space-4) var(--space-4);
    background: var(--surface-sunken);
  }
  .filters {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-2);
  }
  .editing {
    display: flex;
    margin-left: auto;
  }
  .tiles {
    display: grid;
    grid-template-columns: repeat(12, minmax(0, 1fr));
    gap: var(--space-3);
  }
</style>
