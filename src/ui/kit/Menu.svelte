<script lang="ts" module>
  // The list's code is a tenth of the page's, so it is fetched when a menu is about to open, or else
  // once the engine has had time to start.
  let List = $state.raw<typeof import('./MenuList.svelte').default>();
  const loadList = () => import('./MenuList.svelte').then((loaded) => (List = loaded.default), console.warn);
  setTimeout(loadList, 6000);
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Icon, MenuItem } from './types.ts';

  interface Props {
    items: MenuItem[];
    /** The name of the button that opens it. Needed when that shows only an icon. */
    label?: string;
    icon?: Icon;
    variant?: 'default' | 'primary' | 'ghost' | 'brand';
    small?: boolean;
    align?: 'start' | 'end';
    open?: boolean;
    /** Opens at this element and has no button of its own: one menu can serve a long list. */
    anchor?: HTMLElement;
    children?: Snippet;
  }

  let {
    items,
    label,
    icon: Glyph,
    variant = 'ghost',
    small,
    align = 'start',
    open = $bindable(false),
    anchor,
    children,
  }: Props = $props();

  let trigger = $state<HTMLElement>();
  let used = $state(false);
  const opener = $derived(anchor ?? trigger);

  $effect(() => {
    if (!open) return;
    used = true;
    void loadList();
  });
</script>

{#if Glyph || children}
  <button
    type="button"
    tabindex="0"
    bind:this={trigger}
    class={['button', variant, { small, 'icon-only': !children }]}
    aria-label={label}
    aria-haspopup="menu"
    aria-expanded={open}
    title={label}
    onpointerenter={loadList}
    onfocus={loadList}
    onclick={() => (open = !open)}
    onkeydown={({ key }) => key === 'ArrowDown' && (open = true)}
  >
    {#if Glyph}<Glyph />{/if}
    {@render children?.()}
  </button>
{/if}
{#if used && List && opener}<List {items} {label} {align} anchor={opener} bind:open />{/if}
