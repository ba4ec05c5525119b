<script lang="ts">
  import ListTodo from '@lucide/svelte/icons/list-todo';
  import ShieldCheck from '@lucide/svelte/icons/shield-check';
  import Workflow from '@lucide/svelte/icons/workflow';
  import Button from '../kit/Button.svelte';
  import EmptyState from '../kit/EmptyState.svelte';
  import KindIcon from '../kit/KindIcon.svelte';
  import ListView from '../kit/ListView.svelte';
  import Loading from '../kit/Loading.svelte';
  import Problem from '../kit/Problem.svelte';
  import StatusIcon from '../kit/StatusIcon.svelte';
  import { project } from '../project/project.svelte.ts';
  import { api } from '../project/worker.svelte.ts';
  import RunRow from '../runs/RunRow.svelte';
  import { navigation, openFile, show } from '../state/navigation.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import { live } from './live.svelte.ts';
  import Permissions from './Permissions.svelte';
  import RunView from './RunView.svelte';
  import Runnable from './Runnable.svelte';
  import { STARTER_FILES } from './starter.ts';
  import { ICONS, nameOf, startOf } from './status.ts';

  const RUN = 'run:';

  const runnables = new Query(() => (void workbench.version, api.pipelines.list()));
  const history = new Query(() => (void [workbench.version, live.ended], api.pipelines.runs()));
  const past = $derived((history.value ?? []).filter(({ id }) => id !== live.run?.id));
  const runs = $derived(live.run ? [live.run, ...past] : past);
  const openRun = $derived(runs.find(({ id }) => RUN + id === navigation.param));
  const selected = $derived(
    openRun
      ? undefined
      : (runnables.value?.find(({ target }) => target === navigation.param) ?? runnables.value?.[0]),
  );
  let showsPermissions = $state(false);
  let confirmsClearing = $state(false);

  function addStarter() {
    project.apply(Object.entries(STARTER_FILES).filter(([path]) => !project.files.has(path)));
    openFile(Object.keys(STARTER_FILES)[0]!);
  }

  async function clearHistory() {
    await api.pipelines.clearRuns();
    confirmsClearing = false;
    live.run = undefined;
    live.ended++;
  }
</script>

{#snippet tools()}
  <span class="spacer"></span>
  <Button small icon={ShieldCheck} onclick={() => (showsPermissions = true)}>Permissions</Button>
{/snippet}

{#snippet list()}
  <nav class="pane-body" aria-label="Pipelines, tasks and their runs">
    {#each runnables.value ?? [] as { kind, name, target, error }, index (target)}
      {#if kind === 'task' && runnables.value?.[index - 1]?.kind !== 'task'}<h3 class="eyebrow">
          Tasks
        </h3>{/if}
      <button
        class="list-row"
        aria-current={target === selected?.target}
        onclick={() => show('pipelines', target)}
      >
        {#if kind === 'task'}<KindIcon kind="task" />{:else}<ListTodo />{/if}
        <span class="truncate spacer">{name}</span>
        {#if error}<StatusIcon state="error" />{/if}
      </button>
    {/each}
    {#if runs.length > 0}
      <div class="heading">
        <h3 class="eyebrow spacer">History</h3>
        {#if confirmsClearing}
          <Button
            small
            variant="danger"
            disabled={workbench.building}
            onclick={clearHistory}
            onblur={() => (confirmsClearing = false)}
            {@attach (button) => button.focus()}
          >
            Clear for good
          </Button>
        {:else}<Button small variant="ghost" onclick={() => (confirmsClearing = true)}>Clear…</Button>{/if}
      </div>
    {/if}
    {#each runs as run (run.id)}
      <RunRow
        state={ICONS[run.status]}
        title={nameOf(run)}
        note={startOf(run)}
        chosen={run === openRun}
        onclick={() => show('pipelines', RUN + run.id)}
      />
    {/each}
  </nav>
{/snippet}

{#snippet detail()}
  {#if openRun}
    <div class="pane"><div class="pane-body past"><RunView run={openRun} canRepeat /></div></div>
  {:else if selected}
    {#key selected.target}
      <Runnable
        runnable={selected}
        run={runs.find(
          ({ targets }) => targets.length === 1 && [selected.target, selected.name].includes(targets[0]!),
        )}
      />
    {/key}
  {/if}
{/snippet}

{#if runnables.problem}
  <div class="past"><Problem diagnostic={runnables.problem} /></div>
{:else if !runnables.value}
  <Loading label="Reading the project…" />
{:else if runnables.value.length === 0 && runs.length === 0}
  <EmptyState
    icon={Workflow}
    title="No pipelines yet"
    text="A pipeline runs SQL scripts, Python and models in order, and cleans up after itself. Pipelines are YAML files in pipelines/."
  >
    <Button variant="primary" onclick={addStarter}>Add a first pipeline</Button>
  </EmptyState>
{:else}
  <ListView title="Pipelines" size={25} {tools} {list} {detail} />
{/if}

<Permissions bind:open={showsPermissions} />

<style>
  h3 {
    padding: var(--space-3) var(--space-3) var(--space-1);
  }
  .heading {
    display: flex;
    align-items: flex-end;
    padding-right: var(--space-2);
  }
  .past {
    padding: var(--space-4);
  }
</style>
