<script lang="ts">
  import { plural } from '../../diagnostics/index.ts';
  import type { NodeView } from '../../workspace/types.ts';
  import Badge from '../kit/Badge.svelte';
  import StatusIcon from '../kit/StatusIcon.svelte';
  import VirtualList from '../kit/VirtualList.svelte';
  import { workbench } from '../state/workbench.svelte.ts';
  import { testTitle } from './summary.ts';

  interface Props {
    tests: NodeView[];
    selected: string | undefined;
    onselect(id: string): void;
  }

  const { tests, selected, onselect }: Props = $props();
</script>

<VirtualList items={tests} key={({ id }) => id} rowSize={1.1} role="group" aria-label="Tests">
  {#snippet row(test)}
    {@const { what, on } = testTitle(test)}
    {@const result = workbench.resultOf(test.id)}
    <button
      class="list-row"
      title={test.name}
      aria-current={test.id === selected}
      onclick={() => onselect(test.id)}
    >
      <StatusIcon state={workbench.stateOf(test.id)} />
      <span class="truncate spacer"><span class="what">{what}</span> <span class="muted">{on}</span></span>
      {#if result?.failures}
        <Badge tone={result.status === 'fail' ? 'danger' : result.status === 'warn' ? 'warning' : 'neutral'}>
          {plural(result.failures, 'failure')}
        </Badge>
      {/if}
    </button>
  {/snippet}
</VirtualList>

<style>
  .what {
    margin-right: var(--space-1);
    font-weight: 500;
  }
</style>
