<script lang="ts">
  import { formatCount, plural } from '../../diagnostics/index.ts';
  import type { TableChange } from '../../workspace/review/types.ts';
  import DataGrid from '../grid/DataGrid.svelte';
  import { tableSource } from '../grid/source.ts';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import KindIcon from '../kit/KindIcon.svelte';
  import { show } from '../state/navigation.svelte.ts';
  import type { Tone } from '../kit/types.ts';
  import { groupBy } from '../state/project-index.ts';
  import { TONES } from './tones.ts';

  const { table }: { table: TableChange } = $props();

  const KINDS = ['changed', 'added', 'removed'] as const;
  let open = $state<(typeof KINDS)[number]>();

  const { id, kind, name, change, rowCount, rows, columns, note } = $derived(table);
  const counts = $derived([...new Set([rowCount.before, rowCount.after])].filter((count) => count !== null));
  const kinds = $derived(KINDS.filter((it) => rows?.[it]));
  const sample = $derived(open && rows?.samples[open]);
  const columnNotes = $derived.by(() => {
    const note = (column: string, tone: Tone, text: string) => ({ column, tone, text });
    const notes = [
      ...columns.added.map(({ name }) => note(name, 'success', 'added')),
      ...columns.removed.map(({ name }) => note(name, 'warning', 'removed')),
      ...columns.retyped.map(({ name, before, after }) =>
        note(name, 'neutral', `${before} → ${after}`.toLowerCase()),
      ),
      ...columns.changed.map(({ name, rows }) =>
        note(name, 'accent', rows === null ? 'differs' : `differs in ${plural(rows, 'row')}`),
      ),
    ];
    return [...groupBy(notes, ({ column }) => [column])];
  });
</script>

<article class="card" aria-label={name}>
  <div class="line">
    <KindIcon {kind} />
    <h4>
      {#if change === 'removed'}{name}{:else}<button class="link" onclick={() => show('graph', id)}>
          {name}
        </button>{/if}
    </h4>
    {#if change !== 'changed'}<Badge tone={TONES[change]}>{change}</Badge>{/if}
    <span class="muted spacer">
      {#if counts.length > 1}{formatCount(counts[0]!)} →{/if}
      {#if counts.length > 0}{plural(counts.at(-1)!, 'row')}{/if}
    </span>
    {#each kinds as it (it)}
      <Button small aria-pressed={open === it} onclick={() => (open = open === it ? undefined : it)}>
        {plural(rows![it], 'row')}
        {it}
      </Button>
    {/each}
  </div>
  {#if note}<p class="muted">{note}</p>{/if}
  {#if columnNotes.length > 0}
    <ul class="line">
      {#each columnNotes as [column, notes] (column)}
        <li>
          <code>{column}</code>
          {#each notes as { tone, text } (text)}<Badge {tone}>{text}</Badge>{/each}
        </li>
      {/each}
    </ul>
  {/if}
  {#if sample && rows}
    <div class="sample" style:--rows={sample.rows.length}>
      <DataGrid source={tableSource(sample)} label="The first {open} rows of {name}" showTypes={false} />
    </div>
    <p class="muted">
      The first few.
      {#if rows.key.length > 0}
        Rows are matched by {rows.key.join(', ')}.
      {:else}
        With no key, a changed row counts as removed and added. A unique test names the key.
      {/if}
    </p>
  {/if}
</article>

<style>
  article {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
    padding: var(--space-3);
  }
  .line {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-2);
  }
  ul.line {
    column-gap: var(--space-4);
    margin: 0;
    padding: 0;
    list-style: none;
  }
  .spacer {
    white-space: nowrap;
  }
  li {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-1);
  }
  /* The grid's heading, its rows and a scrollbar. */
  .sample {
    height: calc(2.7rem + var(--rows) * 1.625rem);
    overflow: hidden;
    border: 1px solid var(--border);
    border-radius: var(--radius);
  }
</style>
