<!-- Each state has its own shape, so colour is never the only sign. -->
<script lang="ts">
  import Circle from '@lucide/svelte/icons/circle';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import CircleDashed from '@lucide/svelte/icons/circle-dashed';
  import CircleMinus from '@lucide/svelte/icons/circle-minus';
  import CircleX from '@lucide/svelte/icons/circle-x';
  import Clock from '@lucide/svelte/icons/clock';
  import LoaderCircle from '@lucide/svelte/icons/loader-circle';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { stamp } from './stamp.ts';
  import { STATE_LABELS, type NodeState } from './status.ts';
  import type { Icon } from './types.ts';

  const { state }: { state: NodeState } = $props();

  const LOOKS: Record<NodeState, [Icon, string]> = {
    success: [CircleCheck, 'success'],
    pass: [CircleCheck, 'success'],
    error: [CircleX, 'danger'],
    fail: [CircleX, 'danger'],
    warn: [TriangleAlert, 'warning'],
    skipped: [CircleMinus, 'text-faint'],
    idle: [Circle, 'text-faint'],
    stale: [CircleDashed, 'warning'],
    queued: [Clock, 'text-faint'],
    running: [LoaderCircle, 'accent'],
  };
  const [icon, colour] = $derived(LOOKS[state]);
</script>

<span
  role="img"
  aria-label={STATE_LABELS[state]}
  title={STATE_LABELS[state]}
  class:spin={state === 'running'}
  style:color="var(--{colour})"
  {@attach stamp(icon)}
></span>

<style>
  span {
    display: inline-flex;
    flex: none;
  }
  .spin {
    /* In steps, as in Loading. */
    animation: spin 1.2s steps(12) infinite;
  }
  @keyframes spin {
    to {
      rotate: 1turn;
    }
  }
</style>
