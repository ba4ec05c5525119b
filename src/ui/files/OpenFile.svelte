<script lang="ts">
  import FilePlus from '@lucide/svelte/icons/file-plus';
  import FileQuestion from '@lucide/svelte/icons/file-question-mark';
  import PanelLeft from '@lucide/svelte/icons/panel-left';
  import { untrack } from 'svelte';
  import Button from '../kit/Button.svelte';
  import EmptyState from '../kit/EmptyState.svelte';
  import Lazy from '../kit/Lazy.svelte';
  import { project } from '../project/project.svelte.ts';
  import { toggleSidebar } from '../shell/actions.ts';
  import { panels } from '../shell/panels.svelte.ts';
  import { navigation } from '../state/navigation.svelte.ts';
  import { narrow } from '../state/preferences.svelte.ts';
  import { asText } from './as-text.svelte.ts';
  import CodeFile from './CodeFile.svelte';
  import { askForNewFile } from './dialogs.svelte.ts';
  import FileActions from './FileActions.svelte';
  import FileTabs from './FileTabs.svelte';
  import { pickDataFiles } from './operations.ts';
  import { isDataPath } from './paths.ts';
  import { activateTab } from './tabs.svelte.ts';
  import { TEMPLATES } from './templates.ts';

  const path = $derived(navigation.param);
  const exists = $derived(project.files.has(path));
  const isText = $derived(typeof project.files.get(path) === 'string');
  const rendered = $derived(!asText.has(path));

  $effect(() => {
    const open = exists && path;
    if (open) untrack(() => activateTab(open));
  });

  // A link to a line of a document needs its text.
  $effect.pre(() => {
    const { spot } = navigation;
    if (spot?.line && spot.file.endsWith('.md')) asText.add(spot.file);
  });
</script>

<div class="pane">
  <div class="toolbar">
    {#if narrow.current || !panels.sidebar}
      <span class="tree">
        <Button variant="ghost" icon={PanelLeft} label="Show the file tree" onclick={toggleSidebar} />
      </span>
    {/if}
    <FileTabs />
    {#if exists}<FileActions {path} />{/if}
  </div>
  <div class="content">
    {#if !exists}
      <EmptyState
        icon={path ? FileQuestion : FilePlus}
        title={path ? `There is no ${path}` : 'No file is open'}
        text={path
          ? 'It was renamed or deleted, or belongs to another project.'
          : 'Drop CSV or Parquet files anywhere on this page, or start with a model.'}
      >
        <Button variant="primary" onclick={pickDataFiles}>Add data</Button>
        <Button onclick={() => askForNewFile(TEMPLATES.model)}>New model</Button>
        <Button onclick={() => (panels.dialog = 'gallery')}>Open an example</Button>
      </EmptyState>
    {:else if !isText || (isDataPath(path) && rendered)}
      {#key path}<Lazy load={() => import('../import/DataFile.svelte')} props={{ path }} />{/key}
    {:else if path.endsWith('.md') && rendered}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
      <article tabindex="0" aria-label={path}>
        <div>
          <Lazy
            load={() => import('../lesson/Markdown.svelte')}
            props={{ text: String(project.files.get(path)) }}
          />
        </div>
      </article>
    {:else}
      <CodeFile {path} />
    {/if}
  </div>
</div>

<style>
  .toolbar {
    gap: var(--space-1);
    padding-left: 0;
    background: var(--surface-sunken);
  }
  .tree {
    display: flex;
    padding-left: var(--space-1);
  }
  .content {
    position: relative;
    flex: 1;
    min-height: 0;
  }
  article {
    height: 100%;
    padding: var(--space-5);
    overflow: auto;
    outline-offset: -2px;
  }
  article div {
    max-width: 46rem;
    margin: auto;
  }
</style>
