<script lang="ts">
  import { plural } from '../../diagnostics/index.ts';
  import { formatDuration } from '../kit/format.ts';
  import Lazy from '../kit/Lazy.svelte';
  import StatusIcon from '../kit/StatusIcon.svelte';
  import { client, engineStatus } from '../project/worker.svelte.ts';
  import { runLog } from '../runs/log.svelte.ts';
  import { show } from '../state/navigation.svelte.ts';
  import { narrow } from '../state/preferences.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import { summariseTests } from '../tests/summary.ts';
  import { panels } from './panels.svelte.ts';

  const diagnostics = $derived(workbench.view?.diagnostics ?? []);
  const errors = $derived(diagnostics.filter(({ severity }) => severity === 'error').length);
  const warnings = $derived(diagnostics.filter(({ severity }) => severity === 'warning').length);
  const tests = $derived(summariseTests(workbench.index.tests));
  const progress = $derived(workbench.progress);
  const last = $derived(runLog.runs.find((run) => run.outcome));
  const outcome = $derived(last && `${last.title}: ${last.summary}`);
</script>

<footer>
  {#if engineStatus.state === 'failed'}
    <span class="item"><StatusIcon state="error" />The engine is not running</span>
    <button class="item link" onclick={() => client.restart()}>Try again</button>
  {:else if engineStatus.state !== 'ready'}
    <span class="item">
      <StatusIcon state="running" />
      {#if engineStatus.downloaded < 1}
        Downloading the engine, {Math.floor(engineStatus.downloaded * 100)}%
      {:else}
        Starting the engine
      {/if}
    </span>
  {:else if progress && progress.total > 0}
    <button class="item" onclick={() => show('runs', '')}>
      <StatusIcon state="running" />Building {progress.done} of {progress.total}
      <progress aria-label="Build progress" value={progress.done} max={progress.total}></progress>
    </button>
    <button class="item link" onclick={() => workbench.stop()}>Stop</button>
  {:else if last?.outcome}
    <button class="item" onclick={() => show('runs', '')}>
      <StatusIcon state={last.state} />
      <span class="truncate">
        {narrow.current ? last.summary : `${outcome} in ${formatDuration(last.outcome.milliseconds)}`}
      </span>
    </button>
  {/if}
  <span class="spacer"></span>
  {#if tests && !narrow.current}
    <button class="item" onclick={() => show('tests', '')}>
      <StatusIcon state={tests.state} />{tests.text}
    </button>
  {/if}
  {#if workbench.view}
    <button class="item fixed" onclick={() => (panels.dialog = 'problems')}>
      {#if errors > 0}<StatusIcon state="error" />{plural(errors, 'error')}{/if}
      {#if warnings > 0}<StatusIcon state="warn" />{plural(warnings, 'warning')}{/if}
      {#if errors + warnings === 0}No problems{/if}
    </button>
  {/if}
  <Lazy quiet load={() => import('../offline/OfflineStatus.svelte')} />
  <span class="visually-hidden" role="status">{last && !last.live ? outcome : ''}</span>
</footer>

<style>
  footer {
    display: flex;
    grid-area: status;
    min-width: 0;
    height: 1.6rem;
    padding: 0 var(--space-1);
    border-top: 1px solid var(--border);
    background: var(--surface-sunken);
    color: var(--text-muted);
    font-size: var(--text-sm);
    font-variant-numeric: tabular-nums;
  }
  .item {
    display: flex;
    align-items: center;
    gap: 0.4em;
    min-width: 0;
    padding: 0 var(--space-2);
    white-space: nowrap;
  }
  .fixed {
    flex: none;
  }
  button:hover {
    background: var(--surface-hover);
  }
  progress {
    width: 5rem;
  }
</style>
