<!-- A run in a list of runs. -->
<script lang="ts">
  import type { NodeState } from '../kit/status.ts';
  import StatusIcon from '../kit/StatusIcon.svelte';

  interface Props {
    state: NodeState;
    title: string;
    note: string;
    chosen: boolean;
    onclick(): void;
  }

  const { state, title, note, chosen, onclick }: Props = $props();
</script>

<button class="list-row" aria-current={chosen} {onclick}>
  <StatusIcon {state} />
  <span class="words">
    <strong class="truncate">{title}</strong>
    <span class="muted truncate">{note}</span>
  </span>
</button>

<style>
  button {
    padding-block: 0.4rem;
  }
  .words {
    display: grid;
    min-width: 0;
  }
  .muted {
    font-size: var(--text-sm);
  }
</style>
