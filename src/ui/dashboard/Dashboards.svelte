<script lang="ts">
  import FileCode from '@lucide/svelte/icons/file-code';
  import LayoutDashboard from '@lucide/svelte/icons/layout-dashboard';
  import Plus from '@lucide/svelte/icons/plus';
  import { watchDefinitions } from '../explore/definitions.svelte.ts';
  import { objectIn } from '../explore/open.ts';
  import TitleMenu from '../explore/TitleMenu.svelte';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import EmptyState from '../kit/EmptyState.svelte';
  import Loading from '../kit/Loading.svelte';
  import Problem from '../kit/Problem.svelte';
  import { toastFailure } from '../kit/toasts.svelte.ts';
  import { navigation, openFile, show } from '../state/navigation.svelte.ts';
  import Board from './Board.svelte';
  import { saveDashboard } from './save.ts';
  import { selectionFor } from './selection.ts';

  const definitions = watchDefinitions();

  const id = $props.id();
  let naming = $state(false);
  let title = $state('');

  const dashboards = $derived(definitions.value?.dashboards ?? []);
  const written = $derived(objectIn(navigation.param));
  const wanted = $derived(written ? written.name : navigation.param);
  const dashboard = $derived(dashboards.find(({ name }) => !wanted || name === wanted));
  const selection = $derived(selectionFor(dashboard?.filters ?? [], written?.filters));
  const choices = $derived(
    dashboards.map((each) => ({
      label: each.title,
      checked: each === dashboard,
      onselect: () => show('dashboards', each.name),
    })),
  );

  async function create(event: SubmitEvent) {
    event.preventDefault();
    const saved = await saveDashboard({ title: title.trim(), tiles: [] }).catch(toastFailure);
    [naming, title] = [false, ''];
    if (saved) show('dashboards', saved.name);
  }
</script>

{#if definitions.problem}
  <div class="notice"><Problem diagnostic={definitions.problem} /></div>
{:else if dashboard && definitions.value}
  <div class="pane">
    <TitleMenu
      title={dashboard.title}
      description={dashboard.description}
      items={[
        ...choices,
        'separator',
        { label: 'New dashboard…', icon: Plus, onselect: () => (naming = true) },
      ]}
    >
      <Button variant="ghost" icon={FileCode} onclick={() => openFile(dashboard.location.file)}>
        Edit the file
      </Button>
    </TitleMenu>
    <div class="pane-body">
      {#key dashboard.name}
        <Board
          {dashboard}
          definitions={definitions.value}
          {selection}
          onselect={(filters) => show('dashboards', JSON.stringify({ name: dashboard.name, filters }))}
        />
      {/key}
    </div>
  </div>
{:else if !definitions.value || definitions.pending}
  <Loading />
{:else}
  <EmptyState
    icon={LayoutDashboard}
    title={dashboards.length > 0 ? 'There is no such dashboard' : 'No dashboards yet'}
    text="A dashboard lays out saved queries on one page, with filters that they share."
  >
    {#each choices as { label, onselect }, index (index)}<Button onclick={onselect}>{label}</Button>{/each}
    <Button variant="primary" icon={Plus} onclick={() => (naming = true)}>New dashboard</Button>
  </EmptyState>
{/if}

<Dialog bind:open={naming} title="New dashboard" description="It becomes a file in dashboards/." width={24}>
  <form {id} onsubmit={create}>
    <label class="field">Title <input class="input" required pattern=".*\S.*" bind:value={title} /></label>
  </form>
  {#snippet footer()}<Button type="submit" form={id} variant="primary">Create</Button>{/snippet}
</Dialog>

<style>
  .notice {
    padding: var(--space-4);
  }
</style>
