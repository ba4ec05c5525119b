<!-- The project's lesson.md, a step at a time. -->
<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import ArrowRight from '@lucide/svelte/icons/arrow-right';
  import Check from '@lucide/svelte/icons/check';
  import GraduationCap from '@lucide/svelte/icons/graduation-cap';
  import X from '@lucide/svelte/icons/x';
  import { tick } from 'svelte';
  import { plural } from '../../diagnostics/index.ts';
  import type { Step } from '../../project/lesson/read.ts';
  import { openQuery } from '../explore/open.ts';
  import Button from '../kit/Button.svelte';
  import Loading from '../kit/Loading.svelte';
  import Problem from '../kit/Problem.svelte';
  import { project } from '../project/project.svelte.ts';
  import { api } from '../project/worker.svelte.ts';
  import { openFile } from '../state/navigation.svelte.ts';
  import { Query } from '../state/query.svelte.ts';
  import Checklist from './Checklist.svelte';
  import Markdown from './Markdown.svelte';
  import { placeIn, remember } from './progress.svelte.ts';
  import StepHelp from './StepHelp.svelte';

  const { onclose }: { onclose(): void } = $props();

  const lesson = new Query(() => (project.files.get('lesson.md'), api.lesson.read()));
  let heading = $state<HTMLElement>();

  const steps = $derived(lesson.value?.steps ?? []);
  const { done } = $derived(placeIn(project.id));
  const at = $derived(Math.min(placeIn(project.id).at, steps.length));
  const step = $derived(steps[at]);
  const skipped = $derived(steps.filter((_, index) => !done.includes(index)).length);
  const readOnly = $derived(step?.checks.length === 0 && !step.error);
  const finished = $derived(at < 0 || readOnly || done.includes(at));

  function markDone() {
    if (!done.includes(at)) remember(project.id, { done: [...done, at] });
  }

  function showSubject({ open, explore }: Step) {
    if (explore) openQuery(explore);
    else if (open && project.files.has(open)) openFile(open);
  }

  async function goTo(index: number) {
    if (readOnly && index > at) markDone();
    remember(project.id, { at: index });
    if (steps[index]) showSubject(steps[index]);
    await tick();
    heading?.focus();
  }
</script>

<section class="pane" aria-label="Lesson">
  <div class="toolbar">
    <GraduationCap color="var(--accent)" />
    <h2 class="truncate spacer">{lesson.value?.title ?? 'Lesson'}</h2>
    <Button variant="ghost" icon={X} label="Close the lesson" onclick={onclose} />
  </div>

  {#if lesson.problem}
    <div class="page"><Problem diagnostic={lesson.problem} /></div>
  {:else if !lesson.value}
    <Loading />
  {:else}
    <nav aria-label="Steps">
      {#each steps as { title }, index (index)}
        {@const isDone = done.includes(index)}
        <button
          class:done={isDone}
          aria-current={index === at ? 'step' : undefined}
          aria-label="Step {index + 1}: {title}{isDone ? ' (done)' : ''}"
          {title}
          onclick={() => goTo(index)}
        >
          {#if isDone}<Check />{:else}{index + 1}{/if}
        </button>
      {/each}
    </nav>
    <!-- Opening a step's file takes the focus to the editor, so the step is announced too. -->
    <span class="visually-hidden" role="status">{step && `Step ${at + 1}: ${step.title}`}</span>

    {#key `${project.id}:${at}`}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
      <div class="pane-body page" tabindex="0" role="group" aria-label="Lesson text">
        <h3 tabindex="-1" bind:this={heading}>
          {step?.title ??
            (at < 0 ? 'Before you start' : skipped > 0 ? 'The end of the lesson' : 'Lesson complete')}
        </h3>
        {#if step}
          <Markdown text={step.text} level={3} />
          {#if step.error}<Problem diagnostic={step.error} />{/if}
          {#if step.checks.length > 0}<Checklist {step} index={at} onpass={markDone} />{/if}
          <div><StepHelp {step} /></div>
        {:else if at < 0}
          <Markdown text={lesson.value.introduction} level={3} />
        {:else if skipped > 0}
          <p>You skipped {plural(skipped, 'step')}. Pick a number above to go back to one.</p>
        {:else}
          <p>You did every step. The project is yours to keep, change and share.</p>
        {/if}
      </div>
    {/key}

    <footer>
      {#if at >= 0}<Button variant="ghost" icon={ArrowLeft} onclick={() => goTo(at - 1)}>Back</Button>{/if}
      <span class="spacer"></span>
      {#if at < steps.length}
        <Button variant={finished ? 'primary' : 'ghost'} onclick={() => goTo(at + 1)}>
          {at < 0 ? 'Start' : !finished ? 'Skip this step' : at === steps.length - 1 ? 'Finish' : 'Next step'}
          <ArrowRight />
        </Button>
      {/if}
    </footer>
  {/if}
</section>

<style>
  section {
    background: var(--surface-sunken);
  }
  h2 {
    font-size: var(--text-md);
  }
  h3 {
    outline: none;
    font-size: var(--text-lg);
  }
  nav {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-2);
    padding: var(--space-3) var(--space-4) var(--space-1);
  }
  nav button {
    display: grid;
    place-items: center;
    width: calc(var(--control) - 0.125rem);
    aspect-ratio: 1;
    border: 1px solid var(--border-strong);
    border-radius: 50%;
    color: var(--text-muted);
    font-size: var(--text-sm);
  }
  nav .done {
    border-color: transparent;
    background: var(--success-soft);
    color: var(--success);
  }
  nav [aria-current] {
    border-color: transparent;
    background: var(--accent);
    color: var(--on-accent);
    outline-offset: 2px;
  }
  .page {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: var(--space-3);
    padding: var(--space-2) var(--space-4) var(--space-4);
  }
  footer {
    display: flex;
    padding: var(--space-2);
    border-top: 1px solid var(--border);
  }
</style>
