<script lang="ts">
  import { plural } from '../../diagnostics/index.ts';
  import Dialog from '../kit/Dialog.svelte';
  import Button from '../kit/Button.svelte';
  import EngineLoading from '../kit/EngineLoading.svelte';
  import Loading from '../kit/Loading.svelte';
  import Problem from '../kit/Problem.svelte';
  import { project } from '../project/project.svelte.ts';
  import { engineStatus } from '../project/worker.svelte.ts';
  import { importer } from './importer.svelte.ts';
  import Reading from './Reading.svelte';
  import StagedList from './StagedList.svelte';

  let chosen = $state(0);
  let models = $state(true);

  const table = $derived(importer.tables[Math.min(chosen, importer.tables.length - 1)]);
  const blocked = $derived(importer.busy !== undefined || importer.usable.length === 0);
  const replacing = $derived(
    importer.usable.filter(({ files }) => files.every(({ path }) => importer.replaces.has(path))),
  );
  const onlyReplaces = $derived(replacing.length > 0 && replacing.length === importer.usable.length);
  const skipped = $derived(importer.tables.length - importer.usable.length);
  const remark = $derived(
    [
      skipped > 0 && importer.usable.length > 0 && `Leaves out ${plural(skipped, 'unreadable file')}.`,
      replacing.length > 0 && !onlyReplaces && `Adding replaces ${plural(replacing.length, 'file')}.`,
    ]
      .filter(Boolean)
      .join(' '),
  );
  // Someone who has changed nothing is most likely looking at an example, and wants a project of their own.
  const startsAfresh = $derived(
    !project.edited && project.place !== 'folder' && project.files.size > 1 && !onlyReplaces,
  );
</script>

<Dialog open title="Add data" width={68} onclose={() => importer.close()}>
  <div class="layout">
    {#if table}
      <StagedList bind:chosen />
      <div class="detail card" aria-busy={importer.busy !== undefined}>
        <Reading
          label={table.stem}
          path={table.files[0]!.path}
          request={table.loaded && { table: table.loaded.relation }}
          settings={table}
          read={table.loaded?.read}
          notes={table.loaded?.warnings ?? [table.problem!]}
          onchange={(settings) => importer.change(table, settings)}
        />
      </div>
    {/if}
    {#if importer.busy}
      <div class="progress">
        {#if engineStatus.state === 'ready'}<Loading {...importer.busy} />{:else}<EngineLoading />{/if}
      </div>
    {/if}
  </div>
  {#if importer.problem}<Problem diagnostic={importer.problem} />{/if}

  {#snippet footer()}
    <div class="actions">
      <label class="spacer">
        <input type="checkbox" bind:checked={models} />
        Write models, tests and cubes
      </label>
      {#if remark}<span class="muted">{remark}</span>{/if}
      <Button variant="ghost" onclick={() => importer.close()}>Cancel</Button>
      {#if !project.embedded}
        <Button
          variant={startsAfresh ? 'primary' : 'default'}
          disabled={blocked}
          onclick={() => importer.finish('new', models)}
        >
          Start a new project
        </Button>
      {/if}
      <Button
        variant={startsAfresh && !project.embedded ? 'default' : 'primary'}
        disabled={blocked}
        onclick={() => importer.finish('here', models)}
      >
        {onlyReplaces ? 'Replace in this project' : 'Add to this project'}
      </Button>
    </div>
  {/snippet}
</Dialog>

<style>
  .layout {
    position: relative;
    display: grid;
    grid-template: minmax(0, 1fr) / 14rem minmax(0, 1fr);
    gap: var(--space-3);
    height: min(38rem, 100dvh - 15rem);
    min-height: 20rem;
  }
  .detail {
    overflow: hidden;
  }
  .progress {
    position: absolute;
    inset: 0;
    z-index: 5;
    background: color-mix(in srgb, var(--surface-raised) 85%, transparent);
  }
  .actions {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    align-items: center;
    justify-content: end;
    gap: var(--space-2);
  }
  label {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    min-width: 14rem;
  }
  @media (width < 48rem) {
    .layout {
      height: calc(100dvh - 18rem);
      grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    }
  }
</style>
