<!-- Explore has nothing to offer until there is a cube, so this writes a first one over a model. -->
<script lang="ts">
  import Box from '@lucide/svelte/icons/box';
  import EmptyState from '../kit/EmptyState.svelte';
  import Menu from '../kit/Menu.svelte';
  import Problem from '../kit/Problem.svelte';
  import { toast, toastFailure } from '../kit/toasts.svelte.ts';
  import { project } from '../project/project.svelte.ts';
  import { api } from '../project/worker.svelte.ts';
  import { openFile } from '../state/navigation.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';

  const models = $derived(
    workbench.index.nodes.filter(({ kind }) => kind === 'model' || kind === 'seed').reverse(),
  );
  const broken = $derived(
    workbench.view?.diagnostics.find(
      ({ severity, location }) => severity === 'error' && location?.file.startsWith('cubes/'),
    ),
  );

  async function start(id: string) {
    try {
      const { path, text } = await api.saved.draftCube(id);
      project.write(path, text);
      toast(`Wrote ${path}.`, {
        tone: 'success',
        action: { label: 'Open the file', run: () => openFile(path) },
      });
    } catch (thrown) {
      toastFailure(thrown);
    }
  }
</script>

<EmptyState
  icon={Box}
  title="No cubes yet"
  text="A cube names a table’s measures and dimensions, in a YAML file in cubes/. {models.length > 0
    ? 'Start one from a model’s columns.'
    : 'Drop data files on the page, and Quern offers to write the cubes for you.'}"
>
  {#if broken}
    <Problem diagnostic={broken} />
  {:else if models.length > 0}
    <Menu
      variant="primary"
      items={models.map(({ id, name }) => ({ label: name, onselect: () => start(id) }))}
    >
      Start a cube from…
    </Menu>
  {/if}
</EmptyState>
