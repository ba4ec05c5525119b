<!-- One run, live or past: its steps, its cleanups in the order they ran, and its errors. -->
<script lang="ts">
  import RotateCw from '@lucide/svelte/icons/rotate-cw';
  import Square from '@lucide/svelte/icons/square';
  import { plural } from '../../diagnostics/index.ts';
  import type { RunRecord } from '../../workspace/pipelines/types.ts';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import { formatDuration } from '../kit/format.ts';
  import Problem from '../kit/Problem.svelte';
  import StatusIcon from '../kit/StatusIcon.svelte';
  import { show } from '../state/navigation.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import { runAgain } from './live.svelte.ts';
  import { ICONS, nameOf, startOf, WORDS } from './status.ts';
  import StepRow from './StepRow.svelte';

  const { run, canRepeat = false }: { run: RunRecord; canRepeat?: boolean } = $props();

  const PAGE = 100;
  const PHASES = { check: ', before anything ran', run: '', cleanup: ', in its cleanup' };

  let shown = $state(PAGE);
  const isRunning = $derived(run.status === 'running');
  const cleanups = $derived(run.steps.filter(({ cleanup }) => cleanup).reverse());
  const activity = $derived(
    cleanups.length > 0 ? 'Cleaning up' : run.steps.length > 0 ? 'Running' : 'Checking the steps',
  );
  /** A long run shows its latest steps while it goes, and its first ones afterwards. */
  const steps = $derived(isRunning ? run.steps.slice(-shown) : run.steps.slice(0, shown));
  const given = $derived([
    ...Object.entries(run.options.inputs ?? {}).map(
      ([name, value]) => `${name}=${typeof value === 'string' ? value : JSON.stringify(value)}`,
    ),
    ...(run.options.overrides ?? []),
    ...((run.options.cleanup ?? 'always') === 'always' ? [] : [`cleanup: ${run.options.cleanup}`]),
    ...(run.options.fullRefresh ? ['full load'] : []),
  ]);

  function repeat() {
    runAgain(run);
    if (run.targets.length === 1) show('pipelines', run.targets[0]);
  }
</script>

<section aria-label="Run">
  <header>
    <StatusIcon state={ICONS[run.status]} />
    <h3>
      <span role="status">
        {#if canRepeat}{nameOf(run)}:{/if}
        {isRunning ? activity : WORDS[run.status]}
        {#if !isRunning}in {formatDuration(run.milliseconds)}{/if}
      </span>
    </h3>
    <span class="muted">{startOf(run)} · run <span class="mono">{run.id}</span></span>
    {#each given as text, index (index)}<Badge>{text}</Badge>{/each}
    <span class="spacer"></span>
    {#if isRunning}
      <Button small icon={Square} onclick={() => workbench.stop()}>
        {workbench.halted ? 'End at once' : 'Stop'}
      </Button>
    {:else if canRepeat}
      <Button small icon={RotateCw} disabled={workbench.building} onclick={repeat}>Run again</Button>
    {/if}
  </header>

  {#if steps.length > 0}
    <ol class="card" aria-label="Steps">
      {#each steps as step (step.key)}<StepRow {step} />{/each}
    </ol>
  {/if}
  {#if run.steps.length > shown}
    <p>
      <Button small onclick={() => (shown += PAGE)}>Show more of {plural(run.steps.length, 'step')}</Button>
    </p>
  {/if}

  {#if cleanups.length > 0}
    <h4 class="eyebrow">Cleanup, last step first</h4>
    <ol class="card" aria-label="Cleanups">
      {#each cleanups.slice(0, shown) as step (step.key)}<StepRow {step} cleanup={step.cleanup} />{/each}
    </ol>
  {/if}

  {#if run.errors.length > 0}
    <h4 class="eyebrow">Errors, in order</h4>
    {#each run.errors.slice(0, shown) as { title, phase, error }, index (index)}
      <Problem diagnostic={{ ...error, message: `${title}${PHASES[phase]}: ${error.message}` }} />
    {/each}
  {/if}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
  }
  header {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-1) var(--space-2);
    min-height: var(--control);
  }
  header .muted {
    font-size: var(--text-sm);
  }
  h4 {
    margin: var(--space-2) 0 0;
  }
  ol {
    margin: 0;
    padding: 0;
    overflow: hidden;
    list-style: none;
  }
</style>
