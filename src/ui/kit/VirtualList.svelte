<!-- Draws only the rows in view. Every row has the same height. -->
<script lang="ts" generics="T">
  import type { Snippet } from 'svelte';
  import type { HTMLAttributes } from 'svelte/elements';
  import { controlHeight } from '../state/preferences.svelte.ts';

  interface Props extends HTMLAttributes<HTMLDivElement> {
    items: readonly T[];
    /** Without it, a row that scrolls out of view is reused for one that scrolls in. */
    key?(item: T): string | number;
    row: Snippet<[T, number]>;
    /** In heights of a control. */
    rowSize?: number;
    /** Stays scrolled to the last row as rows are added, until the user scrolls up. */
    follows?: boolean;
    /** For a list that keeps the focus itself: the row at its cursor, whose id is `idPrefix-index`. */
    activeIndex?: number;
    idPrefix?: string;
  }

  const { items, key, row, rowSize = 1, follows, activeIndex = -1, idPrefix, ...rest }: Props = $props();

  const OVERSCAN = 6;
  let viewport: HTMLDivElement;
  let scrollTop = $state(0);
  let height = $state(0);
  let scrolledUp = $state(false);
  const atEnd = $derived(follows && !scrolledUp);
  const rowHeight = $derived(Math.round(controlHeight() * rowSize));
  const fitting = $derived(Math.ceil(height / rowHeight));
  const topRow = $derived(
    Math.min(atEnd ? Infinity : Math.floor(scrollTop / rowHeight), items.length - fitting),
  );
  const first = $derived(Math.max(0, topRow - (atEnd ? 0 : OVERSCAN)));
  const capacity = $derived(fitting + 2 * OVERSCAN);
  const shown = $derived(items.slice(first, first + capacity));

  $effect(() => {
    if (!atEnd) return;
    void [items.length, height];
    // Scrolling needs a layout, which is about to happen anyway when a frame begins.
    const frame = requestAnimationFrame(() => (viewport.scrollTop = viewport.scrollHeight));
    return () => cancelAnimationFrame(frame);
  });

  function onscroll() {
    const { scrollTop: now, scrollHeight, clientHeight } = viewport;
    // A list that shrinks scrolls up too, but stays at its end.
    if (follows && now < scrollTop && now + clientHeight < scrollHeight - 1) scrolledUp = true;
    scrollTop = now;
  }

  export function reveal(index: number) {
    const top = index * rowHeight;
    viewport.scrollTop = Math.min(top, Math.max(viewport.scrollTop, top + rowHeight - viewport.clientHeight));
    scrollTop = viewport.scrollTop;
  }
</script>

<div
  class="viewport"
  bind:this={viewport}
  bind:clientHeight={height}
  {onscroll}
  aria-activedescendant={activeIndex >= first && activeIndex < first + shown.length
    ? `${idPrefix}-${activeIndex}`
    : undefined}
  {...rest}
>
  <div
    class="rows"
    role="presentation"
    style:height="{items.length * rowHeight}px"
    style:padding-top="{first * rowHeight}px"
    style:grid-auto-rows="{rowHeight}px"
  >
    {#each shown as item, index (key?.(item) ?? (atEnd ? index : (first + index) % capacity))}
      {@render row(item, first + index)}
    {/each}
  </div>
</div>

<style>
  .viewport {
    flex: 1;
    height: 100%;
    min-height: 0;
    overflow: auto;
    overflow-anchor: none;
    outline-offset: -2px;
  }
  .rows {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
  }
  .rows > :global(*) {
    contain: size layout;
  }
</style>
