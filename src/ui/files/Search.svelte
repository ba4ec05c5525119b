<script lang="ts" module>
  let wanted = $state('');
</script>

<script lang="ts">
  import { plural } from '../../diagnostics/index.ts';
  import SearchInput from '../kit/SearchInput.svelte';
  import VirtualList from '../kit/VirtualList.svelte';
  import { project } from '../project/project.svelte.ts';
  import { panels } from '../shell/panels.svelte.ts';
  import { openFile } from '../state/navigation.svelte.ts';
  import FileIcon from './FileIcon.svelte';
  import { baseName, folderOf, isDataPath } from './paths.ts';
  import { MOST_MATCHES, searchFiles, type Match } from './search.ts';

  const matches = $derived(searchFiles(project.files, wanted, (path) => !isDataPath(path)));
  /** A file's path heads its matches. */
  const rows = $derived(
    matches.flatMap((match, index) =>
      match.path === matches[index - 1]?.path ? [match] : [match.path, match],
    ),
  );

  function open({ path, line, column }: Match) {
    panels.drawer = false;
    openFile(path, line, column);
  }
</script>

<div class="pane">
  <div class="query">
    <SearchInput
      label="Search the project"
      bind:value={wanted}
      onkeydown={({ key }) => key === 'Enter' && matches[0] && open(matches[0])}
      {@attach (input) => (input.focus(), input.select())}
    />
    <p class="muted" role="status">
      {#if wanted === ''}
        Searches every file but the data.
      {:else if matches.length === 0}
        Nothing found.
      {:else}
        {matches.length === MOST_MATCHES ? 'The first' : ''}
        {plural(matches.length, 'match', 'matches')} in {plural(rows.length - matches.length, 'file')}
      {/if}
    </p>
  </div>
  <VirtualList
    items={rows}
    key={(item) => (typeof item === 'string' ? item : `${item.path}:${item.line}:${item.column}`)}
    rowSize={0.92}
  >
    {#snippet row(item)}
      {#if typeof item === 'string'}
        <div class="file" title={item}>
          <FileIcon path={item} /><strong>{baseName(item)}</strong><span class="muted truncate">
            {folderOf(item)}
          </span>
        </div>
      {:else}
        <button class="list-row" title="{item.path}:{item.line}" onclick={() => open(item)}>
          <code class="truncate">{item.before}<mark>{item.text}</mark>{item.after}</code>
        </button>
      {/if}
    {/snippet}
  </VirtualList>
</div>

<style>
  .query {
    display: grid;
    gap: var(--space-1);
    padding: var(--space-2);
  }
  p {
    padding-left: var(--space-1);
    font-size: var(--text-sm);
  }
  .file {
    display: flex;
    align-items: center;
    gap: 0.4rem;
    padding: 0 var(--space-3);
    overflow: hidden;
    white-space: nowrap;
  }
  .list-row {
    min-height: 0;
    padding-left: var(--space-5);
  }
  mark {
    border-radius: 2px;
    background: var(--wheat);
    color: var(--on-wheat);
  }
</style>
