<script lang="ts" module>
  import { SvelteMap } from 'svelte/reactivity';
  import { project } from '../project/project.svelte.ts';

  /** Folders that the user opened or closed. It outlives the tree, which goes with its view. */
  const toggled = new SvelteMap<string, boolean>();
  project.subscribe(({ type }) => type === 'open' && toggled.clear());
</script>

<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import { tick, untrack } from 'svelte';
  import Menu from '../kit/Menu.svelte';
  import { stamp } from '../kit/stamp.ts';
  import StatusIcon from '../kit/StatusIcon.svelte';
  import VirtualList from '../kit/VirtualList.svelte';
  import { isShortcut } from '../shell/keys.ts';
  import { panels } from '../shell/panels.svelte.ts';
  import { navigation, openFile, show } from '../state/navigation.svelte.ts';
  import { askToRename } from './dialogs.svelte.ts';
  import { fileState, isNoteworthy } from './file-state.ts';
  import FileIcon from './FileIcon.svelte';
  import { pathMenu } from './menus.ts';
  import { attempt, movePath, removePath, undoLast } from './operations.ts';
  import { baseName, folderOf, joinPath } from './paths.ts';
  import { treeRows, type TreeRow } from './tree.ts';

  const id = $props.id();
  const OPEN_AT_FIRST = /^(models|sql|python|cubes)(\/|$)/;
  const FEW_FILES = 24;
  let list: VirtualList<TreeRow>;
  let cursorPath = $state('');
  let menu = $state.raw<{ row: TreeRow; anchor: HTMLElement }>();
  let dragged: string | undefined;
  let dropFolder = $state<string>();

  const few = untrack(() => project.files.size <= FEW_FILES);
  const isOpen = (folder: string) => toggled.get(folder) ?? (few || OPEN_AT_FIRST.test(folder));
  // Text, so that an edit which adds and removes no file sorts nothing.
  const listing = $derived([...project.files.keys()].join('\n'));
  const rows = $derived(treeRows(listing.split('\n'), isOpen));
  const cursor = $derived(
    Math.max(
      0,
      rows.findIndex(({ path }) => path === cursorPath),
    ),
  );

  $effect(() => {
    const path = navigation.param;
    untrack(() => {
      for (let folder = folderOf(path); folder; folder = folderOf(folder)) toggled.set(folder, true);
      void tick().then(() => moveTo(rows.findIndex((row) => row.path === path)));
    });
  });

  function moveTo(index: number) {
    const row = rows[index];
    if (!row) return;
    cursorPath = row.path;
    list?.reveal(index);
  }

  function choose({ path, folder }: TreeRow, focusEditor: boolean) {
    cursorPath = path;
    if (folder) return toggled.set(path, !isOpen(path));
    panels.drawer = false;
    if (focusEditor) openFile(path);
    else show('file', path);
  }

  function openMenu(event: Event, index: number) {
    event.preventDefault();
    event.stopPropagation();
    moveTo(index);
    const anchor = document.getElementById(`${id}-${index}`);
    if (anchor) menu = { row: rows[index]!, anchor };
  }

  function onkeydown(event: KeyboardEvent) {
    const row = rows[cursor];
    if (isShortcut(event, 'Mod+Z')) {
      // The browser's own undo would reach into the editor.
      event.preventDefault();
      return undoLast();
    }
    if (!row || event.ctrlKey || event.metaKey || event.altKey) return;
    const expanded = row.folder && isOpen(row.path);
    const action: (() => unknown) | undefined = {
      ArrowUp: () => moveTo(cursor - 1),
      ArrowDown: () => moveTo(cursor + 1),
      ArrowLeft: () =>
        expanded
          ? toggled.set(row.path, false)
          : moveTo(rows.findIndex(({ path }) => path === folderOf(row.path))),
      ArrowRight: () => (expanded ? moveTo(cursor + 1) : row.folder && toggled.set(row.path, true)),
      Home: () => moveTo(0),
      End: () => moveTo(rows.length - 1),
      Enter: () => choose(row, true),
      ' ': () => choose(row, false),
      F2: () => askToRename(row.path),
      Delete: () => removePath(row.path),
      ContextMenu: () => openMenu(event, cursor),
      F10: () => openMenu(event, cursor),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  function dragOver(event: DragEvent, folder: string) {
    if (dragged === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    dropFolder = folder;
  }

  function ondrop(event: DragEvent) {
    const [path, folder] = [dragged, dropFolder];
    if (path === undefined || folder === undefined) return;
    event.preventDefault();
    if (folder !== path) void attempt(() => movePath(path, joinPath(folder, baseName(path))));
  }
</script>

<div class="tree pane">
  <VirtualList
    bind:this={list}
    items={rows}
    key={({ path }) => path}
    rowSize={0.92}
    role="tree"
    tabindex={0}
    aria-label="Project files"
    activeIndex={cursor}
    idPrefix={id}
    {onkeydown}
    {ondrop}
    ondragover={(event) => dragOver(event, '')}
  >
    {#snippet row(item, index)}
      {@const state = item.folder ? undefined : fileState(item.path)}
      <!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus (the tree takes the keys) -->
      <div
        id="{id}-{index}"
        role="treeitem"
        class="list-row"
        class:cursor={index === cursor}
        class:target={item.path === dropFolder}
        aria-label={item.name}
        aria-level={item.depth + 1}
        aria-expanded={item.folder ? isOpen(item.path) : undefined}
        aria-selected={item.path === navigation.param}
        style:padding-left="{0.6 + item.depth * 0.8}rem"
        draggable="true"
        onclick={() => choose(item, false)}
        ondblclick={() => item.folder || openFile(item.path)}
        oncontextmenu={(event) => openMenu(event, index)}
        ondragstart={(event) =>
          event.dataTransfer?.setData('application/x-quern-path', (dragged = item.path))}
        ondragover={(event) => dragOver(event, item.folder ? item.path : folderOf(item.path))}
        ondragend={() => (dragged = dropFolder = undefined)}
      >
        {#if item.folder}<span class="chevron" {@attach stamp(ChevronRight)}></span>{:else}<FileIcon
            path={item.path}
          />{/if}
        <span class="truncate spacer" class:folder={item.folder}>{item.name}</span>
        {#if isNoteworthy(state)}<span class="state"><StatusIcon {state} /></span>{/if}
        <span
          class="more"
          aria-hidden="true"
          onclick={(event) => openMenu(event, index)}
          {@attach stamp(Ellipsis)}
        ></span>
      </div>
    {/snippet}
  </VirtualList>
</div>
{#if menu}
  {@const { row, anchor } = menu}
  {#key menu}<Menu open label={row.name} items={pathMenu(row)} {anchor} />{/key}
{/if}

<style>
  .tree :global([role='tree']) {
    outline: none;
  }
  .tree :global([role='tree']:focus-visible .cursor),
  .target {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }
  .list-row {
    gap: 0.4rem;
    min-height: 0;
    padding-right: var(--space-2);
    cursor: pointer;
    user-select: none;
  }
  .chevron {
    display: flex;
    color: var(--text-faint);
  }
  [aria-expanded='true'] .chevron {
    rotate: 90deg;
  }
  .state {
    display: flex;
    animation: var(--after-a-pause);
  }
  .folder {
    font-weight: 500;
  }
  .more {
    display: none;
    align-items: center;
    align-self: stretch;
    padding: 0 var(--space-1);
    color: var(--text-muted);
  }
  .list-row:hover .more {
    display: flex;
  }
  @media (pointer: coarse) {
    .more {
      display: flex;
    }
  }
</style>
