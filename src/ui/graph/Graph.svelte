<script lang="ts">
  import Network from '@lucide/svelte/icons/network';
  import { SvelteSet } from 'svelte/reactivity';
  import { formatCount, plural } from '../../diagnostics/index.ts';
  import type { LineageNode } from '../../lineage/types.ts';
  import EmptyState from '../kit/EmptyState.svelte';
  import EngineLoading from '../kit/EngineLoading.svelte';
  import Loading from '../kit/Loading.svelte';
  import Problem from '../kit/Problem.svelte';
  import SearchInput from '../kit/SearchInput.svelte';
  import Split from '../kit/Split.svelte';
  import Switch from '../kit/Switch.svelte';
  import { api } from '../project/worker.svelte.ts';
  import { navigation, show } from '../state/navigation.svelte.ts';
  import { narrow } from '../state/preferences.svelte.ts';
  import { groupBy } from '../state/project-index.ts';
  import { Query } from '../state/query.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import Details from './Details.svelte';
  import Drawing from './Drawing.svelte';
  import NodeList from './NodeList.svelte';
  import { place } from './placed.svelte.ts';
  import { isDrawn, MAX_CARDS, overviewOf, ownerOf, relativesOf, sceneOf } from './scene.ts';

  let search = $state('');
  /** Whoever arrives with a node in mind starts focused on it. */
  let focus = $state(navigation.param !== '');
  let filters = $state(false);
  const expanded = new SvelteSet<string>();

  const selected = $derived(navigation.param);
  const nodes = $derived(workbench.index.nodes.filter(isDrawn));
  const isLarge = $derived(nodes.length > MAX_CARDS);
  const overview = $derived(overviewOf(nodes));
  const group = $derived(overview.cards.find(({ id, isGroup }) => isGroup && id === selected));
  const owner = $derived(ownerOf(selected, workbench.index));
  const ownerId = $derived(owner?.id);

  const tracing = new Query(async () => {
    void workbench.version;
    const id = selected;
    return ownerId ? { id, trace: await api.lineage.trace(id, { filters }) } : undefined;
  });
  const listing = new Query(
    () => (void workbench.version, expanded.size ? api.lineage.columns([...expanded]) : []),
  );

  const trace = $derived(tracing.value?.id === selected ? tracing.value.trace : undefined);
  /** The last path stays up while the next is traced, so that the cards do not jump twice. */
  const path = $derived.by(() => {
    const { subject, lineage, impact } =
      (selected !== ownerId && tracing.problem ? undefined : tracing.value?.trace) ?? {};
    const wantsPath = owner && (selected !== owner.id || owner.kind === 'metric');
    if (!wantsPath || !lineage || !impact || subject?.kind === 'table') return undefined;
    const byId = new Map([...lineage.nodes, ...impact.nodes].map((node) => [node.id, node]));
    return { nodes: [...byId.values()], edges: [...lineage.edges, ...impact.edges] };
  });

  const related = $derived.by(() => {
    if (!owner || !isDrawn(owner)) return undefined;
    const relatives = relativesOf([owner], workbench.index);
    if (!path) return relatives;
    // A filter can reach a metric through a cube that is not among its ancestors.
    const onPath = new Set(
      path.nodes.flatMap((node) => workbench.index.node(node.owner) ?? []).filter(isDrawn),
    );
    return [...new Set([owner, ...relatives.filter((node) => onPath.has(node)), ...onPath])];
  });
  const scene = $derived(related && (focus || isLarge) ? sceneOf(related) : overview);
  const lit = $derived(related && new Set([...related, ...(path?.nodes ?? [])].map(({ id }) => id)));

  const columns = $derived.by(() => {
    const byOwner = (list: LineageNode[]) => groupBy(list, ({ id, owner }) => (id === owner ? [] : [owner]));
    const opened = [...byOwner(listing.value ?? [])].filter(([id]) => expanded.has(id));
    return new Map([...byOwner(path?.nodes ?? []), ...opened]);
  });

  const placed = place(() => ({ cards: scene.cards, columns, lit, path }));

  const words = $derived(search.toLowerCase().split(/\s+/).filter(Boolean));
  const matches = $derived(nodes.filter(({ id }) => words.every((word) => id.toLowerCase().includes(word))));
  const note = $derived.by(() => {
    if (scene.omitted > 0)
      return `The nearest ${MAX_CARDS} of ${formatCount(MAX_CARDS + scene.omitted)} related nodes`;
    if (scene !== overview) return `${formatCount(scene.cards.length)} of ${plural(nodes.length, 'node')}`;
    return plural(nodes.length, 'node') + (isLarge ? ', in groups' : '');
  });

  function select(id: string) {
    search = '';
    show('graph', id);
  }

  function onkeydown({ key }: KeyboardEvent) {
    if (key === 'Enter' && words.length > 0 && matches[0]) select(matches[0].id);
  }
</script>

{#snippet first()}
  <div class="pane">
    {#if placed.problem}
      <Problem diagnostic={placed.problem} />
    {:else if placed.current}
      <Drawing
        {...placed.current}
        {expanded}
        {selected}
        onselect={select}
        onexpand={(id) => expanded.delete(id) || expanded.add(id)}
      />
    {:else}
      <Loading label="Drawing…" />
    {/if}
  </div>
{/snippet}

{#snippet side()}
  {#if words.length > 0}
    <NodeList title={plural(matches.length, 'match', 'matches')} nodes={matches} onselect={select} />
  {:else if group}
    <NodeList title={group.name} nodes={group.nodes} onselect={select} />
  {:else if owner}
    <Details
      id={selected}
      {owner}
      {trace}
      problem={tracing.pending ? undefined : tracing.problem}
      onselect={select}
    />
  {/if}
{/snippet}

{#if !workbench.view}
  <EngineLoading label="Reading the project…" />
{:else if nodes.length === 0}
  <EmptyState
    icon={Network}
    title="Nothing to draw yet"
    text="Add a data file or a model, and it appears here."
  />
{:else}
  <div class="pane">
    <div class="toolbar">
      <h2>Graph</h2>
      <span class="muted spacer" role="status">{note}</span>
      {#if path}
        <Switch
          label="Filters"
          title="Also follow columns that only filter, join, group or order"
          bind:checked={filters}
        />
      {/if}
      {#if owner && !isLarge}
        <Switch label="Focus" title="Show only what is upstream and downstream" bind:checked={focus} />
      {/if}
      <span class="find"><SearchInput label="Find a node" bind:value={search} {onkeydown} /></span>
    </div>
    <div class="pane-body">
      <Split
        id="graph"
        label="Size of the details"
        direction={narrow.current ? 'vertical' : 'horizontal'}
        size={narrow.current ? 58 : 76}
        {first}
        second={words.length > 0 || group || owner ? side : undefined}
      />
    </div>
  </div>
{/if}

<style>
  .toolbar {
    flex-wrap: wrap;
    gap: var(--space-1) var(--space-3);
    padding-block: var(--space-1);
  }
  .find {
    display: flex;
    width: 13rem;
  }
  @media (max-width: 760px) {
    .find {
      width: 100%;
    }
  }
</style>
