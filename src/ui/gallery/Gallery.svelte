<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import GraduationCap from '@lucide/svelte/icons/graduation-cap';
  import { toDiagnostic, type Diagnostic } from '../../diagnostics/index.ts';
  import Badge from '../kit/Badge.svelte';
  import Problem from '../kit/Problem.svelte';
  import { openExample } from '../project/open.ts';
  import { examples } from './examples.ts';

  const { onopen }: { onopen?(): void } = $props();

  const SHELVES = [
    { kind: 'lesson', heading: 'Lessons', Glyph: GraduationCap },
    { kind: 'project', heading: 'Example projects', Glyph: FolderOpen },
  ];
  const uid = $props.id();
  let opening = $state<string>();
  let problem = $state.raw<Diagnostic>();

  async function open(id: string) {
    if (opening) return;
    [opening, problem] = [id, undefined];
    try {
      await openExample(id);
      onopen?.();
    } catch (thrown) {
      problem = toDiagnostic(thrown);
    } finally {
      opening = undefined;
    }
  }
</script>

<div class="gallery">
  {#if problem}<div role="alert"><Problem diagnostic={problem} /></div>{/if}
  {#each SHELVES as { kind, heading, Glyph } (kind)}
    <h3 class="eyebrow">{heading}</h3>
    <ul>
      {#each examples.filter((example) => example.kind === kind) as example (example.id)}
        {@const { id, title, summary, topics } = example}
        <li>
          <button
            class="card"
            aria-label={title}
            aria-describedby="{uid}-{id}"
            aria-busy={opening === id}
            onclick={() => open(id)}
          >
            <strong><Glyph color="var(--accent)" /> {title}</strong>
            <span id="{uid}-{id}" class="muted spacer">{opening === id ? 'Opening…' : summary}</span>
            <span class="topics">
              {#each topics as topic (topic)}<Badge>{topic}</Badge>{/each}
            </span>
          </button>
        </li>
      {/each}
    </ul>
  {/each}
  <p class="muted">Each opens as a new project, so your work stays as it is. All the data is made up.</p>
</div>

<style>
  .gallery {
    display: grid;
    gap: var(--space-2);
  }
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(12.5rem, 1fr));
    gap: var(--space-3);
    margin: 0 0 var(--space-3);
    padding: 0;
  }
  li {
    display: grid;
  }
  .card {
    display: flex;
    flex-direction: column;
    align-items: start;
    gap: var(--space-2);
    padding: var(--space-3) var(--space-4) var(--space-4);
  }
  .card:hover {
    border-color: var(--accent);
  }
  strong {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    font-size: var(--text-lg);
  }
  .topics {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-1);
  }
  p {
    font-size: var(--text-sm);
  }
</style>
