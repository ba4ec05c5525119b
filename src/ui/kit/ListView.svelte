<!-- A view that lists things on one side and shows the chosen one on the other. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { narrow } from '../state/preferences.svelte.ts';
  import Split from './Split.svelte';

  interface Props {
    title: string;
    /** The list's share of the width, in percent. */
    size: number;
    /** The rest of the list's toolbar. */
    tools: Snippet;
    list: Snippet;
    detail: Snippet;
  }

  const { title, size, tools, list, detail }: Props = $props();

  const HEIGHT_ON_A_PHONE = 36;
  const name = $derived(title.toLowerCase());
</script>

{#snippet first()}
  <div class="pane sunken">
    <div class="toolbar">
      <h2>{title}</h2>
      {@render tools()}
    </div>
    {@render list()}
  </div>
{/snippet}

<Split
  id={name}
  label="Size of the list of {name}"
  direction={narrow.current ? 'vertical' : 'horizontal'}
  size={narrow.current ? HEIGHT_ON_A_PHONE : size}
  {first}
  second={detail}
/>
