<!-- A grid that fills its parent and draws only the rows and columns in view. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { SvelteMap } from 'svelte/reactivity';
  import { formatCount } from '../../diagnostics/index.ts';
  import type { Column, Value } from '../../engine/types.ts';
  import { copyText } from '../kit/clipboard.ts';
  import Menu from '../kit/Menu.svelte';
  import Problem from '../kit/Problem.svelte';
  import type { MenuItem } from '../kit/types.ts';
  import { rem } from '../state/preferences.svelte.ts';
  import { cellText, isNumeric } from './cells.ts';
  import HeaderCell from './HeaderCell.svelte';
  import { columnEdges, columnsBetween, scrollToShow, verticalScale } from './layout.ts';
  import { Pages } from './pages.svelte.ts';
  import type { GridSource, Sort } from './source.ts';
  import ValueDialog from './ValueDialog.svelte';

  interface Props {
    source: GridSource;
    label: string;
    showTypes?: boolean;
    /** A column's heading, when not its name. */
    title?(column: Column): string;
    /** The text of a value that is not NULL, when not the exact one. */
    format?(value: Value, column: Column): string | undefined;
    /** More items for a column's menu. */
    columnMenu?(column: Column): MenuItem[];
    /** A cell was double-clicked, or Enter was pressed on it. By default its value opens in full. */
    onactivate?(row: Value[], columnIndex: number): void;
  }

  const {
    source,
    label,
    showTypes = true,
    title = ({ name }) => name,
    format,
    columnMenu,
    onactivate,
  }: Props = $props();

  const id = $props.id();
  const HEADER = -1;
  const LONGEST_SHOWN = 300;
  let viewport: HTMLDivElement;
  let scroll = $state({ top: 0, left: 0 });
  let view = $state({ width: 0, height: 0 });
  let cursor = $state({ row: HEADER, column: 0 });
  let chosenSort = $state.raw<Sort>();
  const draggedWidths = new SvelteMap<string, number>();
  let menu = $state.raw<{ column: Column; anchor: HTMLElement }>();

  let opened = $state.raw<{ column: Column; value: Value }>();

  const { columns, rowCount } = $derived(source);
  const sort = $derived(columns.some(({ name }) => name === chosenSort?.column) ? chosenSort : undefined);
  const pages = $derived(new Pages(source, sort));

  const rowHeight = $derived(Math.round(rem() * 1.6));
  const headerHeight = $derived(Math.round(rem() * (showTypes ? 2.5 : 1.9)));
  const characterWidth = $derived(rem() * 0.47);
  const gutter = $derived(Math.ceil(formatCount(rowCount).length * characterWidth + rem() * 1.2));
  const fittedWidths = $derived(columns.map(fitWidth));
  const edges = $derived(
    columnEdges(columns.map(({ name }, at) => draggedWidths.get(name) ?? fittedWidths[at]!)),
  );
  const shownColumns = $derived(columnsBetween(edges, scroll.left - 200, scroll.left + view.width + 200));

  const bodyHeight = $derived(Math.max(0, view.height - headerHeight));
  const scale = $derived(verticalScale(rowCount, rowHeight, bodyHeight));
  const rowsAbove = $derived(
    Math.max(0, Math.min(scroll.top * scale.ratio, rowCount * rowHeight - bodyHeight)),
  );
  const firstRow = $derived(Math.max(0, Math.floor(rowsAbove / rowHeight) - 3));
  const endRow = $derived(Math.min(rowCount, Math.ceil((rowsAbove + bodyHeight) / rowHeight) + 3));
  const shownRows = $derived(Array.from({ length: endRow - firstRow }, (_, index) => firstRow + index));
  const shift = $derived(rowsAbove / scale.ratio - rowsAbove);
  const cursorShown = $derived(
    shownColumns.includes(cursor.column) && (cursor.row === HEADER || shownRows.includes(cursor.row)),
  );

  $effect(() => {
    const [current, start, end] = [pages, firstRow, endRow];
    untrack(() => current.want(start, end));
  });

  function text(value: Value, column: Column): string {
    if (value === '') return 'empty';
    return ((value !== null && format?.(value, column)) || cellText(value, column)).slice(0, LONGEST_SHOWN);
  }

  function fitWidth(column: Column, index: number): number {
    const lengths = (source.firstRows ?? [])
      .slice(0, 40)
      .map((row) => text(row[index] ?? null, column).length);
    const heading = Math.max(title(column).length, showTypes ? Math.min(column.type.length, 14) - 2 : 0) + 3;
    return Math.ceil(Math.min(44, Math.max(7, heading, ...lengths)) * characterWidth + rem() * 1.2);
  }

  function cycleSort({ name }: Column) {
    if (sort?.column !== name) chosenSort = { column: name, descending: false };
    else chosenSort = sort.descending ? undefined : { column: name, descending: true };
  }

  function openMenu(index: number) {
    const anchor = document.getElementById(`${id}-${HEADER}-${index}`)?.querySelector<HTMLElement>('.menu');
    if (anchor) menu = { column: columns[index]!, anchor };
  }

  function menuItems(column: Column): MenuItem[] {
    const extra = columnMenu?.(column) ?? [];
    return [
      { label: 'Sort ascending', onselect: () => (chosenSort = { column: column.name, descending: false }) },
      { label: 'Sort descending', onselect: () => (chosenSort = { column: column.name, descending: true }) },
      { label: 'Copy name', onselect: () => copyText(column.name) },
      ...(extra.length ? ['separator' as const, ...extra] : []),
    ];
  }

  function moveTo(row: number, column: number) {
    cursor = {
      row: Math.max(HEADER, Math.min(rowCount - 1, row)),
      column: Math.max(0, Math.min(columns.length - 1, column)),
    };
    const top = Math.max(0, cursor.row) * rowHeight;
    viewport.scrollTo({
      top: scrollToShow(rowsAbove, bodyHeight, top, top + rowHeight) / scale.ratio,
      left: scrollToShow(scroll.left, view.width - gutter, edges[cursor.column]!, edges[cursor.column + 1]!),
    });
  }

  function activate(row: number, column: number) {
    const values = pages.row(row);
    if (row === HEADER) cycleSort(columns[column]!);
    else if (values && onactivate) onactivate(values, column);
    else if (values) opened = { column: columns[column]!, value: values[column] ?? null };
  }

  function onkeydown(event: KeyboardEvent) {
    const { row, column } = cursor;
    const far = event.ctrlKey || event.metaKey;
    const page = Math.floor(bodyHeight / rowHeight);
    const value = pages.row(row)?.[column];
    const action: (() => void) | undefined = {
      ArrowUp: () => moveTo(row - 1, column),
      ArrowDown: () => (event.altKey ? openMenu(column) : moveTo(row + 1, column)),
      ArrowLeft: () => moveTo(row, column - 1),
      ArrowRight: () => moveTo(row, column + 1),
      PageUp: () => moveTo(row - page, column),
      PageDown: () => moveTo(row + page, column),
      Home: () => moveTo(far ? 0 : row, 0),
      End: () => (far ? moveTo(rowCount, column) : moveTo(row, columns.length)),
      Enter: () => activate(row, column),
      ContextMenu: () => openMenu(column),
      c: far && value !== undefined ? () => copyText(cellText(value, columns[column]!)) : undefined,
    }[event.key];
    if (!action || (far && event.key === 'Enter')) return;
    event.preventDefault();
    action();
  }
</script>

<div
  class="grid"
  role="grid"
  tabindex="0"
  aria-label={label}
  aria-rowcount={rowCount + 1}
  aria-colcount={columns.length}
  aria-activedescendant={cursorShown ? `${id}-${cursor.row}-${cursor.column}` : undefined}
  style:--width="{gutter + edges.at(-1)!}px"
  style:--gutter="{gutter}px"
  style:--row="{rowHeight}px"
  bind:this={viewport}
  bind:clientWidth={view.width}
  bind:clientHeight={view.height}
  onscroll={() => (scroll = { top: viewport.scrollTop, left: viewport.scrollLeft })}
  {onkeydown}
>
  <div class="head" role="row" aria-rowindex="1" style:height="{headerHeight}px">
    <div class="number" aria-hidden="true"></div>
    {#each shownColumns as index (index)}
      {@const column = columns[index]!}
      <HeaderCell
        id="{id}-{HEADER}-{index}"
        {column}
        {index}
        {sort}
        title={title(column)}
        showType={showTypes}
        left={gutter + edges[index]!}
        width={edges[index + 1]! - edges[index]!}
        active={cursor.row === HEADER && cursor.column === index}
        onsort={() => cycleSort(column)}
        onmenu={() => openMenu(index)}
        onresize={(width) => draggedWidths.set(column.name, width)}
      />
    {/each}
  </div>
  <div class="body" role="rowgroup" style:height="{scale.height}px">
    {#each shownRows as row (row)}
      {@const values = pages.row(row)}
      <div class="row" role="row" aria-rowindex={row + 2} style:top="{row * rowHeight + shift}px">
        <div class="number" aria-hidden="true">{formatCount(row + 1)}</div>
        {#each shownColumns as index (index)}
          {@const value = values?.[index]}
          {@const shown = value === undefined ? '' : text(value, columns[index]!)}
          <!-- svelte-ignore a11y_interactive_supports_focus (the grid keeps focus and names its active cell) -->
          <div
            id="{id}-{row}-{index}"
            role="gridcell"
            aria-colindex={index + 1}
            class="cell"
            class:numeric={isNumeric(columns[index]!.type)}
            class:null={value === null}
            class:empty={value === ''}
            class:active={cursor.row === row && cursor.column === index}
            title={shown.length > 20 ? shown : undefined}
            style:left="{gutter + edges[index]!}px"
            style:width="{edges[index + 1]! - edges[index]!}px"
            onpointerdown={() => (cursor = { row, column: index })}
            ondblclick={() => activate(row, index)}
          >
            <span>{shown}</span>
          </div>
        {/each}
      </div>
    {/each}
  </div>
</div>
{#if pages.problem}<div class="failure"><Problem diagnostic={pages.problem} /></div>{/if}
{#if opened}<ValueDialog {...opened} onclose={() => (opened = undefined)} />{/if}
{#if menu}
  {@const { column, anchor } = menu}
  {#key menu}<Menu open label="Column {column.name}" items={menuItems(column)} {anchor} />{/key}
{/if}

<style>
  .grid {
    height: 100%;
    overflow: auto;
    contain: strict;
    outline: none;
    background: var(--surface);
  }
  .head,
  .body {
    width: var(--width);
    min-width: 100%;
  }
  .head {
    position: sticky;
    top: 0;
    z-index: 3;
    border-bottom: 1px solid var(--border-strong);
    background: var(--surface-sunken);
  }
  .body {
    position: relative;
    overflow: clip;
  }
  .row {
    position: absolute;
    width: 100%;
    height: var(--row);
    border-bottom: 1px solid var(--border);
    font: var(--text-sm) / calc(var(--row) - 1px) var(--font-mono);
    font-variant-ligatures: none;
  }
  .row:hover {
    background: var(--surface-sunken);
  }
  .number {
    position: sticky;
    left: 0;
    z-index: 2;
    float: left;
    width: var(--gutter);
    height: 100%;
    padding-right: var(--space-2);
    border-right: 1px solid var(--border);
    background: var(--surface-sunken);
    color: var(--text-faint);
    font-size: var(--text-xs);
    text-align: right;
  }
  .cell {
    position: absolute;
    height: 100%;
    padding: 0 var(--space-2);
    overflow: hidden;
    border-right: 1px solid var(--border);
    text-overflow: ellipsis;
    white-space: pre;
  }
  .numeric {
    text-align: right;
  }
  /* Drawn as tags, so neither can be taken for the text "NULL" or "empty". */
  :is(.null, .empty) span {
    padding: 0 0.35em;
    border-radius: 3px;
    color: var(--text-muted);
    font: var(--text-xs) var(--font);
  }
  .null span {
    background: var(--surface-hover);
  }
  .empty span {
    border: 1px dashed var(--border-strong);
  }
  .grid:focus-visible :global(.active),
  .grid:focus-within .cell.active {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }
  .failure {
    position: absolute;
    inset: auto var(--space-3) var(--space-3);
    z-index: 4;
  }
</style>
