<script lang="ts">
  import Compass from '@lucide/svelte/icons/compass';
  import FileCode from '@lucide/svelte/icons/file-code';
  import Network from '@lucide/svelte/icons/network';
  import { plural } from '../../diagnostics/index.ts';
  import type { NodeView } from '../../workspace/types.ts';
  import type { Definitions } from '../explore/definitions.svelte.ts';
  import { groupings, toDraft } from '../explore/draft.ts';
  import { openQuery, openSavedQuery } from '../explore/open.ts';
  import { firstQuestion } from '../explore/suggestions.ts';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import KindIcon from '../kit/KindIcon.svelte';
  import Problem from '../kit/Problem.svelte';
  import Markdown from '../lesson/Markdown.svelte';
  import { openFile, show } from '../state/navigation.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import Columns from './Columns.svelte';
  import CubeMembers from './CubeMembers.svelte';
  import { SECTIONS, type Entry } from './entries.ts';

  const { entry, definitions }: { entry: Entry; definitions: Definitions } = $props();

  const { node, cube, metric } = $derived(entry);
  const { members } = $derived(definitions);
  const result = $derived(workbench.resultOf(node.id));
  const problem = $derived(
    cube?.error ?? metric?.error ?? result?.diagnostics.find(({ severity }) => severity === 'error'),
  );
  const question = $derived(metric ? { measures: [metric.name] } : cube && firstQuestion(members, cube.name));

  const listed = (other: NodeView | undefined): other is NodeView =>
    SECTIONS.some(({ kind }) => kind === other?.kind);
  const parents = $derived(node.dependsOn.map((id) => workbench.index.node(id)).filter(listed));
  const children = $derived(workbench.index.childrenOf(node.id).filter(listed));
  const queries = $derived(
    definitions.queries.filter(({ query }) => {
      const used = [...toDraft(query).measures, ...groupings(toDraft(query))].map((key) => members.find(key));
      return used.some((member) =>
        metric ? member?.name === metric.name : cube && member?.cubes.includes(cube.name),
      );
    }),
  );
  const facts = $derived(
    [
      ['Formula', metric?.expression],
      ['Format', metric?.format],
      ['Time grain', metric?.timeGrain],
      [
        'Table',
        node.materialized !== 'ephemeral' &&
          node.relation &&
          [node.relation.database, node.relation.schema, node.relation.name].join('.'),
      ],
      ...Object.entries(node.meta ?? {}).map(([key, value]) => [
        key,
        typeof value === 'string' ? value : JSON.stringify(value),
      ]),
    ].filter(([, value]) => value),
  );
</script>

{#snippet links(label: string, nodes: NodeView[])}
  {#if nodes.length > 0}
    <dt class="muted">{label}</dt>
    <dd>
      {#each nodes as { id, kind, name } (id)}
        <button class="link" onclick={() => show('catalog', id)}><KindIcon {kind} />{name}</button>
      {/each}
    </dd>
  {/if}
{/snippet}

<header>
  <div class="line">
    <h2><KindIcon kind={node.kind} /> {cube?.title ?? metric?.title ?? node.name}</h2>
    <Badge>
      {[node.materialized ?? metric?.type, node.kind]
        .filter((word, at, all) => word && all.indexOf(word) === at)
        .join(' ')}
    </Badge>
    {#if result?.rowCount !== undefined}<Badge>{plural(result.rowCount, 'row')}</Badge>{/if}
    {#if node.meta?.certified === true}<Badge tone="success">Certified</Badge>{/if}
    {#each node.tags as tag, index (index)}<Badge tone="accent">{tag}</Badge>{/each}
    <span class="actions">
      <Button
        variant="ghost"
        icon={FileCode}
        onclick={() => openFile(node.location.file, node.location.line)}
      >
        Open the file
      </Button>
      <Button variant="ghost" icon={Network} onclick={() => show('graph', node.id)}>Graph</Button>
      {#if question}<Button icon={Compass} onclick={() => openQuery(question)}>Explore</Button>{/if}
    </span>
  </div>
  {#if node.description}
    <Markdown text={node.description} level={2} />
  {:else}
    <p class="muted">No description yet. Add a <code>description:</code> to its YAML.</p>
  {/if}
  {#if problem}<Problem diagnostic={problem} />{/if}
  <dl>
    {#each facts as [label, value], index (index)}<dt class="muted">{label}</dt>
      <dd class="mono">{value}</dd>{/each}
    {@render links('Reads', parents)}
    {@render links('Read by', children)}
    {#if queries.length > 0}
      <dt class="muted">Saved queries</dt>
      <dd>
        {#each queries as { name, title } (name)}<button class="link" onclick={() => openSavedQuery(name)}>
            {title}
          </button>{/each}
      </dd>
    {/if}
  </dl>
</header>

{#if cube}
  <CubeMembers {cube} {members} />
{:else if node.kind === 'cube'}
  <p class="muted">This cube is hidden, so queries cannot name its members.</p>
{:else if node.relation && node.kind !== 'analysis'}
  <Columns {node} />
{/if}

<style>
  header {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-3);
  }
  .line,
  .actions,
  h2,
  dd,
  .link {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-1) var(--space-2);
  }
  h2 {
    font-size: var(--text-xl);
    overflow-wrap: anywhere;
  }
  .actions {
    margin-left: auto;
  }
  dl {
    display: grid;
    grid-template-columns: minmax(6rem, auto) minmax(0, 1fr);
    gap: var(--space-1) var(--space-4);
    margin: 0;
  }
  dd {
    gap: 0 var(--space-4);
    margin: 0;
    overflow-wrap: anywhere;
  }
  dd .link {
    gap: var(--space-1);
    min-height: 1.5rem;
  }
  dt {
    line-height: 1.5rem;
  }
</style>
