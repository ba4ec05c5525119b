<!-- How a node's last run went, and the ways to its file, its page and its tests. -->
<script lang="ts">
  import { plural } from '../../diagnostics/index.ts';
  import type { NodeView } from '../../workspace/types.ts';
  import Button from '../kit/Button.svelte';
  import Problem from '../kit/Problem.svelte';
  import { STATE_LABELS } from '../kit/status.ts';
  import StatusIcon from '../kit/StatusIcon.svelte';
  import { openLocation, show } from '../state/navigation.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import { failingTests, summaryOf, worstState } from './status.ts';

  const { node }: { node: NodeView } = $props();

  const state = $derived(workbench.stateOf(node.id));
  const result = $derived(workbench.resultOf(node.id));
  const tests = $derived(workbench.index.testsOf(node.id));
  const failing = $derived(failingTests([node]));
  const worstTest = $derived(tests.find(({ id }) => workbench.stateOf(id) === worstState(tests)) ?? tests[0]);
</script>

{#if node.description}<p>{node.description}</p>{/if}
<p class="fact">
  <StatusIcon {state} />
  {STATE_LABELS[state]}
  <span class="muted">{summaryOf({ nodes: [node], kind: node.kind, isGroup: false })}</span>
</p>
{#if state === 'skipped' && result?.message}<p class="muted">{result.message}</p>{/if}
{#each result?.diagnostics.slice(0, 3) ?? [] as diagnostic, at (at)}<Problem {diagnostic} />{/each}
{#if worstTest}
  <p class="fact">
    <StatusIcon state={workbench.stateOf(worstTest.id)} />
    <button class="link" onclick={() => show('tests', worstTest.id)}>
      {plural(tests.length, 'test')}{failing > 0 ? `, ${failing} failing` : ''}
    </button>
  </p>
{/if}
<div class="fact">
  <Button small onclick={() => openLocation(node.location)}>Open file</Button>
  {#if ['source', 'seed', 'model', 'snapshot', 'cube', 'metric'].includes(node.kind)}
    <Button small onclick={() => show('catalog', node.id)}>Catalog</Button>
  {/if}
</div>

<style>
  .fact {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-2);
  }
</style>
