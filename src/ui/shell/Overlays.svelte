<!-- The dialogs that any view may open. -->
<script lang="ts">
  import { fileDialogs } from '../files/dialogs.svelte.ts';
  import Dialog from '../kit/Dialog.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import Palette from '../palette/Palette.svelte';
  import { panels } from './panels.svelte.ts';
  import PathDialog from '../files/PathDialog.svelte';

  const onclose = () => (panels.dialog = undefined);
</script>

{#if panels.dialog === 'gallery'}
  <Dialog open title="Examples and lessons" width={58} {onclose}>
    <Lazy load={() => import('../gallery/Gallery.svelte')} props={{ onopen: onclose }} />
  </Dialog>
{:else if panels.dialog === 'shortcuts'}
  <Dialog open title="Keyboard shortcuts" width={48} {onclose}>
    <Lazy load={() => import('./Shortcuts.svelte')} />
  </Dialog>
{:else if panels.dialog === 'problems'}
  <Dialog open title="Problems" width={48} {onclose}>
    <Lazy load={() => import('../problems/AllProblems.svelte')} props={{ onleave: onclose }} />
  </Dialog>
{/if}
{#if panels.palette !== undefined}<Palette
    initial={panels.palette}
    onclose={() => (panels.palette = undefined)}
  />{/if}
{#if fileDialogs.request}<PathDialog
    request={fileDialogs.request}
    onclose={() => (fileDialogs.request = undefined)}
  />{/if}
<Lazy quiet load={() => import('../import/DropZone.svelte')} />
<Lazy quiet load={() => import('../pipelines/Prompts.svelte')} />
