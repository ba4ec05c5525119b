<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import Button from '../kit/Button.svelte';
  import { copyText } from '../kit/clipboard.ts';
  import EmptyState from '../kit/EmptyState.svelte';
  import EngineLoading from '../kit/EngineLoading.svelte';
  import { api } from '../project/worker.svelte.ts';
  import { narrow } from '../state/preferences.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import CodeView from './CodeView.svelte';

  const { id }: { id: string } = $props();

  const detail = new Query(() => (void workbench.view, api.describe(id)));
  const sql = $derived(detail.problem ? undefined : detail.value?.compiledSql);
</script>

<div class="compiled">
  {#if sql !== undefined}
    <CodeView value={sql} language="sql" label="Compiled SQL" numbered wrap={narrow.current} />
    <span>
      <Button small icon={Copy} label="Copy the compiled SQL" onclick={() => copyText(sql)} />
    </span>
  {:else if detail.value || detail.problem}
    <EmptyState title="It does not compile" text="The SQL shows here once the error below is fixed." />
  {:else}
    <EngineLoading label="Compiling…" />
  {/if}
</div>

<style>
  .compiled {
    position: relative;
    height: 100%;
    background: var(--surface-sunken);
  }
  .compiled :global(:is(.cm-editor, .cm-gutters)) {
    background: var(--surface-sunken);
  }
  span {
    position: absolute;
    top: var(--space-2);
    right: var(--space-3);
  }
</style>
