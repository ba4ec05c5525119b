<script lang="ts">
  import { plural } from '../../../diagnostics/index.ts';
  import { shortcutLabel } from '../../shell/keys.ts';
  import type { Meaning } from './symbols.ts';

  const { meaning }: { meaning: Meaning } = $props();

  const MOST_COLUMNS = 12;
  const columns = $derived(meaning.columns ?? []);
</script>

<div class="hover" role="tooltip">
  <p><code><strong>{meaning.title}</strong></code> <span class="muted">{meaning.detail}</span></p>
  {#if meaning.description}<p>{meaning.description}</p>{/if}
  {#if columns.length > 0}
    <dl>
      {#each columns.slice(0, MOST_COLUMNS) as { name, type }, index (index)}
        <dt class="mono truncate">{name}</dt>
        <dd class="muted truncate">{type?.toLowerCase()}</dd>
      {/each}
    </dl>
    {#if columns.length > MOST_COLUMNS}<p class="muted">
        and {plural(columns.length - MOST_COLUMNS, 'more column')}
      </p>{/if}
  {/if}
  {#if meaning.location}<small class="muted">{shortcutLabel('Mod+')}click or F12 opens it</small>{/if}
</div>

<style>
  .hover {
    display: grid;
    gap: var(--space-1);
    max-width: 26rem;
    padding: var(--space-2) var(--space-3);
  }
  dl {
    display: grid;
    grid-template-columns: auto auto;
    justify-content: space-between;
    column-gap: var(--space-5);
    margin: 0;
    padding-top: var(--space-1);
    border-top: 1px solid var(--border);
    font-size: var(--text-sm);
  }
  dd {
    margin: 0;
    text-align: right;
  }
</style>
