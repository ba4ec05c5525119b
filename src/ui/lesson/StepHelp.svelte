<script lang="ts">
  import type { Step } from '../../project/lesson/read.ts';
  import Button from '../kit/Button.svelte';
  import { toast, toastFailure } from '../kit/toasts.svelte.ts';
  import { project } from '../project/project.svelte.ts';
  import Markdown from './Markdown.svelte';

  const { step }: { step: Step } = $props();

  const files = $derived(Object.entries(step.solution));

  function useSolution() {
    const projectId = project.id;
    const before = files.map(([path]) => [path, project.files.get(path) ?? null] as const);
    try {
      project.apply(files);
      const undo = () => project.id === projectId && project.apply(before);
      toast(`Wrote ${files.map(([path]) => path).join(', ')}.`, { action: { label: 'Undo', run: undo } });
    } catch (thrown) {
      toastFailure(thrown);
    }
  }
</script>

{#if step.hint}
  <details>
    <summary>Hint</summary>
    <Markdown text={step.hint} level={3} />
  </details>
{/if}
{#if files.length > 0}
  <details>
    <summary>Solution</summary>
    <Button onclick={useSolution}>Use this solution</Button>
    {#each files as [path, text] (path)}
      <p class="mono muted">{path}</p>
      <pre class="card">{text}</pre>
    {/each}
  </details>
{/if}

<style>
  summary {
    width: fit-content;
    padding: var(--space-1) 0;
    color: var(--accent);
    font-weight: 500;
    cursor: pointer;
  }
  p {
    margin: var(--space-2) 0 var(--space-1);
  }
  pre {
    padding: var(--space-2);
    font-size: var(--text-xs);
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
