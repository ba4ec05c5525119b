<script lang="ts">
  import { formatCount } from '../../diagnostics/index.ts';
  import Markdown from '../lesson/Markdown.svelte';
  import { project } from '../project/project.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import { SECTIONS, type Entry } from './entries.ts';

  const { entries }: { entries: Entry[] } = $props();

  const readme = $derived(project.files.get('README.md'));
  const { tests } = $derived(workbench.index);
  const share = (part: unknown[], whole: unknown[]) =>
    `${formatCount(part.length)} of ${formatCount(whole.length)}`;
  const figures = $derived([
    ...SECTIONS.map(
      ({ kind, title }) => [title, entries.filter(({ node }) => node.kind === kind).length] as const,
    )
      .filter(([, count]) => count > 0)
      .map(([title, count]) => [title, formatCount(count)]),
    [
      'Tests passing',
      share(
        tests.filter(({ id }) => workbench.stateOf(id) === 'pass'),
        tests,
      ),
    ],
    [
      'Described',
      share(
        entries.filter(({ node }) => node.description),
        entries,
      ),
    ],
  ]);
</script>

<dl>
  {#each figures as [label, value] (label)}
    <div class="card">
      <dt class="muted">{label}</dt>
      <dd>{value}</dd>
    </div>
  {/each}
</dl>
{#if typeof readme === 'string'}
  <Markdown text={readme} />
{:else}
  <p class="muted">
    Pick anything in the list to read about it. A README.md at the project’s root shows here.
  </p>
{/if}

<style>
  dl {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(7.5rem, 1fr));
    gap: var(--space-2);
    margin: 0;
  }
  .card {
    padding: var(--space-2) var(--space-3);
  }
  dd {
    margin: 0;
    font-size: var(--text-xl);
    font-weight: 600;
  }
</style>
