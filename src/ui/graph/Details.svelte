<!-- The chosen node or column: where it comes from, and what a change to it would reach. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Diagnostic } from '../../diagnostics/index.ts';
  import type { Trace } from '../../workspace/lineage/service.ts';
  import type { NodeView } from '../../workspace/types.ts';
  import Button from '../kit/Button.svelte';
  import EngineLoading from '../kit/EngineLoading.svelte';
  import KindIcon from '../kit/KindIcon.svelte';
  import Problem from '../kit/Problem.svelte';
  import Impact from './Impact.svelte';
  import NodeFacts from './NodeFacts.svelte';
  import Origins from './Origins.svelte';

  interface Props {
    id: string;
    owner: NodeView;
    trace: Trace | undefined;
    problem: Diagnostic | undefined;
    onselect(id: string): void;
  }

  const { id, owner, trace, problem, onselect }: Props = $props();

  const isNode = $derived(id === owner.id);
  const name = $derived(isNode ? owner.name : id.slice(owner.id.length + 1));
</script>

<section class="pane" aria-label="Details">
  <div class="toolbar">
    <KindIcon kind={owner.kind} />
    <h3 class="truncate spacer" title={id}>{name}</h3>
    <Button variant="ghost" small icon={X} label="Close the details" onclick={() => onselect('')} />
  </div>
  <div class="pane-body">
    {#if isNode}
      <NodeFacts node={owner} />
    {:else}
      <p class="muted">
        {trace?.subject.type ?? trace?.subject.kind ?? ''} in
        <button class="link" onclick={() => onselect(owner.id)}>{owner.name}</button>
      </p>
    {/if}
    {#if trace}
      {#if trace.subject.kind !== 'table'}<Origins {trace} described={!isNode} {onselect} />{/if}
      <Impact {trace} {onselect} />
    {:else if problem}
      <Problem diagnostic={problem} />
    {:else}
      <div><EngineLoading label="Tracing…" /></div>
    {/if}
  </div>
</section>

<style>
  .pane-body {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: var(--space-3);
    padding: var(--space-3);
  }
</style>
