<script lang="ts">
  import FlaskConical from '@lucide/svelte/icons/flask-conical';
  import { askForNewFile } from '../files/dialogs.svelte.ts';
  import { TEMPLATES } from '../files/templates.ts';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import EmptyState from '../kit/EmptyState.svelte';
  import EngineLoading from '../kit/EngineLoading.svelte';
  import ListView from '../kit/ListView.svelte';
  import SearchInput from '../kit/SearchInput.svelte';
  import { navigation, show } from '../state/navigation.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import { summariseTests, testTitle, worstFirst } from './summary.ts';
  import TestDetail from './TestDetail.svelte';
  import TestList from './TestList.svelte';

  let filter = $state('');

  const all = $derived(worstFirst(workbench.index.tests));
  const summary = $derived(summariseTests(all));
  const words = $derived(filter.toLowerCase().split(/\s+/).filter(Boolean));
  const tests = $derived(
    all.filter((test) =>
      words.every((word) =>
        `${test.name} ${testTitle(test).on} ${test.result?.status ?? ''}`.toLowerCase().includes(word),
      ),
    ),
  );
  const selected = $derived(all.find(({ id }) => id === navigation.param) ?? tests[0]);
</script>

{#if !workbench.view}
  <EngineLoading label="Reading the project…" />
{:else if all.length === 0}
  <EmptyState
    icon={FlaskConical}
    title="No tests yet"
    text="Open a model and add a test from the menu of one of its columns, or write a query for the rows that are wrong."
  >
    <Button variant="primary" onclick={() => askForNewFile(TEMPLATES.test)}>New test</Button>
  </EmptyState>
{:else}
  <ListView title="Tests" size={38}>
    {#snippet tools()}
      <Badge tone={summary?.tone}>{summary?.text}</Badge>
      <span class="spacer"></span>
      <Button small disabled={workbench.building} onclick={() => workbench.build({ command: 'test' })}>
        Run tests
      </Button>
    {/snippet}
    {#snippet list()}
      <div class="filter"><SearchInput label="Filter tests" bind:value={filter} /></div>
      {#if tests.length === 0}
        <EmptyState title="No test matches" />
      {:else}
        <TestList {tests} selected={selected?.id} onselect={(id) => show('tests', id)} />
      {/if}
    {/snippet}
    {#snippet detail()}
      {#if selected}{#key selected.id}<TestDetail test={selected} />{/key}{/if}
    {/snippet}
  </ListView>
{/if}

<style>
  .filter {
    display: flex;
    padding: var(--space-2);
  }
</style>
