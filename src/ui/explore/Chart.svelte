<!-- A result as a chart of any type, with drill-down from each of its numbers. -->
<script lang="ts">
  import type { ChartType } from '../../project/queries/types.ts';
  import type { DrillRequest, ResultColumn } from '../../semantic/types.ts';
  import Kpis from '../charts/Kpis.svelte';
  import Pivot from '../charts/Pivot.svelte';
  import ResultTable from '../charts/ResultTable.svelte';
  import { chartFor, shapeOf } from '../charts/shape.ts';
  import { formatValue, labelOf, type Cell } from '../charts/values.ts';
  import Lazy from '../kit/Lazy.svelte';
  import Menu from '../kit/Menu.svelte';
  import type { MenuItem } from '../kit/types.ts';
  import { api } from '../project/worker.svelte.ts';
  import type { Answered } from './answer.svelte.ts';
  import { toDraft, toQuery, type Draft } from './draft.ts';
  import { breakdownItems, drillItems } from './drill-menu.ts';
  import DrillDialog from './DrillDialog.svelte';
  import { regrouped } from './edits.ts';
  import { filtersGroups } from './filters.ts';
  import type { Members } from './members.ts';
  import { openQuery } from './open.ts';

  interface Props {
    answered: Answered;
    members: Members;
    chart: ChartType | undefined;
    exact?: boolean;
    /** Where a drill-down leads. The default opens Explore. */
    onexplore?(draft: Draft, keepChart: boolean): void;
  }

  const { answered, members, chart: chosen, exact, onexplore }: Props = $props();

  const loadPlot = () => import('../charts/Plotted.svelte');
  let menu = $state.raw<{ items: MenuItem[]; anchor: HTMLElement }>();
  let menuOpen = $state(false);
  let drilled = $state.raw<{ request: DrillRequest; subject: string }>();

  const { query, result } = $derived(answered);
  const draft = $derived(toDraft(query));
  const { columns, data } = $derived(result);
  const shape = $derived(shapeOf({ columns, data }));
  const chart = $derived(chartFor(shape, chosen));

  function onpick(cell: Cell, anchor: HTMLElement) {
    const { row, column } = cell;
    const explore =
      onexplore ?? ((next: Draft, keep: boolean) => openQuery(toQuery(next), keep ? chosen : undefined));
    const drill = { cell, draft, members, explore, columns };
    const subject = [
      labelOf(row, shape.dimensions),
      `${column.title} ${formatValue(row[column.key], column)}`,
    ]
      .filter(Boolean)
      .join(': ');
    const open = (items: MenuItem[]) =>
      ([menu, menuOpen] = [
        { items: [{ heading: formatValue(row[column.key], column) }, ...items], anchor },
        true,
      ]);
    const showRows = () => (drilled = { request: { query, row, measure: column.key }, subject });
    const breakDown = async () =>
      open(breakdownItems(drill, await api.semantic.unavailable(query).catch(() => ({}))));
    open(drillItems(drill, showRows, breakDown));
  }

  async function totalsBy(kept: ResultColumn[]) {
    // A filter on a measure picks groups, so it would pick other ones at another grain.
    if (draft.filters.some((filter) => filtersGroups(filter, members))) return undefined;
    const totals = await api.semantic.query(toQuery(regrouped(draft, columns, kept))).catch(() => undefined);
    // A metric with a time grain of its own brings that grain back, and so has no total.
    return totals && shapeOf(totals).dimensions.length === kept.length ? totals.data : undefined;
  }
</script>

{#if chart === 'table'}
  <ResultTable {result} label="Result" {exact} {onpick} />
{:else if chart === 'pivot'}
  <Pivot {shape} {totalsBy} {onpick} />
{:else if chart === 'kpi'}
  <Kpis {shape} {onpick} />
{:else}
  <Lazy load={loadPlot} props={{ shape, chart, onpick }} />
{/if}

{#if menu}
  {#key menu}<Menu label="Drill down" items={menu.items} anchor={menu.anchor} bind:open={menuOpen} />{/key}
{/if}
{#if drilled}<DrillDialog {...drilled} onclose={() => (drilled = undefined)} />{/if}
