<!-- One dimension across and the others down. Totals are asked for afresh, never summed from the cells. -->
<script lang="ts">
  import { formatCount } from '../../diagnostics/index.ts';
  import type { ResultColumn, Row } from '../../semantic/types.ts';
  import { Query } from '../state/query.svelte.ts';
  import { headings, indexRows } from './pivot.ts';
  import { roving } from './roving.ts';
  import type { Shape } from './shape.ts';
  import { formatValue, keyOf, labelOf, toNumber, type Cell } from './values.ts';

  interface Props {
    shape: Shape;
    /** The same measures grouped by only these dimensions, or undefined where that has no meaning. */
    totalsBy(dimensions: ResultColumn[]): Promise<Row[] | undefined>;
    onpick(cell: Cell, anchor: HTMLElement): void;
  }

  const { shape, totalsBy, onpick }: Props = $props();

  const [MOST_ROWS, MOST_COLUMNS] = [200, 48];
  let chosenKey = $state<string>();

  const { dimensions } = $derived(shape);
  const across = $derived(
    dimensions.find(({ key }) => key === chosenKey) ?? shape.time ?? dimensions.at(-1)!,
  );
  const down = $derived(dimensions.filter((column) => column !== across));
  const measures = $derived(shape.measures.flatMap((measure) => [measure, ...shape.comparisonsOf(measure)]));
  const allTops = $derived(headings(shape.rows, [across]));
  const allSides = $derived(headings(shape.rows, down));
  const [tops, sides] = $derived([allTops.slice(0, MOST_COLUMNS), allSides.slice(0, MOST_ROWS)]);
  const cells = $derived(indexRows(shape.rows, dimensions));
  const peaks = $derived(
    new Map(
      measures.map(({ key }) => [
        key,
        shape.rows.reduce((most, row) => Math.max(most, toNumber(row[key]) ?? 0), 0),
      ]),
    ),
  );

  const asked = new Query(async () => {
    const [forShape, forAcross, forDown] = [shape, across, down];
    const [bySide, byTop, overall] = await Promise.all([forDown, [forAcross], []].map(totalsBy));
    return {
      forShape,
      forAcross,
      bySide: bySide && indexRows(bySide, forDown),
      byTop: byTop && indexRows(byTop, [forAcross]),
      overall: overall?.[0],
    };
  });
  const totals = $derived(
    asked.value?.forShape === shape && asked.value.forAcross === across ? asked.value : undefined,
  );

  function shade(row: Row, { key }: ResultColumn): string {
    const share = Math.max(0, toNumber(row[key]) ?? 0) / (peaks.get(key) || 1);
    return `color-mix(in srgb, var(--chart-1) ${Math.round(share * 26)}%, transparent)`;
  }

  const turn = () => (chosenKey = dimensions[(dimensions.indexOf(across) + 1) % dimensions.length]!.key);
</script>

{#snippet totalCells(row: Row | undefined)}
  {#each measures as column (column.key)}
    <td class="total">{row ? formatValue(row[column.key], column) : ''}</td>
  {/each}
{/snippet}

<div class="pivot" data-chart="pivot" {@attach roving}>
  <table class="table" aria-label="{measures.map(({ title }) => title).join(', ')} by {across.title}">
    <thead>
      <tr data-row>
        <th scope="col" class="side" rowspan={measures.length > 1 ? 2 : 1}>
          <button class="link" title="Put another dimension across" onclick={turn}>
            {down.map(({ title }) => title).join(' · ')} ⇄
          </button>
        </th>
        {#each tops as top (top)}
          <th scope="col" colspan={measures.length}>{labelOf(top, [across])}</th>
        {/each}
        {#if totals?.bySide}<th scope="col" colspan={measures.length}>Total</th>{/if}
      </tr>
      {#if measures.length > 1}
        <tr>
          {#each { length: tops.length + (totals?.bySide ? 1 : 0) }, index (index)}
            {#each measures as { key, title } (key)}<th scope="col">{title}</th>{/each}
          {/each}
        </tr>
      {/if}
    </thead>
    <tbody>
      {#each sides as side (side)}
        <tr data-row>
          <th scope="row" class="side">{labelOf(side, down)}</th>
          {#each tops as top (top)}
            {@const row = cells.get(keyOf({ ...side, [across.key]: top[across.key] ?? null }, dimensions))}
            {#each measures as column (column.key)}
              <td class="value" style:background={row && shade(row, column)}>
                {#if row}
                  <button onclick={(event) => onpick({ row, column }, event.currentTarget)}>
                    {formatValue(row[column.key], column)}
                  </button>
                {/if}
              </td>
            {/each}
          {/each}
          {#if totals?.bySide}{@render totalCells(totals.bySide.get(keyOf(side, down)))}{/if}
        </tr>
      {/each}
    </tbody>
    {#if totals?.byTop}
      <tfoot>
        <tr>
          <th scope="row" class="side total">Total</th>
          {#each tops as top (top)}{@render totalCells(totals.byTop.get(keyOf(top, [across])))}{/each}
          {#if totals.bySide}{@render totalCells(totals.overall)}{/if}
        </tr>
      </tfoot>
    {/if}
  </table>
  {#if allTops.length > tops.length || allSides.length > sides.length}
    <p class="muted">
      Showing {sides.length} of {formatCount(allSides.length)} rows and {tops.length} of
      {formatCount(allTops.length)} columns. Totals cover them all.
    </p>
  {/if}
</div>

<style>
  .pivot {
    height: 100%;
    overflow: auto;
  }
  table {
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
  .table :is(th, td) {
    text-align: right;
  }
  thead,
  .side {
    position: sticky;
    background: var(--backdrop, var(--surface));
  }
  thead {
    top: 0;
    z-index: 1;
  }
  .table .side {
    left: 0;
    font-weight: 500;
    text-align: left;
  }
  .table .value {
    padding: 0;
  }
  .value button {
    width: 100%;
    padding: 0.3rem var(--space-3);
  }
  .value button:hover {
    text-decoration: underline;
  }
  .table .total {
    font-weight: 600;
  }
  p {
    padding: var(--space-2) var(--space-3);
    font-size: var(--text-sm);
  }
</style>
