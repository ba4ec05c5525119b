<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { plural } from '../../diagnostics/index.ts';
  import type { DialectName } from '../../export/types.ts';
  import { folderName, writeZip } from '../../storage/export.ts';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import Problem from '../kit/Problem.svelte';
  import Select from '../kit/Select.svelte';
  import { project } from '../project/project.svelte.ts';
  import { saveAs } from '../project/save-as.ts';
  import Stack from '../project/Stack.svelte';
  import { api } from '../project/worker.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import { DIALECT_OPTIONS } from './dialects.ts';

  const { onclose }: { onclose(): void } = $props();

  const TOOLS = [
    { value: 'dbt', label: 'dbt project' },
    { value: 'cube', label: 'Cube data model' },
  ] as const;

  let tool = $state<'dbt' | 'cube'>('dbt');
  let dialect = $state<DialectName>('duckdb');

  const exported = new Query(() =>
    tool === 'dbt' ? api.exporter.toDbt(dialect) : api.exporter.toCube(dialect),
  );
  const ready = $derived(exported.pending || exported.problem ? undefined : exported.value);

  async function download() {
    const name = `${folderName(project.name)}-${tool}`;
    saveAs(await writeZip(name, new Map(Object.entries(ready!.files))), `${name}.zip`);
  }
</script>

<Dialog
  open
  title="Export {project.name}"
  description="Take the project to a warehouse, or to Spark for data past one machine."
  width={38}
  {onclose}
>
  <Stack>
    <div class="choices">
      <label>As a <Select bind:value={tool} options={TOOLS} /></label>
      <label>for <Select bind:value={dialect} options={DIALECT_OPTIONS} /></label>
    </div>
    {#if exported.problem && !exported.pending}
      <Problem diagnostic={exported.problem} />
    {:else}
      <p class="muted" role="status">
        {#if !ready}
          Writing the files…
        {:else}
          {plural(Object.keys(ready.files).length, 'file')}.
          {ready.notes.length === 0
            ? 'Everything is carried over.'
            : 'These are not carried over, or need a look:'}
        {/if}
      </p>
    {/if}
    {#if ready?.notes.length}
      <ul>
        {#each ready.notes as { subject, message } (subject + message)}
          <li><span class="mono">{subject}</span> {message}</li>
        {/each}
      </ul>
    {/if}
  </Stack>
  {#snippet footer()}
    <Button variant="primary" icon={Download} disabled={!ready} onclick={download}>Download as a zip</Button>
  {/snippet}
</Dialog>

<style>
  .choices,
  label {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-2);
  }
  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  li {
    padding: var(--space-2) 0;
    border-top: 1px solid var(--border);
  }
  li span {
    display: block;
    overflow-wrap: anywhere;
  }
</style>
