<script lang="ts">
  import mark from '../brand/mark.svg';

  interface Props {
    label?: string;
    /** From 0 to 1, when it is known. */
    fraction?: number;
  }

  const { label = 'Loading…', fraction }: Props = $props();
</script>

<div role="status">
  <img src={mark} alt="" />
  <span class="muted">{label}</span>
  {#if fraction !== undefined}<progress aria-label={label} value={fraction}></progress>{/if}
</div>

<style>
  div {
    display: flex;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: var(--space-2);
    height: 100%;
    padding: var(--space-4);
    /* Most waits end before this shows, so nothing flashes. */
    animation: appear 0.2s 0.15s backwards;
  }
  img {
    width: 2rem;
    transform-origin: 48.4% 48.4%;
    /* In steps: without a GPU, drawing every frame takes a sixth of the processor from the engine's boot. */
    animation: grind 2.4s steps(24) infinite;
  }

  @keyframes grind {
    to {
      rotate: 1turn;
    }
  }
</style>
