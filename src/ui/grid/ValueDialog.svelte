<script lang="ts">
  import { formatCount } from '../../diagnostics/index.ts';
  import type { Column, Value } from '../../engine/types.ts';
  import Button from '../kit/Button.svelte';
  import { copyText } from '../kit/clipboard.ts';
  import Dialog from '../kit/Dialog.svelte';
  import { cellText } from './cells.ts';

  const { column, value, onclose }: { column: Column; value: Value; onclose(): void } = $props();

  const LONGEST_SHOWN = 100_000;
  const text = $derived(
    typeof value === 'object' && value ? JSON.stringify(value, null, 2) : cellText(value, column),
  );

  function copy() {
    void copyText(text);
    onclose();
  }
</script>

<Dialog
  open
  title={column.name}
  description={column.type.toLowerCase()}
  width={text.length > 200 ? 56 : 30}
  {onclose}
>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (its parent scrolls, and keys need somewhere to land) -->
  <pre tabindex="0">{text.slice(0, LONGEST_SHOWN)}</pre>
  {#snippet footer()}
    {#if text.length > LONGEST_SHOWN}<span class="muted spacer">
        The first {formatCount(LONGEST_SHOWN)} characters
      </span>{/if}
    <Button onclick={copy}>Copy</Button>
  {/snippet}
</Dialog>

<style>
  pre {
    outline: none;
    line-height: 1.25;
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }
</style>
