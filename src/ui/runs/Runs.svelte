<script lang="ts">
  import ScrollText from '@lucide/svelte/icons/scroll-text';
  import SquareChevronRight from '@lucide/svelte/icons/square-chevron-right';
  import Button from '../kit/Button.svelte';
  import EmptyState from '../kit/EmptyState.svelte';
  import ListView from '../kit/ListView.svelte';
  import { panels } from '../shell/panels.svelte.ts';
  import { navigation, show } from '../state/navigation.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import { runLog } from './log.svelte.ts';
  import RunDetail from './RunDetail.svelte';
  import RunRow from './RunRow.svelte';

  // Runs change in place, so the page draws from copies of what it shows.
  const runs = $derived(
    runLog.runs.map(({ id, title, state, summary, startedAt }) => ({ id, title, state, summary, startedAt })),
  );
  const selected = $derived((runs.find(({ id }) => id === navigation.param) ?? runs[0])?.id);
  const clock = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium' });
</script>

{#if runs.length === 0}
  <EmptyState
    icon={ScrollText}
    title="Nothing has run yet"
    text="Each build and command of this visit is listed here, with its steps and timings."
  >
    <Button variant="primary" onclick={() => workbench.build()}>Build everything</Button>
  </EmptyState>
{:else}
  <ListView title="Runs" size={27}>
    {#snippet tools()}
      <span class="spacer"></span>
      <Button small icon={SquareChevronRight} onclick={() => (panels.palette = 'quern ')}>Command…</Button>
    {/snippet}
    {#snippet list()}
      <div class="pane-body" role="group" aria-label="Runs">
        {#each runs as { id, title, state, summary, startedAt }, index (id)}
          <RunRow
            {state}
            {title}
            note="{clock.format(startedAt)} · {summary}"
            chosen={id === selected}
            onclick={() => show('runs', index === 0 ? '' : id)}
          />
        {/each}
      </div>
    {/snippet}
    {#snippet detail()}
      {#if selected}{#key selected}<RunDetail id={selected} />{/key}{/if}
    {/snippet}
  </ListView>
{/if}
