<script lang="ts">
  import { keymap } from '@codemirror/view';
  import History from '@lucide/svelte/icons/history';
  import Play from '@lucide/svelte/icons/play';
  import SquareTerminal from '@lucide/svelte/icons/square-terminal';
  import { untrack } from 'svelte';
  import { sqlAssistance } from '../editor/assist.ts';
  import CodeView from '../editor/CodeView.svelte';
  import { isRefTarget, referenceTo } from '../editor/references.ts';
  import { askForNewFile } from '../files/dialogs.svelte.ts';
  import { TEMPLATES } from '../files/templates.ts';
  import Badge from '../kit/Badge.svelte';
  import Button from '../kit/Button.svelte';
  import EmptyState from '../kit/EmptyState.svelte';
  import { formatDuration } from '../kit/format.ts';
  import Split from '../kit/Split.svelte';
  import Tabs from '../kit/Tabs.svelte';
  import { toast } from '../kit/toasts.svelte.ts';
  import ResultSummary from '../results/ResultSummary.svelte';
  import ResultView from '../results/ResultView.svelte';
  import { shortcutLabel } from '../shell/keys.ts';
  import { navigation, show } from '../state/navigation.svelte.ts';
  import { narrow } from '../state/preferences.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import { sqlConsole } from './state.svelte.ts';

  const TABS = [
    { id: 'rows', label: 'Rows' },
    { id: 'profile', label: 'Profile' },
  ] as const;
  const { draft, history, live } = sqlConsole;
  let editor = $state<CodeView>();
  let tab = $state<'rows' | 'profile'>('rows');
  let showHistory = $state(!narrow.current);

  const table = $derived(workbench.index.nodes.findLast(isRefTarget));
  const example = $derived(table ? `select * from {{ ${referenceTo(table)} }}` : 'select 42 as answer');
  const stale = $derived((void workbench.version, sqlConsole.ranAt !== workbench.edits));

  const extensions = [
    keymap.of([
      {
        key: 'Mod-Enter',
        run({ state }) {
          const { from, to, empty } = state.selection.main;
          void sqlConsole.run(empty ? state.doc.toString() : state.sliceDoc(from, to));
          return true;
        },
      },
    ]),
    sqlAssistance,
  ];

  function use(sql: string) {
    sqlConsole.replaceDraft(sql);
    editor?.focus();
  }

  function clearHistory() {
    const cleared = history.current;
    history.current = [];
    const run = () => (history.current = [...new Set([...history.current, ...cleared])]);
    toast('Cleared the history.', { action: { label: 'Undo', run } });
  }

  // A link brings its query without running it, since it could change tables that hold history.
  $effect(() => {
    const linked = navigation.view === 'console' && navigation.param;
    if (!linked) return;
    untrack(() => use(linked));
    show('console', '', { replace: true });
  });

  $effect(() => {
    if (!narrow.current) editor?.focus();
  });
</script>

{#snippet input()}
  <CodeView
    bind:this={editor}
    value={draft.current}
    language="sql"
    label="SQL console"
    numbered
    wrap={narrow.current}
    placeholder="SQL, with Jinja if you like. Models go by their names."
    {extensions}
    onchange={(sql) => (draft.current = sql)}
  />
{/snippet}

{#snippet earlier()}
  <section class="pane sunken" aria-label="History">
    <div class="pane-body">
      {#each history.current as sql (sql)}
        <button class="list-row" title={sql} onclick={() => use(sql)}>
          <code class="truncate">{sql}</code>
        </button>
      {:else}
        <EmptyState title="No history yet" text="The queries that you run are kept here." />
      {/each}
    </div>
    {#if history.current.length > 0}<Button small variant="ghost" onclick={clearHistory}>
        Clear the history
      </Button>{/if}
  </section>
{/snippet}

{#snippet first()}
  <div class="pane">
    <div class="toolbar">
      <h2>SQL</h2>
      {#if live.pending}
        <Button small onclick={() => workbench.stop()}>Stop the query</Button>
      {:else}
        <Button
          small
          variant="primary"
          icon={Play}
          disabled={!draft.current.trim()}
          onclick={() => sqlConsole.run(draft.current)}
        >
          Run
        </Button>
      {/if}
      {#if !narrow.current}<kbd>{shortcutLabel('Mod+Enter')}</kbd>{/if}
      <span class="spacer"></span>
      <Button
        small
        variant="ghost"
        disabled={!draft.current.trim()}
        onclick={() => askForNewFile({ ...TEMPLATES.model, text: () => `${draft.current.trim()}\n` })}
      >
        Save as a model
      </Button>
      <Button
        small
        variant="ghost"
        icon={History}
        aria-pressed={showHistory}
        onclick={() => (showHistory = !showHistory)}
      >
        History
      </Button>
    </div>
    <div class="pane-body">
      <Split
        id="history"
        label="Width of the history"
        size={72}
        first={input}
        second={showHistory ? earlier : undefined}
      />
    </div>
  </div>
{/snippet}

{#snippet second()}
  {#if live.result || live.problem || live.pending}
    <section class="pane" aria-label="Results">
      <div class="toolbar">
        <Tabs label="Results" tabs={TABS} bind:value={tab} />
        <span class="spacer"></span>
        {#if stale}<Badge tone="warning" title="The files have changed since this ran">
            Out of date
          </Badge>{/if}
        {#if live.result}<Badge>{formatDuration(live.result.milliseconds)}</Badge>{/if}
        <ResultSummary result={live.result} name="query" />
      </div>
      <ResultView {live} label="Query result" profile={tab === 'profile'} {stale} />
    </section>
  {:else}
    <EmptyState
      icon={SquareTerminal}
      title="Ask the data anything"
      text="A query builds the models that it reads, then its rows show here."
    >
      <Button onclick={() => (use(example), sqlConsole.run(example))}><code>{example}</code></Button>
    </EmptyState>
  {/if}
{/snippet}

<Split id="console" label="Height of the results" direction="vertical" size={38} {first} {second} />
