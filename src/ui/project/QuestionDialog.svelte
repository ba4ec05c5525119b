<script lang="ts">
  import { formatCount } from '../../diagnostics/index.ts';
  import Button from '../kit/Button.svelte';
  import Dialog from '../kit/Dialog.svelte';
  import Problem from '../kit/Problem.svelte';
  import type { Question } from './dialogs.svelte.ts';
  import Stack from './Stack.svelte';

  const { question }: { question: Question } = $props();

  const MOST_LISTED = 12;
  const { title, text, problem, list = [], choices, danger, answer } = $derived(question);
  const main = $derived(danger ? 'danger' : 'primary');
</script>

<Dialog open {title} onclose={() => answer(undefined)}>
  <Stack>
    {#if text}<p>{text}</p>{/if}
    {#if problem}<Problem diagnostic={problem} />{/if}
    {#if list.length > 0}
      <ul class="mono">
        {#each list.slice(0, MOST_LISTED) as line, index (index)}<li>{line}</li>{/each}
        {#if list.length > MOST_LISTED}<li class="muted">
            and {formatCount(list.length - MOST_LISTED)} more
          </li>{/if}
      </ul>
    {/if}
  </Stack>
  {#snippet footer()}
    {#each choices as choice (choice)}
      <Button variant={choice === choices.at(-1) ? main : 'default'} onclick={() => answer(choice)}>
        {choice}
      </Button>
    {/each}
  {/snippet}
</Dialog>

<style>
  p,
  ul {
    overflow-wrap: anywhere;
  }
  ul {
    margin: 0;
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--surface-sunken);
    list-style: none;
  }
</style>
