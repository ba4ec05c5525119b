<!-- Asks for the data files that a link could not carry. -->
<script lang="ts">
  import { copyOf, toFileContent } from '../../storage/content.ts';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import { formatBytes } from '../kit/format.ts';
  import { ask, runTask, showFailure } from '../project/dialogs.svelte.ts';
  import { downloadFile, originsOf } from '../project/import.ts';
  import { pickFiles } from '../project/pick.ts';
  import { project } from '../project/project.svelte.ts';
  import { columnsOf } from './columns.ts';
  import { neededFiles, pointerOf, type NeededFile } from './needed.ts';
  import Stack from '../project/Stack.svelte';

  const { onclose }: { onclose(): void } = $props();

  const needed = $derived(neededFiles(project.files, project.missing));

  $effect(() => {
    if (needed.length === 0) onclose();
  });

  function hostOf(address: string): string | undefined {
    try {
      return new URL(originsOf(address)[0]!).host;
    } catch {
      return undefined;
    }
  }

  async function supply({ path, columns = [] }: NeededFile, bytes: Blob) {
    const { id } = project;
    const content = await toFileContent(path, bytes);
    const found = columns.length > 0 ? await runTask(`Checking ${path}`, () => columnsOf(path, content)) : [];
    const lacking = columns
      .map(({ name }) => name)
      .filter((name) => !found.some((column) => column.name === name));
    if (lacking.length > 0) {
      const text = `It lacks these columns of the sender's ${path}:`;
      const choice = await ask({
        title: 'Is this the right file?',
        text,
        list: lacking,
        choices: ['Use it anyway', 'Cancel'],
      });
      if (choice !== 'Use it anyway') return;
    }
    if (project.id !== id) return;
    project.write(path, content);
    forget(path);
  }

  async function choose(file: NeededFile) {
    const [picked] = await pickFiles({});
    if (picked) await supply(file, await copyOf(picked));
  }

  async function fetchFile(file: NeededFile) {
    await supply(
      file,
      await runTask(`Downloading ${file.path}`, (task) => downloadFile(file.address!, task)),
    );
  }

  function forget(path: string) {
    project.update({ missing: project.missing.filter((file) => file.path !== path) });
  }

  function doWithout(path: string) {
    forget(path);
    project.remove(pointerOf(path));
  }

  const attempt = (work: Promise<void>) =>
    work.catch((thrown: unknown) => showFailure('The file was not added', thrown));
</script>

<Dialog
  open
  title="Data that this project needs"
  description="A file that you choose stays in this browser."
  width={38}
  {onclose}
>
  <Stack>
    {#each needed as file (file.path)}
      {@const host = file.address && hostOf(file.address)}
      <section class="card" aria-label={file.path}>
        <h3 class="mono">
          {file.path}
          {#if file.bytes !== undefined}<span class="muted">{formatBytes(file.bytes)}</span>{/if}
        </h3>
        {#if file.columns?.length}
          <ul class="mono" aria-label="Columns">
            {#each file.columns as { name, type }, index (index)}
              <li>{name} <span class="muted">{type.toLowerCase()}</span></li>
            {/each}
          </ul>
        {/if}
        {#if host}<p class="muted mono">{file.address}</p>{/if}
        <div class="actions">
          {#if host}<Button variant="primary" onclick={() => attempt(fetchFile(file))}>
              Download from {host}
            </Button>{/if}
          <Button onclick={() => attempt(choose(file))}>Choose the file…</Button>
          <Button variant="ghost" onclick={() => doWithout(file.path)}>Do without it</Button>
        </div>
      </section>
    {/each}
  </Stack>
</Dialog>

<style>
  section {
    display: grid;
    gap: var(--space-2);
    padding: var(--space-3);
    overflow-wrap: anywhere;
  }
  h3 span {
    font-weight: 400;
  }
  ul,
  .actions {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-1) var(--space-2);
  }
  ul {
    max-height: 8rem;
    margin: 0;
    padding: 0;
    overflow: auto;
    list-style: none;
  }
  li {
    padding: 0 var(--space-1);
    border-radius: var(--radius);
    background: var(--surface-sunken);
    font-size: var(--text-sm);
  }
</style>
