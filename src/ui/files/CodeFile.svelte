<!-- The editor, with the compiled SQL beside it and the results below. -->
<script lang="ts">
  import FileEditor from '../editor/FileEditor.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import Split from '../kit/Split.svelte';
  import { compiledPane, narrow } from '../state/preferences.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';

  const { path }: { path: string } = $props();

  const compiledId = $derived(
    compiledPane.current && path.endsWith('.sql') ? workbench.index.nodesIn(path)[0]?.id : undefined,
  );
  const hasResults = $derived(/\.(sql|ya?ml|py)$/.test(path));
</script>

{#snippet editor()}<FileEditor {path} />{/snippet}
{#snippet compiled()}
  {#key compiledId}
    {#if compiledId}<Lazy
        load={() => import('../editor/CompiledSql.svelte')}
        props={{ id: compiledId }}
      />{/if}
  {/key}
{/snippet}
{#snippet code()}
  <Split
    id="compiled"
    label="Width of the compiled SQL"
    direction={narrow.current ? 'vertical' : 'horizontal'}
    first={editor}
    second={compiledId ? compiled : undefined}
  />
{/snippet}
{#snippet results()}<Lazy load={() => import('../results/FilePanel.svelte')} props={{ path }} />{/snippet}

<Split
  id="results"
  label="Height of the results"
  direction="vertical"
  first={code}
  second={hasResults ? results : undefined}
/>
