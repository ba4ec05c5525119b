<script lang="ts">
  import Gauge from '@lucide/svelte/icons/gauge';
  import Button from '../kit/Button.svelte';
  import Notice from '../project/Notice.svelte';
  import { dialogs } from '../project/dialogs.svelte.ts';
  import { project } from '../project/project.svelte.ts';
  import { api, engineStatus, onEvent } from '../project/worker.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';

  const NEARLY_FULL = 0.75;

  /** The most that the open project has taken. Running out restarts the engine, which then holds little. */
  let share = $derived((void project.id, 0));
  let dismissed = $derived((void project.id, false));
  const percent = $derived(Math.round(Math.min(share, 1) * 100));

  $effect(() => {
    void workbench.version;
    if (engineStatus.state !== 'ready') return;
    api.exporter.memoryShare().then(
      (now) => (share = Math.max(share, now)),
      () => {},
    );
  });

  $effect(() =>
    onEvent((event) => {
      if (event.type !== 'node-end') return;
      if (event.result.diagnostics.some(({ code }) => code === 'out-of-memory')) share = 1;
    }),
  );
</script>

{#if share >= NEARLY_FULL && !dismissed}
  <Notice
    tone="warning"
    icon={Gauge}
    text="This project has used {percent}% of the memory that a tab allows. For more data, export it to dbt on DuckDB, a warehouse or Spark."
  >
    <Button small onclick={() => (dialogs.shown = () => import('./ExportDialog.svelte'))}>Export…</Button>
    <Button small variant="ghost" onclick={() => (dismissed = true)}>Dismiss</Button>
  </Notice>
{/if}
