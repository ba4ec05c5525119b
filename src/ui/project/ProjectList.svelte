<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash-2';
  import { toDiagnostic, type Diagnostic } from '../../diagnostics/index.ts';
  import { deleteProject, listProjects } from '../../storage/browser-store.ts';
  import type { ProjectRecord } from '../../storage/database.ts';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import Problem from '../kit/Problem.svelte';
  import { FIRST_EXAMPLE } from '../gallery/examples.ts';
  import { ask, showFailure } from './dialogs.svelte.ts';
  import { openExample, openFolder, openSaved, servedFolder } from './open.ts';
  import { project } from './project.svelte.ts';
  import { showSaved } from './switch.ts';
  import { formatWhen } from './time.ts';

  const { onopen, ondelete }: { onopen(): void; ondelete?(): void } = $props();

  let saved = $state.raw<ProjectRecord[]>();
  let problem = $state.raw<Diagnostic>();
  const refresh = () =>
    listProjects().then(
      (records) => (saved = records),
      (thrown: unknown) => (problem = toDiagnostic(thrown)),
    );
  void project.flush().then(refresh);

  function open(id: string, opener: () => Promise<void>) {
    onopen();
    if (id !== project.id)
      opener().catch((thrown: unknown) => showFailure('The project could not be opened', thrown));
  }

  async function remove({ id, info }: ProjectRecord) {
    const text = 'Its files, table history and earlier versions are erased from this browser for good.';
    const choice = await ask({
      title: `Delete ${info.name}?`,
      text,
      choices: ['Cancel', 'Delete'],
      danger: true,
    });
    if (choice !== 'Delete') return;
    if (id === project.id) {
      // Another is opened first: if that fails, nothing has been deleted.
      const next = saved?.find((other) => other.id !== id && !other.id.startsWith('embed-'));
      project.edited = false;
      await (next ? showSaved(next.id) : openExample(FIRST_EXAMPLE));
    }
    await deleteProject(id);
    await project.flush();
    await refresh();
    ondelete?.();
  }
</script>

{#snippet row(id: string, name: string, detail: string, opener: () => Promise<void>)}
  <button class="list-row" aria-current={id === project.id} onclick={() => open(id, opener)}>
    <span class="truncate">{name}</span>
    {#if id === project.id}<Badge tone="accent">Open</Badge>{/if}
    {#if id.startsWith('embed-')}<Badge>From a frame</Badge>{/if}
    <span class="spacer"></span>
    <span class="muted when">{detail}</span>
  </button>
{/snippet}

<ul class="card" aria-label="Projects">
  {#await servedFolder() then folder}
    {#if folder}<li>
        {@render row(`folder-${folder.id}`, folder.name, 'on disk', () => openFolder(folder))}
      </li>{/if}
  {/await}
  {#each saved ?? [] as record (record.id)}
    <li>
      {@render row(record.id, record.info.name, formatWhen(record.used), () => openSaved(record.id))}
      <Button
        variant="ghost"
        icon={Trash}
        label="Delete {record.info.name}"
        onclick={() =>
          remove(record).catch((thrown: unknown) => showFailure('The project was not deleted', thrown))}
      />
    </li>
  {:else}
    <li class="muted none">
      {#if problem}<Problem diagnostic={problem} />{:else}{saved
          ? 'Nothing is saved in this browser.'
          : 'Loading…'}{/if}
    </li>
  {/each}
</ul>

<style>
  ul {
    max-height: 22rem;
    margin: 0;
    padding: var(--space-1);
    overflow: auto;
    list-style: none;
  }
  li {
    display: flex;
    gap: var(--space-1);
  }
  .list-row {
    min-width: 0;
    border-radius: var(--radius);
  }
  .when {
    flex: none;
    font-size: var(--text-sm);
  }
  .none {
    padding: var(--space-2);
  }
</style>
