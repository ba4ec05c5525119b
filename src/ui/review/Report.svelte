<script lang="ts">
  import { plural } from '../../diagnostics/index.ts';
  import type { Review, TestChange } from '../../workspace/review/types.ts';
  import Badge from '../kit/Badge.svelte';
  import FirstFew from '../kit/FirstFew.svelte';
  import { STATE_LABELS } from '../kit/status.ts';
  import StatusIcon from '../kit/StatusIcon.svelte';
  import { openFile, show } from '../state/navigation.svelte.ts';
  import Numbers from './Numbers.svelte';
  import TableCard from './TableCard.svelte';
  import { TONES } from './tones.ts';

  const { review }: { review: Review } = $props();

  const { files, tables, tests, numbers, sameTables, waiting } = $derived(review);
  const moved = $derived(numbers.filter(({ change }) => change !== 'same'));
  const same = $derived(numbers.filter(({ change }) => change === 'same'));
  const headline = $derived.by(() => {
    const counts = [
      [moved.length, 'number'],
      [tests.length, 'test'],
      [tables.length, 'table'],
    ] as const;
    const parts = counts.flatMap(([count, noun]) => (count > 0 ? plural(count, noun) : []));
    return parts.length > 0
      ? `${new Intl.ListFormat('en').format(parts)} changed`
      : 'No table, test or number changed';
  });
</script>

{#snippet outcome(result: TestChange['before'])}
  {#if result}
    <StatusIcon state={result.status} />
    {STATE_LABELS[result.status]}{result.failures ? `, ${plural(result.failures, 'failure')}` : ''}
  {:else}
    <span class="muted">No test</span>
  {/if}
{/snippet}

<div class="report">
  <section>
    <h3 class="headline">{headline}</h3>
    <p class="line">
      <span class="muted">After edits to</span>
      {#each files as { path, change } (path)}
        <span class="file">
          {#if change === 'removed'}
            <span class="mono">{path}</span>
          {:else}
            <button class="link mono" onclick={() => openFile(path)}>{path}</button>
          {/if}
          {#if change !== 'changed'}<Badge tone={TONES[change]}>{change}</Badge>{/if}
        </span>
      {/each}
    </p>
    {#if waiting.length > 0}
      <p class="waiting">
        Only Build applies edits to tables that hold history. Compared as they stand: {waiting.join(', ')}.
      </p>
    {/if}
  </section>

  {#if numbers.length > 0}
    <section>
      <h3 class="eyebrow">Metrics and measures</h3>
      {#if moved.length > 0}<Numbers numbers={moved} />{/if}
      {#if same.length > 0}
        <details>
          <summary class="muted">{plural(same.length, 'number')} stayed the same</summary>
          <Numbers numbers={same} />
        </details>
      {/if}
    </section>
  {/if}

  {#if tests.length > 0}
    <section>
      <h3 class="eyebrow">Tests</h3>
      <FirstFew items={tests} step={20}>
        {#snippet children(shown)}
          {#each shown as { id, name, before, after } (id)}
            <p class="line card test">
              <button class="link truncate" disabled={!after} onclick={() => show('tests', id)}>
                {name}
              </button>
              <span class="spacer"></span>
              <span class="file">
                {@render outcome(before)} <span class="muted">→</span>
                {@render outcome(after)}
              </span>
            </p>
          {/each}
        {/snippet}
      </FirstFew>
    </section>
  {/if}

  {#if tables.length + sameTables > 0}
    <section>
      <h3 class="eyebrow">Tables</h3>
      <FirstFew items={tables} step={20}>
        {#snippet children(shown)}
          {#each shown as table (table.id)}<TableCard {table} />{/each}
        {/snippet}
      </FirstFew>
      {#if sameTables > 0}<p class="muted">{plural(sameTables, 'table')} came out the same.</p>{/if}
    </section>
  {/if}
</div>

<style>
  .report,
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
  }
  .report {
    gap: var(--space-5);
    max-width: 62rem;
    margin: 0 auto;
    padding: var(--space-5) var(--space-4);
  }
  .headline {
    font-size: var(--text-xl);
  }
  .line {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-1) var(--space-4);
  }
  .file {
    display: inline-flex;
    align-items: center;
    gap: var(--space-2);
    overflow-wrap: anywhere;
  }
  .test {
    padding: var(--space-2) var(--space-3);
  }
  .waiting {
    color: var(--warning);
  }
  summary {
    padding: var(--space-1) 0;
    cursor: pointer;
  }
</style>
