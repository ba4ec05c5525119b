<!-- The rows of a node, or of a part of it, kept up to date with the files. -->
<script lang="ts">
  import Waypoints from '@lucide/svelte/icons/waypoints';
  import { onDestroy, untrack } from 'svelte';
  import type { Column } from '../../engine/types.ts';
  import type { NodeView, ResultRequest } from '../../workspace/types.ts';
  import Button from '../kit/Button.svelte';
  import EmptyState from '../kit/EmptyState.svelte';
  import { afterPaint } from '../kit/timing.ts';
  import type { MenuItem } from '../kit/types.ts';
  import { show } from '../state/navigation.svelte.ts';
  import { liveMode } from '../state/preferences.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import { testMenu } from '../tests/menu.ts';
  import type { Part } from './focus.svelte.ts';
  import type { LiveResult } from './live-result.svelte.ts';
  import ResultView from './ResultView.svelte';

  interface Props {
    live: LiveResult;
    node: NodeView;
    part?: Part;
    profile?: boolean;
  }

  const { live, node, part, profile }: Props = $props();

  const id = $derived(node.id);
  const file = $derived(node.location.file);
  const request: ResultRequest = $derived(
    !part ? { node: id } : 'cte' in part ? { node: id, cte: part.cte } : { sql: part.sql, file },
  );
  /** The edit that the rows on screen already reflect. */
  let shownEdit: number | undefined;

  async function refresh(urgent = false) {
    await live.open(request, { build: liveMode.current && !workbench.halted, urgent });
    if (live.pending) return;
    await afterPaint();
    performance.mark('quern:preview');
  }

  $effect(() => {
    void request;
    untrack(() => {
      live.clear();
      shownEdit = undefined;
    });
  });

  $effect(() => {
    void [request, workbench.version];
    untrack(() => {
      const current = shownEdit === workbench.edits || (workbench.halted && (live.result || live.problem));
      shownEdit = undefined;
      if (!current) void refresh();
    });
  });

  async function afterEdit() {
    if (!liveMode.current) return;
    shownEdit = workbench.edits;
    await refresh(true);
  }

  workbench.firstInLine = afterEdit;
  onDestroy(() => {
    if (workbench.firstInLine === afterEdit) workbench.firstInLine = undefined;
    live.clear();
  });

  function columnMenu(column: Column): MenuItem[] {
    if (part || !live.result || node.kind === 'test') return [];
    return [
      { label: 'Trace in the graph', icon: Waypoints, onselect: () => show('graph', `${id}.${column.name}`) },
      ...testMenu(node, column, live.result.id),
    ];
  }
</script>

{#if live.problem?.code === 'not-built' || live.problem?.code === 'task-not-run'}
  <EmptyState title="Not built yet" text={live.problem.message}>
    <Button variant="primary" onclick={() => workbench.build({ select: [`+${id}`] })}>
      Build {node.name}
    </Button>
  </EmptyState>
{:else}
  <ResultView {live} label="Rows of {node.name}" stale={workbench.isOutOfDate(id)} {profile} {columnMenu} />
{/if}
