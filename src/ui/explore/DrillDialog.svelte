<script lang="ts">
  import { formatCount, plural } from '../../diagnostics/index.ts';
  import type { DrillRequest } from '../../semantic/types.ts';
  import ResultTable from '../charts/ResultTable.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import EngineLoading from '../kit/EngineLoading.svelte';
  import Problem from '../kit/Problem.svelte';
  import { api } from '../project/worker.svelte.ts';
  import { Query } from '../state/query.svelte.ts';

  const { request, subject, onclose }: { request: DrillRequest; subject: string; onclose(): void } = $props();

  const LIMIT = 10_000;
  const rows = new Query(() => api.semantic.drill({ ...request, limit: LIMIT }));
</script>

<Dialog open title="The rows behind this number" description={subject} width={56} {onclose}>
  {#if rows.problem}
    <Problem diagnostic={rows.problem} />
  {:else if rows.value}
    <div class="card"><ResultTable result={rows.value} label="Rows behind the number" /></div>
    <p class="muted">
      {rows.value.truncated ? `The first ${formatCount(LIMIT)} rows` : plural(rows.value.data.length, 'row')}.
      A measure’s <code>drill_members</code> choose the columns.
    </p>
  {:else}
    <div><EngineLoading /></div>
  {/if}
</Dialog>

<style>
  div {
    height: min(26rem, 55vh);
    overflow: hidden;
  }
  p {
    margin-top: var(--space-2);
    font-size: var(--text-sm);
  }
</style>
