<!-- Cards and the lines between them, where a layout has put them. -->
<script lang="ts">
  import { anchorOf, pathOf, SIZE, type Layout } from './layout.ts';
  import NodeCard from './NodeCard.svelte';
  import type { Picture } from './scene.ts';
  import Viewport from './Viewport.svelte';
  import { isIndirect } from './words.ts';

  interface Props {
    picture: Picture;
    layout: Layout;
    expanded: ReadonlySet<string>;
    selected: string;
    onselect(id: string): void;
    onexpand(id: string): void;
  }

  const { picture, layout, expanded, selected, onselect, onexpand }: Props = $props();

  let drawing = $state<HTMLElement>();

  const { cards, columns, lit, path } = $derived(picture);
  const { width, height, boxes, links } = $derived(layout);
  const detours = $derived(new Map(links.map(({ from, to, via }) => [`${from}\n${to}`, via])));
  const readingOrder = $derived(
    cards.toSorted(
      (a, b) => boxes.get(a.id)!.x - boxes.get(b.id)!.x || boxes.get(a.id)!.y - boxes.get(b.id)!.y,
    ),
  );

  const columnLines = $derived.by(() => {
    const owners = new Map(path?.nodes.map(({ id, owner }) => [id, owner]));
    return (path?.edges ?? []).flatMap(({ from, to, type }) => {
      const [source = '', target = ''] = [owners.get(from), owners.get(to)];
      const isOwnRows = from === target || to === source;
      if (!boxes.has(source) || !boxes.has(target) || isOwnRows) return [];
      return { d: line(source, target, from, to), dashed: isIndirect(type) };
    });
  });

  function line(source: string, target: string, from?: string, to?: string): string {
    const end = (card: string, column?: string) => {
      const box = boxes.get(card)!;
      return {
        x: box.x,
        y: anchorOf(
          box,
          columns.get(card)?.findIndex(({ id }) => id === column),
        ),
      };
    };
    const [start, finish] = [end(source, from), end(target, to)];
    const right = start.x + SIZE.width;
    // A measure that reads another of its own cube.
    if (source === target)
      return `M${right},${start.y} C${right + 18},${start.y} ${right + 18},${finish.y} ${right},${finish.y}`;
    return pathOf({ x: right, y: start.y }, detours.get(`${source}\n${target}`) ?? [], finish);
  }

  $effect(() => {
    const wanted = `[data-id="${CSS.escape(selected)}"]`;
    void boxes;
    const frame = requestAnimationFrame(() => {
      const element = drawing?.querySelector(wanted);
      const { x = 0, y = 0, width = 0, height = 0 } = element?.getBoundingClientRect() ?? {};
      const isInView = element?.contains(document.elementFromPoint(x + width / 2, y + height / 2));
      if (!isInView) element?.scrollIntoView({ block: 'center', inline: 'center' });
    });
    return () => cancelAnimationFrame(frame);
  });
</script>

<Viewport {width} {height}>
  <svg {width} {height} aria-hidden="true">
    {#each links as { from, to } (`${from}\n${to}`)}
      {@const isLit = !path && lit?.has(from) && lit.has(to)}
      <path d={line(from, to)} class:lit={isLit} class:off={lit && !isLit} />
    {/each}
    {#each columnLines as { d, dashed }, at (at)}<path {d} class="lit" class:dashed />{/each}
  </svg>
  <div bind:this={drawing}>
    {#each readingOrder as card (card.id)}
      <NodeCard
        {card}
        box={boxes.get(card.id)!}
        columns={columns.get(card.id) ?? []}
        expanded={expanded.has(card.id)}
        {selected}
        {lit}
        {onselect}
        onexpand={() => onexpand(card.id)}
      />
    {/each}
  </div>
</Viewport>

<style>
  svg {
    position: absolute;
    overflow: visible;
  }
  path {
    fill: none;
    stroke: var(--text-faint);
    stroke-width: 1.25;
    opacity: 0.55;
  }
  .off {
    opacity: 0.14;
  }
  .lit {
    stroke: var(--accent);
    stroke-width: 1.75;
    opacity: 1;
  }
  .dashed {
    stroke-width: 1.25;
    stroke-dasharray: 4 4;
  }
</style>
