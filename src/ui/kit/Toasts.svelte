<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import Button from './Button.svelte';
  import StatusIcon from './StatusIcon.svelte';
  import { dismissToast, toasts } from './toasts.svelte.ts';
</script>

<div class="toasts" role="status" aria-label="Notifications">
  {#each toasts as { id, message, tone, action } (id)}
    <div class="toast card">
      {#if tone === 'success'}<StatusIcon state="success" />{/if}
      {#if tone === 'danger'}<StatusIcon state="error" />{/if}
      <span class="spacer">{message}</span>
      {#if action}
        <Button
          small
          onclick={() => {
            action.run();
            dismissToast(id);
          }}
        >
          {action.label}
        </Button>
      {/if}
      <Button small variant="ghost" icon={X} label="Dismiss" onclick={() => dismissToast(id)} />
    </div>
  {/each}
</div>

<style>
  .toasts {
    position: absolute;
    right: var(--space-3);
    bottom: var(--space-3);
    z-index: 70;
    display: grid;
    gap: var(--space-2);
    width: min(26rem, 100% - 1.5rem);
  }
  .toast {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-3);
    box-shadow: var(--shadow);
    overflow-wrap: anywhere;
  }
</style>
