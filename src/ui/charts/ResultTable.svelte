<script lang="ts">
  import type { QueryResult, Row } from '../../semantic/types.ts';
  import DataGrid from '../grid/DataGrid.svelte';
  import { tableSource } from '../grid/source.ts';
  import { formatValue, type Cell } from './values.ts';

  interface Props {
    result: QueryResult;
    label: string;
    /** Shows values with every digit, in place of their format. */
    exact?: boolean;
    onpick?(cell: Cell, anchor: HTMLElement): void;
  }

  const { result, label, exact, onpick }: Props = $props();

  let frame: HTMLElement;
  const { columns, data } = $derived(result);
  const byKey = $derived(new Map(columns.map((column) => [column.key, column])));
  const measures = $derived(columns.filter(({ kind }) => kind !== 'dimension'));
  const source = $derived(
    tableSource({
      columns: columns.map(({ key, type }) => ({
        name: key,
        type: type === 'number' ? 'DOUBLE' : 'VARCHAR',
      })),
      rows: data.map((row) => columns.map(({ key }) => row[key] ?? null)),
    }),
  );

  function activate(values: Row[string][], index: number) {
    const column = measures.find((measure) => measure === columns[index]) ?? measures[0];
    const row = Object.fromEntries(columns.map(({ key }, at) => [key, values[at] ?? null]));
    const grid = frame.querySelector<HTMLElement>('[role=grid]')!;
    const cell = document.getElementById(grid.getAttribute('aria-activedescendant') ?? '');
    if (column) onpick?.({ row, column }, cell ?? grid);
  }
</script>

<div class="pane" data-chart="table" bind:this={frame}>
  <div class="pane-body">
    <DataGrid
      {source}
      {label}
      showTypes={false}
      title={({ name }) => byKey.get(name)?.title ?? name}
      format={(value, { name }) =>
        exact || !byKey.has(name) ? undefined : formatValue(value, byKey.get(name)!)}
      onactivate={onpick && activate}
    />
  </div>
  {#if result.totals}
    <dl aria-label="Totals">
      {#each measures as column (column.key)}
        <dt class="muted">{column.title}, in all</dt>
        <dd>{formatValue(result.totals[column.key], column)}</dd>
      {/each}
    </dl>
  {/if}
</div>

<style>
  dl {
    display: flex;
    flex-wrap: wrap;
    gap: 0 var(--space-2);
    margin: 0;
    padding: var(--space-1) var(--space-3);
    border-top: 1px solid var(--border);
  }
  dd {
    margin: 0 var(--space-3) 0 0;
    font-weight: 600;
  }
</style>
