<!-- The tables that the dropped files make. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { plural } from '../../diagnostics/index.ts';
  import type { Staged } from '../../workspace/intake/staging.ts';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import { importer } from './importer.svelte.ts';

  let { chosen = $bindable() }: { chosen: number } = $props();

  const doubts = ({ loaded }: Staged) =>
    loaded?.warnings.filter(({ severity }) => severity !== 'info').length ?? 0;

  function title({ stem, files, read }: Staged): string {
    if (files.length > 1) return `${stem.replace(/[\W_]+$/, '') || 'data'} (${files.length} files)`;
    return read.sheet === undefined ? files[0]!.path.split('/').at(-1)! : stem;
  }
</script>

<ul aria-label="Tables">
  {#each importer.tables as table, index (index)}
    {@const replaces = importer.replaces.get(table.files[0]!.path)}
    <li class:chosen={index === Math.min(chosen, importer.tables.length - 1)}>
      <button class="pick" aria-current={index === chosen} onclick={() => (chosen = index)}>
        <strong class="truncate" title={title(table)}>{title(table)}</strong>
        {#if table.loaded}
          <small>
            {plural(table.loaded.rowCount, 'row')}, {plural(table.loaded.columns.length, 'column')}
          </small>
          {#if replaces}<small title={replaces}>Same name as a project file</small>{/if}
          {#if doubts(table) > 0}<Badge tone="warning">{doubts(table)} to check</Badge>{/if}
        {:else}
          <Badge tone="danger">Cannot be read</Badge>
        {/if}
      </button>
      <Button
        small
        variant="ghost"
        icon={X}
        label="Leave out {title(table)}"
        disabled={importer.busy !== undefined}
        onclick={() => importer.leaveOut(table)}
      />
    </li>
  {/each}
</ul>

<style>
  ul {
    display: flex;
    flex-direction: column;
    gap: var(--space-1);
    margin: 0;
    padding: 0;
    overflow: auto;
    list-style: none;
  }
  li {
    display: flex;
    flex: none;
    align-items: center;
    padding-right: var(--space-1);
    border-radius: var(--radius);
  }
  li:hover {
    background: var(--surface-hover);
  }
  li.chosen {
    background: var(--accent-soft);
  }
  .pick {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr);
    justify-items: start;
    min-width: 0;
    padding: var(--space-2) var(--space-3);
    outline-offset: -2px;
    text-align: left;
  }
  strong {
    max-width: 100%;
  }
  small {
    color: var(--text-muted);
    font-size: var(--text-sm);
  }
  @media (width < 48rem) {
    ul {
      flex-direction: row;
    }
    li {
      max-width: 14rem;
    }
  }
</style>
