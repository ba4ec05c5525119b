<script lang="ts">
  import GraduationCap from '@lucide/svelte/icons/graduation-cap';
  import { project } from '../project/project.svelte.ts';
  import { navigation, show } from '../state/navigation.svelte.ts';
  import { narrow } from '../state/preferences.svelte.ts';
  import type { View } from '../state/routes.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import { countFailed } from '../tests/summary.ts';
  import { toggleSidebar } from './actions.ts';
  import { panels } from './panels.svelte.ts';
  import { VIEW_GROUPS } from './views.ts';

  const failing = $derived(countFailed(workbench.index.tests));

  function open(view: View) {
    if (view === 'file' && navigation.view === 'file') toggleSidebar();
    else show(view);
  }
</script>

<nav aria-label="Views">
  {#each VIEW_GROUPS as group, index (index)}
    {#if index > 0}<hr />{/if}
    {#each group as { id, label, icon: Glyph, load } (id)}
      <button
        aria-current={navigation.view === id ? 'page' : undefined}
        onclick={() => open(id)}
        {@attach (button) =>
          void (
            narrow.current &&
            navigation.view === id &&
            button.scrollIntoView({ block: 'nearest', inline: 'center' })
          )}
        onpointerenter={() => load().catch(() => {})}
      >
        <span class="glyph">
          <Glyph />
          {#if id === 'tests' && failing > 0}<span class="count" aria-hidden="true">{failing}</span>{/if}
        </span>
        {label}
      </button>
    {/each}
  {/each}
  <span class="spacer"></span>
  {#if !project.embedded}
    <button onclick={() => (panels.dialog = 'gallery')}>
      <span class="glyph"><GraduationCap /></span>Examples
    </button>
  {/if}
</nav>

<style>
  nav {
    display: flex;
    grid-area: rail;
    flex-direction: column;
    width: 4.5rem;
    padding: var(--space-1) 0;
    overflow: auto;
    scrollbar-width: none;
    background: var(--frame);
    color: var(--on-frame-muted);
  }
  button {
    display: grid;
    flex: none;
    justify-items: center;
    gap: 1px;
    padding: 0.3rem 0;
    outline-color: var(--wheat);
    outline-offset: -2px;
    font-size: 0.68rem;
  }
  button:hover,
  [aria-current] {
    color: var(--on-frame);
  }
  .glyph {
    position: relative;
    display: flex;
    padding: 0.25rem 0.7rem;
    border-radius: 1rem;
    font-size: 1rem;
  }
  [aria-current] .glyph {
    background: var(--frame-raised);
    color: var(--wheat);
  }
  .count {
    position: absolute;
    top: -2px;
    right: -2px;
    min-width: 0.95rem;
    padding: 0 3px;
    border-radius: 1rem;
    background: var(--danger);
    color: var(--on-accent);
    font-size: 0.65rem;
    font-weight: 600;
    text-align: center;
  }
  hr {
    margin: var(--space-1) var(--space-4);
    border: 0;
    border-top: 1px solid var(--frame-raised);
  }
  @media (max-width: 760px) {
    nav {
      flex-direction: row;
      width: auto;
      padding: 0;
    }
    button {
      width: 4.4rem;
    }
    hr {
      display: none;
    }
  }
</style>
