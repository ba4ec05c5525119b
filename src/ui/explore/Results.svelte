<!-- The answer to a query: its chart and table, and the JSON, SQL and reasoning behind them. -->
<script lang="ts">
  import ChartColumn from '@lucide/svelte/icons/chart-column-big';
  import type { Snippet } from 'svelte';
  import { plural } from '../../diagnostics/index.ts';
  import type { ChartType } from '../../project/queries/types.ts';
  import type { Query } from '../../semantic/types.ts';
  import { chartFor, shapeOf } from '../charts/shape.ts';
  import Badge from '../kit/Badge.svelte';
  import EmptyState from '../kit/EmptyState.svelte';
  import { formatDuration } from '../kit/format.ts';
  import Lazy from '../kit/Lazy.svelte';
  import Split from '../kit/Split.svelte';
  import Switch from '../kit/Switch.svelte';
  import Tabs from '../kit/Tabs.svelte';
  import { narrow } from '../state/preferences.svelte.ts';
  import type { Answer } from './answer.svelte.ts';
  import AnswerFrame from './AnswerFrame.svelte';
  import Chart from './Chart.svelte';
  import ChartPicker from './ChartPicker.svelte';
  import Download from './Download.svelte';
  import type { Draft } from './draft.ts';
  import Explanation from './Explanation.svelte';
  import type { Members } from './members.ts';

  interface Props {
    query: Query;
    /** Undefined while the query names nothing. */
    answer: Answer | undefined;
    members: Members;
    title: string;
    chart: ChartType | undefined;
    /** Ways to begin, for an empty query. */
    starters: Snippet;
    onchart(chart: ChartType): void;
    onquery(query: Query, again: boolean): void;
    onexplore(draft: Draft, keepChart: boolean): void;
  }

  const {
    query,
    answer,
    members,
    title,
    chart: chosen,
    starters,
    onchart,
    onquery,
    onexplore,
  }: Props = $props();

  const TABS = [
    { id: 'result', label: 'Result' },
    { id: 'json', label: 'JSON' },
    { id: 'sql', label: 'SQL' },
    { id: 'explanation', label: 'Explanation' },
  ] as const;
  const loadJson = () => import('./JsonEditor.svelte');
  const loadSql = () => import('../export/DialectSql.svelte');
  let tab = $state<(typeof TABS)[number]['id']>('result');
  let exact = $state(false);
  let body = $state<HTMLElement>();

  const result = $derived(answer?.latest?.result);
  const shape = $derived(result && shapeOf(result));
  const chart = $derived(shape && chartFor(shape, chosen));
  const tableBelow = $derived(
    tab === 'result' && !narrow.current && !['table', 'pivot', 'kpi'].includes(chart ?? 'table'),
  );
</script>

{#snippet drawn()}
  {#if answer}
    <AnswerFrame {answer}>
      {#snippet children(answered)}
        {#snippet picture()}<Chart {answered} {members} chart={chosen} {exact} {onexplore} />{/snippet}
        {#snippet table()}<Chart {answered} {members} chart="table" {exact} {onexplore} />{/snippet}
        <Split
          id="explore-result"
          label="Resize the table"
          direction="vertical"
          size={66}
          first={picture}
          second={tableBelow ? table : undefined}
        />
      {/snippet}
    </AnswerFrame>
  {:else}
    <EmptyState
      icon={ChartColumn}
      title="Ask a question"
      text="Pick a measure to see its total, then dimensions to break it down."
    >
      {@render starters()}
    </EmptyState>
  {/if}
{/snippet}

{#snippet json()}<Lazy load={loadJson} props={{ query, onchange: onquery }} />{/snippet}

<div class="toolbar">
  <Tabs bind:value={tab} tabs={TABS} label="Views of the query" />
  <span class="spacer"></span>
  {#if answer?.latest && shape && chart && (tab === 'result' || tab === 'json')}
    <ChartPicker {shape} {chart} {onchart} />
    <Download
      answered={answer.latest}
      {title}
      figure={() => body?.querySelector('figure')}
      drawn={!['table', 'pivot', 'kpi'].includes(chart) && shape.rows.length > 0}
    />
  {/if}
</div>
<div class="body" role="tabpanel" aria-label={TABS.find(({ id }) => id === tab)?.label} bind:this={body}>
  {#if tab === 'json'}
    <Split
      id="explore-json"
      label="Resize the JSON"
      direction={narrow.current ? 'vertical' : 'horizontal'}
      size={40}
      first={json}
      second={drawn}
    />
  {:else if tab === 'result' || !answer}
    {@render drawn()}
  {:else}
    <AnswerFrame {answer} evenEmpty>
      {#snippet children({ query: asked, result: { sql, explain } })}
        {#if tab === 'sql'}
          <Lazy load={loadSql} props={{ query: asked, sql }} />
        {:else}
          <Explanation steps={explain} />
        {/if}
      {/snippet}
    </AnswerFrame>
  {/if}
</div>
{#if result}
  <div class="status muted">
    <span role="status">{plural(result.data.length, 'row')}</span>
    <span>{formatDuration(result.milliseconds)}</span>
    {#if result.truncated}<Badge tone="warning" title="Raise the row limit under Options.">
        Cut at the row limit
      </Badge>{/if}
    {#if result.preAggregation}<Badge tone="success">From the rollup {result.preAggregation}</Badge>{/if}
    <span class="spacer"></span>
    {#if tableBelow || chart === 'table'}<Switch
        bind:checked={exact}
        label="Exact values"
        title="Show every digit in the table"
      />{/if}
  </div>
{/if}

<style>
  .toolbar {
    flex-wrap: wrap;
    row-gap: 0;
  }
  .body {
    flex: 1;
    min-height: 0;
  }
  .status {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 var(--space-3);
    min-height: var(--control);
    padding: 0 var(--space-3);
    border-top: 1px solid var(--border);
    font-size: var(--text-sm);
  }
</style>
