<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import Download from '@lucide/svelte/icons/download';
  import ExternalLink from '@lucide/svelte/icons/external-link';
  import { info, plural, toDiagnostic, warning, type Diagnostic } from '../../diagnostics/index.ts';
  import { folderName } from '../../storage/export.ts';
  import Button from '../kit/Button.svelte';
  import { copyText } from '../kit/clipboard.ts';
  import Dialog from '../kit/Dialog.svelte';
  import { saveAs } from '../project/save-as.ts';
  import Problem from '../kit/Problem.svelte';
  import Tabs from '../kit/Tabs.svelte';
  import { downloadAction } from '../project/actions.ts';
  import { appUrl } from '../project/address.ts';
  import { project } from '../project/project.svelte.ts';
  import { client } from '../project/worker.svelte.ts';
  import DataChoices from './DataChoices.svelte';
  import {
    chooseData,
    embedCode,
    filesWithSecrets,
    lengthWarning,
    linkPage,
    shareFragment,
    type DataChoice,
  } from './plan.ts';
  import Stack from '../project/Stack.svelte';

  const { onclose }: { onclose(): void } = $props();

  const TABS = [
    { id: 'link', label: 'Link' },
    { id: 'embed', label: 'Embed in a page' },
  ] as const;

  let form = $state<'link' | 'embed'>('link');
  let choices = $state<DataChoice[]>();
  let fragment = $state<string>();
  let problem = $state.raw<Diagnostic>();

  const link = $derived(fragment ? appUrl() + fragment : '');
  const text = $derived(
    form === 'embed' && fragment ? embedCode(`${appUrl()}?embed${fragment}`, project.name) : link,
  );
  const tooLong = $derived(form === 'link' ? lengthWarning(link.length) : undefined);
  const secrets = filesWithSecrets(project.files);
  const isLocal = /^(127\.0\.0\.1|localhost)$/.test(location.hostname);

  const failed = (thrown: unknown) => (problem = toDiagnostic(thrown));
  chooseData(project.files).then((chosen) => (choices = chosen), failed);

  $effect(() => {
    if (!choices) return;
    let current = true;
    fragment = problem = undefined;
    shareFragment(choices.filter(({ included }) => !included)).then(
      (made) => current && (fragment = made),
      (thrown: unknown) => current && failed(thrown),
    );
    return () => (current = false);
  });

  function saveLinkFile() {
    saveAs(
      new Blob([linkPage(link, project.name)], { type: 'text/html' }),
      `${folderName(project.name)}.html`,
    );
  }
</script>

<Dialog
  open
  title="Share {project.name}"
  description="The link holds the project and this view as they are now. Nothing is uploaded."
  width={38}
  {onclose}
>
  <Stack>
    <div class="tabs"><Tabs label="What to share" tabs={TABS} bind:value={form} /></div>
    <div class="copy">
      <input
        class="input mono spacer"
        readonly
        aria-label={form === 'link' ? 'Link' : 'HTML to embed'}
        placeholder={problem ? '' : 'Making the link…'}
        value={text}
        onfocus={(event) => event.currentTarget.select()}
      />
      <Button variant="primary" icon={Copy} disabled={!fragment} onclick={() => copyText(text)}>Copy</Button>
    </div>
    <p class="muted" role="status">
      {#if fragment}{plural(link.length, 'character')}.{/if}
      {#if client.history}Table history travels only in a zip.{/if}
      {#if form === 'embed'}Each visitor's edits stay in their own browser.{/if}
    </p>

    {#if problem}<Problem diagnostic={problem} />{/if}
    {#if tooLong}
      <Problem diagnostic={warning('long-link', tooLong, 'For those, attach the link as a file.')}>
        <Button small onclick={saveLinkFile}>Save as a file</Button>
      </Problem>
    {/if}
    {#if secrets.length > 0}
      <Problem
        diagnostic={warning(
          'secret',
          `${secrets.join(' and ')} may hold a password or a key.`,
          'Whoever gets the link can read it.',
        )}
      />
    {/if}
    {#if isLocal}
      <Problem
        diagnostic={info(
          'local-link',
          `This link opens only where Quern runs at ${location.host}.`,
          'Others can put the part from # on after the address of their own Quern.',
        )}
      />
    {/if}
    {#if choices?.length}<DataChoices bind:choices />{/if}
  </Stack>
  {#snippet footer()}
    {#if project.embedded && link}
      <a class="button" href={link} target="_blank" rel="noreferrer"><ExternalLink />Open in a new tab</a>
    {/if}
    <Button icon={Download} onclick={downloadAction.onselect}>{downloadAction.label}</Button>
  {/snippet}
</Dialog>

<style>
  .tabs {
    display: flex;
    height: var(--bar);
    border-bottom: 1px solid var(--border);
  }
  .copy {
    display: flex;
    gap: var(--space-2);
  }
  p {
    min-height: 1lh;
  }
</style>
