<!-- The steps of a pipeline, as they are defined. -->
<script lang="ts">
  import type { StepView } from '../../workspace/pipelines/types.ts';
  import KindIcon from '../kit/KindIcon.svelte';
  import Outline from './Outline.svelte';

  const { steps }: { steps: StepView[] } = $props();
</script>

<ol aria-label="Steps as defined">
  {#each steps as { kind, name, repeats, steps: inner }, index (index)}
    <li>
      <div class="card step">
        {#if kind !== 'pipeline'}<KindIcon kind={kind === 'build' ? 'model' : 'task'} />{/if}
        <span>{kind === 'build' ? `build ${name}` : name}</span>
        {#if repeats}<span class="muted">{repeats}</span>{/if}
        {#if inner}<Outline steps={inner} />{/if}
      </div>
    </li>
  {/each}
</ol>

<style>
  ol,
  li,
  .step {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    min-width: 0;
  }
  ol {
    flex-wrap: wrap;
    margin: 0;
    padding: 0;
  }
  li:not(:last-child)::after {
    content: '→' / '';
    color: var(--text-muted);
  }
  .step {
    flex-wrap: wrap;
    gap: var(--space-1) var(--space-2);
    padding: var(--space-1) var(--space-2);
    font-size: var(--text-sm);
    overflow-wrap: anywhere;
  }
</style>
