<script lang="ts">
  import type { Column } from '../../engine/types.ts';
  import type { OpenResult } from '../../workspace/results/service.ts';
  import type { MenuItem } from '../kit/types.ts';
  import VirtualList from '../kit/VirtualList.svelte';
  import ProfileRow from './ProfileRow.svelte';

  const { result, columnMenu }: { result: OpenResult; columnMenu?(column: Column): MenuItem[] } = $props();
</script>

<VirtualList
  items={result.columns}
  key={({ name }) => name}
  rowSize={1.7}
  role="list"
  tabindex={0}
  aria-label="Column profiles"
>
  {#snippet row(column)}<ProfileRow {result} {column} menu={columnMenu?.(column) ?? []} />{/snippet}
</VirtualList>
