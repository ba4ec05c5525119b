<!-- What needs the user's attention about the project as a whole, and the dialogs of its menu. -->
<script lang="ts">
  import FileQuestion from '@lucide/svelte/icons/file-question-mark';
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { fullMessage, plural } from '../../diagnostics/index.ts';
  import MemoryNotice from '../export/MemoryNotice.svelte';
  import Button from '../kit/Button.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import { offline } from '../offline/offline.svelte.ts';
  import { neededFiles } from '../share/needed.ts';
  import { downloadAction, storageAction } from './actions.ts';
  import { dialogs } from './dialogs.svelte.ts';
  import DisplacedDialog from './DisplacedDialog.svelte';
  import Notice from './Notice.svelte';
  import { project } from './project.svelte.ts';
  import QuestionDialog from './QuestionDialog.svelte';
  import TaskDialog from './TaskDialog.svelte';

  const needed = $derived(neededFiles(project.files, project.missing));
  const neededNames = $derived(
    needed.length > 3 ? plural(needed.length, 'data file') : needed.map(({ path }) => path).join(', '),
  );

  // Fetched ahead, so that the way out works even if the server has gone by the time it is needed.
  $effect(() => {
    if (project.edited || project.saveState !== 'saved') import('./export.ts').catch(() => {});
  });
</script>

{#if project.saveProblem && !dialogs.displaced}
  <Notice tone="danger" icon={TriangleAlert} text={fullMessage(project.saveProblem)}>
    <Button small variant="primary" onclick={downloadAction.onselect}>Download the project</Button>
    {#if project.saveProblem.code === 'store-full' && !project.embedded}
      <Button small onclick={storageAction.onselect}>Make room…</Button>
    {/if}
    <Button small onclick={() => project.flush()}>Try again</Button>
  </Notice>
{/if}

{#if needed.length > 0}
  <Notice tone="warning" icon={FileQuestion} text="This project came without {neededNames}.">
    <Button small onclick={() => (dialogs.shown = () => import('../share/NeededDialog.svelte'))}>
      Get the data…
    </Button>
  </Notice>
{/if}

<MemoryNotice />

{#if offline.updated}
  <Notice
    tone="accent"
    icon={RefreshCw}
    text="A new version of Quern is ready. This tab keeps working until you reload."
  >
    <Button small onclick={() => project.flush().then(() => location.reload())}>Reload</Button>
    <Button small variant="ghost" onclick={() => (offline.updated = false)}>Later</Button>
  </Notice>
{/if}

{#if dialogs.shown}
  <Lazy quiet load={dialogs.shown} props={{ onclose: () => (dialogs.shown = undefined) }} />
{/if}
{#if dialogs.displaced}<DisplacedDialog />{/if}
{#if dialogs.task}<TaskDialog task={dialogs.task} />{/if}
{#if dialogs.question}
  {#key dialogs.question}<QuestionDialog question={dialogs.question} />{/key}
{/if}
