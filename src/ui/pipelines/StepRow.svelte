<!-- A step, or with `cleanup` its cleanup. It opens by itself while it runs and when it fails. -->
<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import { plural } from '../../diagnostics/index.ts';
  import type { Phase, StepRecord } from '../../workspace/pipelines/types.ts';
  import Badge from '../kit/Badge.svelte';
  import { formatDuration } from '../kit/format.ts';
  import StatusIcon from '../kit/StatusIcon.svelte';
  import { ICONS, WORDS } from './status.ts';

  const { step, cleanup }: { step: StepRecord; cleanup?: Phase } = $props();

  const MAX_RESULT = 4_000;

  const shortened = (text: string) => (text.length > MAX_RESULT ? `${text.slice(0, MAX_RESULT)}\n…` : text);

  let chosen = $state<boolean>();
  const phase = $derived(cleanup ?? step);
  const parts = $derived(cleanup ? [] : step.parts);
  const result = $derived(cleanup || step.result == null ? undefined : JSON.stringify(step.result));
  const isOpen = $derived(
    chosen ??
      (phase.status === 'error' || (phase.status === 'running' && phase.logs.length + parts.length > 0)),
  );
</script>

<li>
  <button class="list-row" aria-expanded={isOpen} onclick={() => (chosen = !isOpen)}>
    <span class="chevron" class:open={isOpen}><ChevronRight /></span>
    <StatusIcon state={ICONS[phase.status]} />
    <span class="truncate title">{step.title}</span>
    {#if !cleanup && step.attempts > 1}<Badge tone="warning">{plural(step.attempts, 'attempt')}</Badge>{/if}
    <span class="muted mono truncate preview">{result?.slice(0, 200)}</span>
    <span class="muted time">
      {phase.status === 'success' || phase.status === 'error'
        ? formatDuration(phase.milliseconds)
        : WORDS[phase.status]}
    </span>
  </button>
  {#if isOpen}
    <div class="details">
      {#if phase.error}<p class="error">{phase.error.message}</p>{/if}
      {#if parts.length > 0}
        <ul aria-label="Timed steps">
          {#each parts as { name, milliseconds }, index (index)}
            <li class="part">
              <span class="truncate">{name}</span>
              <span class="muted time">
                {milliseconds === undefined ? '…' : formatDuration(milliseconds)}
              </span>
            </li>
          {/each}
        </ul>
      {/if}
      {#if phase.logs.length > 0}
        <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
        <div class="block log mono" role="log" aria-label="Log" tabindex="0">
          <div>
            {#each phase.logs as { level, message }, index (index)}
              <p class={level}>{level === 'info' ? '' : `${level}: `}{message}</p>
            {/each}
          </div>
        </div>
      {/if}
      {#if result !== undefined}
        <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
        <div class="block mono" role="group" aria-label="Result" tabindex="0">
          {shortened(JSON.stringify(step.result, null, 2))}
        </div>
      {:else if step.resultOmitted && !cleanup}
        <p class="muted">Its result was too large to keep.</p>
      {/if}
      <p class="muted">Step {step.seq}, with the key <span class="mono">{step.key}</span></p>
    </div>
  {/if}
</li>

<style>
  li:not(.part, :last-child) {
    border-bottom: 1px solid var(--border);
  }
  .chevron {
    display: flex;
    color: var(--text-muted);
  }
  .chevron.open {
    rotate: 90deg;
  }
  .preview {
    flex: 1 1 0;
    font-size: var(--text-sm);
    text-align: left;
  }
  .time {
    flex: none;
    font-size: var(--text-sm);
    font-variant-numeric: tabular-nums;
  }
  .details {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
    padding: var(--space-1) var(--space-3) var(--space-3) 2.2rem;
    font-size: var(--text-sm);
    overflow-wrap: anywhere;
  }
  ul {
    margin: 0;
    padding: 0;
  }
  .part {
    display: flex;
    justify-content: space-between;
    gap: var(--space-2);
  }
  .block {
    max-height: 16rem;
    padding: var(--space-2);
    overflow: auto;
    border-radius: var(--radius);
    background: var(--surface-sunken);
    white-space: pre-wrap;
  }
  /* Reversed, so that it stays scrolled to its newest line. */
  .log {
    display: flex;
    flex-direction: column-reverse;
  }
  .debug {
    color: var(--text-muted);
  }
  .warning {
    color: var(--warning);
  }
  .error {
    color: var(--danger);
  }
</style>
