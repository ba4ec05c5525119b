<!-- For a toolbar: the size of a result, and its download menu. -->
<script lang="ts">
  import { plural } from '../../diagnostics/index.ts';
  import type { OpenResult } from '../../workspace/results/service.ts';
  import Lazy from '../kit/Lazy.svelte';

  const { result, name }: { result: OpenResult | undefined; name: string } = $props();
</script>

{#if result}
  <span class="muted" title={plural(result.columns.length, 'column')}>{plural(result.rowCount, 'row')}</span>
  <Lazy quiet load={() => import('../import/DownloadMenu.svelte')} props={{ resultId: result.id, name }} />
{/if}

<style>
  span {
    font-size: var(--text-sm);
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
</style>
