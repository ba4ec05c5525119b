<!-- A data file of the project. Changed settings are saved in the YAML of the source that reads it. -->
<script lang="ts">
  import Table from '@lucide/svelte/icons/table';
  import { plural } from '../../diagnostics/index.ts';
  import { byteSize } from '../../storage/content.ts';
  import type { ReadSettings } from '../../workspace/intake/drafts.ts';
  import Button from '../kit/Button.svelte';
  import EmptyState from '../kit/EmptyState.svelte';
  import EngineLoading from '../kit/EngineLoading.svelte';
  import { formatBytes } from '../kit/format.ts';
  import Loading from '../kit/Loading.svelte';
  import Select from '../kit/Select.svelte';
  import { toastFailure } from '../kit/toasts.svelte.ts';
  import { project } from '../project/project.svelte.ts';
  import { saveAs } from '../project/save-as.ts';
  import { api, onEvent } from '../project/worker.svelte.ts';
  import ResultSummary from '../results/ResultSummary.svelte';
  import { openFile } from '../state/navigation.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import { isTableFile } from './choices.ts';
  import { importer } from './importer.svelte.ts';
  import Reading from './Reading.svelte';

  const { path }: { path: string } = $props();

  const content = $derived(project.files.get(path) ?? '');
  const uses = new Query(() => (workbench.view, api.intake.usesOf(path)));
  let chosen = $state('');
  let fraction = $state<number>();

  const use = $derived(uses.value?.find(({ id }) => id === chosen) ?? uses.value?.[0]);
  const id = $derived(use?.id ?? '');
  const result = $derived(workbench.resultOf(id));
  const location = $derived(workbench.index.node(id)?.location);
  const failed = $derived(result?.status === 'error');
  const loading = $derived(workbench.stateOf(id) === 'running');
  const request = $derived((workbench.version, failed ? undefined : { node: id }));

  $effect(() =>
    onEvent((event) => {
      if (event.type === 'node-progress' && event.id === id) fraction = event.fraction;
      if (event.type === 'node-end') fraction = undefined;
    }),
  );

  async function save(settings: ReadSettings) {
    try {
      project.apply(Object.entries(await api.intake.settingsFile(id, settings)));
    } catch (thrown) {
      toastFailure(thrown);
    }
  }
</script>

{#if !uses.value}
  <EngineLoading label="Reading…" />
{:else if !use}
  <EmptyState icon={Table} title="No source reads this file" text="{path}, {formatBytes(byteSize(content))}.">
    {#if isTableFile(path)}
      <Button variant="primary" onclick={() => importer.start([{ path, content, inProject: true }])}>
        Preview and add as a source
      </Button>
    {/if}
    <Button onclick={() => saveAs(new Blob([content]), path.split('/').at(-1)!)}>Download</Button>
  </EmptyState>
{:else}
  <div class="pane">
    <div class="toolbar">
      <span class="muted">Read as</span>
      {#if uses.value.length > 1}
        <Select
          label="Table"
          value={id}
          options={uses.value.map(({ id, name }) => ({ value: id, label: name }))}
          onchange={(value) => (chosen = value)}
        />
      {:else}
        <h2 class="truncate">{use.name}</h2>
      {/if}
      {#if use.fileCount > 1}<span class="muted">with {plural(use.fileCount - 1, 'other file')}</span>{/if}
      <span class="spacer"></span>
      {#if location && location.file !== path}
        <button class="link mono truncate" onclick={() => openFile(location.file, location.line)}>
          {location.file}
        </button>
      {/if}
    </div>
    <div class="pane-body">
      <Reading
        label={use.name}
        {path}
        {request}
        settings={use}
        read={result?.read}
        notes={result?.diagnostics ?? []}
        onchange={use.adjustable ? save : undefined}
      >
        {#snippet actions(rows)}<ResultSummary result={rows} name={use.name} />{/snippet}
      </Reading>
      {#if loading && fraction !== undefined && fraction < 1}
        <div class="progress">
          <div><Loading label="Reading {path}…" {fraction} /></div>
          <Button onclick={() => workbench.stop()}>Cancel</Button>
        </div>
      {/if}
    </div>
  </div>
{/if}

<style>
  h2 {
    font-size: var(--text-md);
  }
  .link {
    font-size: var(--text-sm);
  }
  .progress {
    position: absolute;
    inset: 0;
    z-index: 5;
    display: grid;
    place-content: center;
    justify-items: center;
    background: color-mix(in srgb, var(--surface) 85%, transparent);
  }
</style>
