<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronUp from '@lucide/svelte/icons/chevron-up';
  import CircleHelp from '@lucide/svelte/icons/circle-question-mark';
  import type { LineageNode } from '../../lineage/types.ts';
  import KindIcon from '../kit/KindIcon.svelte';
  import { stamp } from '../kit/stamp.ts';
  import StatusIcon from '../kit/StatusIcon.svelte';
  import { openLocation } from '../state/navigation.svelte.ts';
  import { SIZE, type Box } from './layout.ts';
  import type { Card } from './scene.ts';
  import { failingTests, summaryOf, worstState } from './status.ts';

  interface Props {
    card: Card;
    box: Box;
    columns: LineageNode[];
    expanded: boolean;
    /** The id of the chosen card or column. */
    selected: string;
    /** The ids on the chosen path. Without one, nothing is dimmed. */
    lit: ReadonlySet<string> | undefined;
    onselect(id: string): void;
    onexpand(): void;
  }

  const { card, box, columns, expanded, selected, lit, onselect, onexpand }: Props = $props();

  const failing = $derived(failingTests(card.nodes));
  const state = $derived(worstState(card.nodes));
  const hasColumns = $derived(!card.isGroup && !['metric', 'exposure', 'rollup'].includes(card.kind));
  const noun = $derived(card.kind === 'cube' ? 'Members' : 'Columns');
</script>

<div
  class={['node', { group: card.isGroup, off: lit && !lit.has(card.id), broken: state === 'error' }]}
  class:selected={selected === card.id}
  role="group"
  aria-label="{card.kind} {card.name}"
  style:left="{box.x}px"
  style:top="{box.y}px"
  style:width="{SIZE.width}px"
  style:height="{box.height}px"
>
  <button
    class="head"
    data-id={card.id}
    aria-pressed={selected === card.id}
    title={card.name}
    style:height="{SIZE.head}px"
    onclick={() => onselect(card.id)}
    ondblclick={() => card.isGroup || openLocation(card.nodes[0]!.location)}
  >
    <KindIcon kind={card.kind} />
    <strong class="truncate">{card.name}</strong>
    <StatusIcon {state} />
    <span class="summary truncate" class:failing={failing > 0}>
      {failing > 0 ? `${failing} ${failing === 1 ? 'test fails' : 'tests fail'}` : summaryOf(card)}
    </span>
  </button>
  {#if hasColumns}
    <button
      class="expand"
      aria-expanded={expanded}
      aria-label="{noun} of {card.name}"
      title={noun}
      onclick={onexpand}
      {@attach stamp(expanded ? ChevronUp : ChevronDown)}
    ></button>
  {/if}
  {#each columns as column (column.id)}
    <button
      class="column"
      class:lit={lit?.has(column.id)}
      data-id={column.id}
      aria-pressed={selected === column.id}
      title={[column.name, column.description].filter(Boolean).join('\n')}
      style:height="{SIZE.row}px"
      onclick={() => onselect(column.id)}
    >
      <span class="truncate">{column.name}</span>
      {#if column.unknown}<CircleHelp aria-label="Origin unknown" role="img" />{/if}
      <span class="type truncate">{column.type?.replace(/\(.*/s, '').toLowerCase() ?? column.kind}</span>
    </button>
  {/each}
</div>

<!-- Sizes are in pixels because the layout's are. The viewport scales them with the text size. -->
<style>
  .node {
    position: absolute;
    border-radius: 7px;
    background: var(--surface-raised);
    box-shadow: 0 0 0 1px var(--edge, var(--border-strong));
    font-size: 13.5px;
    /* Most cards of a large graph are out of view. */
    content-visibility: auto;

    &.group {
      box-shadow:
        0 0 0 1px var(--edge, var(--border-strong)),
        4px 4px 0 0 var(--surface-raised),
        4px 4px 0 1px var(--border-strong);
    }
    &.off {
      --edge: var(--border);
      background: var(--surface-sunken);
      color: var(--text-faint);
      filter: grayscale(1);
    }
    &.broken {
      --edge: var(--danger);
    }
    &.selected {
      box-shadow: 0 0 0 2px var(--accent);
    }
  }
  .head {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) auto;
    align-content: center;
    align-items: center;
    column-gap: 6px;
    width: 100%;
    padding: 0 8px;
    border-radius: inherit;
  }
  .off strong {
    font-weight: 400;
  }
  .summary {
    grid-column: 2;
    color: var(--text-muted);
    font-size: 11.5px;
  }
  .failing {
    color: var(--danger);
    font-weight: 600;
  }
  .expand {
    position: absolute;
    top: 23px;
    right: 3px;
    display: grid;
    place-items: center;
    width: 24px;
    height: 24px;
    border-radius: 5px;
    color: var(--text-muted);
  }
  .column {
    display: flex;
    align-items: center;
    gap: 4px;
    width: 100%;
    padding: 0 8px;
    font-size: 12.5px;
  }
  :is(.column, .expand):hover {
    background: var(--surface-hover);
  }
  .column.lit {
    background: var(--accent-soft);
    color: var(--accent);
  }
  .column[aria-pressed='true'] {
    background: var(--accent);
    color: var(--on-accent);

    .type {
      color: inherit;
    }
  }
  .type {
    flex-shrink: 100;
    margin-left: auto;
    color: var(--text-muted);
    font-size: 10.5px;
  }
</style>
