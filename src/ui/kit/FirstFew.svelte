<!-- The start of a list whose items differ in height, and a button for more. -->
<script lang="ts" generics="T">
  import type { Snippet } from 'svelte';
  import { formatCount } from '../../diagnostics/index.ts';
  import Button from './Button.svelte';

  const { items, step, children }: { items: T[]; step: number; children: Snippet<[T[]]> } = $props();

  let steps = $state(1);
  const left = $derived(items.length - steps * step);
</script>

{@render children(items.slice(0, steps * step))}
{#if left > 0}
  <p><Button onclick={() => steps++}>Show more ({formatCount(left)} left)</Button></p>
{/if}
