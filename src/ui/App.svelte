<script lang="ts">
  import { toDiagnostic } from '../diagnostics/index.ts';
  import { restoreTabs } from './files/tabs.svelte.ts';
  import Button from './kit/Button.svelte';
  import Lazy from './kit/Lazy.svelte';
  import Loading from './kit/Loading.svelte';
  import Problem from './kit/Problem.svelte';
  import { toast } from './kit/toasts.svelte.ts';
  import Toasts from './kit/Toasts.svelte';
  import { startProject } from './project/open.ts';
  import { project } from './project/project.svelte.ts';
  import './review/baseline.svelte.ts';
  import { availableActions } from './shell/actions.ts';
  import { homeFile, isPipelineProject } from './shell/home.ts';
  import { isShortcut } from './shell/keys.ts';
  import Overlays from './shell/Overlays.svelte';
  import { panels } from './shell/panels.svelte.ts';
  import Rail from './shell/Rail.svelte';
  import StatusBar from './shell/StatusBar.svelte';
  import TopBar from './shell/TopBar.svelte';
  import { VIEWS } from './shell/views.ts';
  import { navigation, show } from './state/navigation.svelte.ts';
  import { largeText, theme } from './state/preferences.svelte.ts';

  const view = $derived(VIEWS.find(({ id }) => id === navigation.view)!);
  let main: HTMLElement;
  const load = $derived(view.load);

  project.subscribe(({ type }) => {
    if (type !== 'open') return;
    const lastFile = restoreTabs();
    Object.assign(panels, { lesson: true, sidebar: 'files', drawer: false });
    if (navigation.enterProject()) return;
    show('file', lastFile ?? homeFile(project.files), { replace: true });
    if (!lastFile && isPipelineProject(project.files)) show('pipelines', '', { replace: true });
  });
  const starting = startProject();
  // The first view's code arrives while the project is being read. If it cannot, showing it says so.
  VIEWS[0]!.load().catch(() => {});

  $effect(() => {
    Object.assign(document.documentElement.dataset, {
      theme: theme.current,
      size: largeText.current ? 'large' : 'normal',
    });
  });

  $effect(() => {
    const place = (view.id === 'file' && navigation.param.split('/').at(-1)) || view.label;
    document.title = project.id ? `${place} · ${project.name} · Quern` : 'Quern';
  });

  function onkeydown(event: KeyboardEvent) {
    if (event.defaultPrevented || !(event.ctrlKey || event.metaKey || event.altKey)) return;
    if (isShortcut(event, 'Mod+S')) {
      event.preventDefault();
      if (project.saveState !== 'unsaved') toast('Quern saves as you type.');
    }
    if (document.querySelector('dialog[open]')) return;
    const action = availableActions().find(({ shortcut }) => shortcut && isShortcut(event, shortcut));
    if (!action) return;
    event.preventDefault();
    action.run();
  }
</script>

<svelte:window {onkeydown} />

<div class="app">
  <button class="skip button primary" onclick={() => main.focus()}>Skip to the content</button>
  <TopBar />
  <Rail />
  <div class="work">
    <Lazy quiet load={() => import('./project/Notices.svelte')} />
    <div class="columns">
      <main aria-label={view.label} tabindex="-1" bind:this={main}>
        {#if project.id}
          {#key project.id}<Lazy {load} />{/key}
        {:else}
          {#await starting}
            <Loading label="Opening the project…" />
          {:catch thrown}
            <Problem diagnostic={toDiagnostic(thrown)}>
              <Button onclick={() => location.reload()}>Reload</Button>
            </Problem>
          {/await}
        {/if}
        <!-- Inside the view, where they cannot cover the lesson's buttons. -->
        <Toasts />
      </main>
      {#if project.files.has('lesson.md')}
        <div class="lesson" hidden={!panels.lesson}>
          {#key project.id}
            <Lazy
              load={() => import('./lesson/Lesson.svelte')}
              props={{ onclose: () => (panels.lesson = false) }}
            />
          {/key}
        </div>
      {/if}
    </div>
  </div>
  <StatusBar />
</div>
<Overlays />

<style>
  .app {
    display: grid;
    grid-template: 'top top' auto 'rail work' minmax(0, 1fr) 'rail status' auto / auto minmax(0, 1fr);
    height: 100%;
    overflow: clip;
    background: var(--frame);
  }
  .work {
    display: flex;
    grid-area: work;
    flex-direction: column;
    overflow: clip;
    border-top-left-radius: var(--radius-lg);
    background: var(--surface);
  }
  .columns {
    position: relative;
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .skip {
    position: absolute;
    z-index: 10;
    margin: var(--space-2);
  }
  .skip:not(:focus) {
    translate: 0 -200%;
  }
  main {
    outline: none;
    position: relative;
    flex: 1;
    min-width: 0;
  }
  .lesson {
    width: min(22rem, 34%);
    border-left: 1px solid var(--border);
    background: var(--surface);
  }
  @media (max-width: 760px) {
    .app {
      grid-template: 'top' auto 'work' minmax(0, 1fr) 'status' auto 'rail' auto / minmax(0, 1fr);
    }
    .work {
      border-radius: 0;
    }
    .columns {
      flex-direction: column;
    }
    main {
      min-height: 0;
    }
    .lesson {
      width: auto;
      height: 45%;
      border-top: 1px solid var(--border-strong);
      border-left: 0;
    }
  }
</style>
