<!-- A pipeline or a task: what it does, a form to start it, and its latest run. -->
<script lang="ts">
  import FileCode from '@lucide/svelte/icons/file-code';
  import Play from '@lucide/svelte/icons/play';
  import type { CleanupMode } from '../../runner/types.ts';
  import type { RunnableView, RunRecord } from '../../workspace/pipelines/types.ts';
  import Button from '../kit/Button.svelte';
  import Loading from '../kit/Loading.svelte';
  import Problem from '../kit/Problem.svelte';
  import Select from '../kit/Select.svelte';
  import Switch from '../kit/Switch.svelte';
  import { openLocation } from '../state/navigation.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import InputField from './InputField.svelte';
  import { live } from './live.svelte.ts';
  import Outline from './Outline.svelte';
  import RunView from './RunView.svelte';

  const { runnable, run }: { runnable: RunnableView; run?: RunRecord } = $props();

  const CLEANUPS: { value: CleanupMode; label: string }[] = [
    { value: 'always', label: 'Always' },
    { value: 'on_success', label: 'On success' },
    { value: 'on_failure', label: 'On failure' },
    { value: 'never', label: 'Never' },
    { value: 'pronto', label: 'Only clean up' },
  ];

  const formId = $props.id();
  /** As typed. The worker reads each as its type, and an empty one leaves the default. */
  const typed = $state<Record<string, string>>({});
  const options = $state({
    cleanup: 'always' as CleanupMode,
    overrides: '',
    fullRefresh: false,
    startDate: '',
    endDate: '',
  });

  function start(event: SubmitEvent) {
    event.preventDefault();
    live.start(runnable, {
      inputs: Object.fromEntries(
        runnable.inputs.flatMap(({ name }) => (typed[name] ? [[name, typed[name]]] : [])),
      ),
      cleanup: options.cleanup,
      overrides: options.overrides
        .split('\n')
        .map((line) => line.trim())
        .filter(Boolean),
      fullRefresh: options.fullRefresh,
      startDate: options.startDate || undefined,
      endDate: options.endDate || undefined,
    });
  }
</script>

<div class="pane">
  <div class="toolbar">
    <h2 class="truncate spacer">{runnable.name}</h2>
    <Button small variant="ghost" icon={FileCode} onclick={() => openLocation(runnable.location)}>
      Edit
    </Button>
    <Button small variant="primary" icon={Play} type="submit" form={formId} disabled={workbench.building}>
      {options.cleanup === 'pronto' ? 'Clean up' : 'Run'}
    </Button>
  </div>
  <div class="pane-body">
    {#if runnable.description}<p>{runnable.description}</p>{/if}
    {#if runnable.error}<Problem diagnostic={runnable.error} />{/if}
    {#if runnable.repeats}<p class="muted">It runs {runnable.repeats}.</p>{/if}
    {#if runnable.steps.length > 0}<Outline steps={runnable.steps} />{/if}

    <form id={formId} onsubmit={start}>
      <div class="fields">
        {#each runnable.inputs as input (input.name)}
          <InputField
            {input}
            value={typed[input.name] ?? ''}
            onchange={(text) => (typed[input.name] = text)}
          />
        {/each}
        <label class="field">Clean up <Select bind:value={options.cleanup} options={CLEANUPS} /></label>
      </div>
      <details>
        <summary>More options</summary>
        <div class="fields">
          <label class="field">
            Start date <input class="input" type="date" bind:value={options.startDate} />
          </label>
          <label class="field">
            End date <input class="input" type="date" bind:value={options.endDate} />
          </label>
          <span class="switch"><Switch bind:checked={options.fullRefresh} label="Full load" /></span>
          <label class="field wide">
            Overrides, one a line
            <textarea
              class="input mono"
              rows="2"
              placeholder="task.key=value"
              spellcheck="false"
              bind:value={options.overrides}></textarea>
          </label>
        </div>
      </details>
    </form>

    {#if live.starting === runnable.target}
      <div class="latest"><Loading label={runnable.usesPython ? 'Starting Python…' : 'Starting…'} /></div>
    {:else if run}
      <div class="latest"><RunView {run} /></div>
    {:else}
      <p class="latest muted">Press Run, and its steps, logs and results show here.</p>
    {/if}
  </div>
</div>

<style>
  .pane-body {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: var(--space-3);
    padding: var(--space-4);
  }
  form {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
  }
  .fields {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(9.5rem, 1fr));
    align-items: start;
    gap: var(--space-3);
    max-width: 56rem;
  }
  details .fields {
    margin-top: var(--space-2);
  }
  summary {
    width: fit-content;
    color: var(--text-muted);
    cursor: pointer;
  }
  .switch {
    align-self: end;
  }
  .wide {
    grid-column: 1 / -1;
  }
  .latest {
    padding-top: var(--space-3);
    border-top: 1px solid var(--border);
  }
</style>
