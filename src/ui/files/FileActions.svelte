<script lang="ts">
  import BookOpen from '@lucide/svelte/icons/book-open';
  import Columns2 from '@lucide/svelte/icons/columns-2';
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import Network from '@lucide/svelte/icons/network';
  import Pencil from '@lucide/svelte/icons/pencil';
  import Button from '../kit/Button.svelte';
  import Menu from '../kit/Menu.svelte';
  import type { MenuItem } from '../kit/types.ts';
  import { project } from '../project/project.svelte.ts';
  import { show } from '../state/navigation.svelte.ts';
  import { compiledPane, narrow } from '../state/preferences.svelte.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import { asText } from './as-text.svelte.ts';
  import { pathMenu } from './menus.ts';
  import { isDataPath } from './paths.ts';
  import { closeTabs } from './tabs.svelte.ts';

  const { path }: { path: string } = $props();

  const node = $derived(workbench.index.nodesIn(path)[0]);
  const hasTwoViews = $derived(
    typeof project.files.get(path) === 'string' && (path.endsWith('.md') || isDataPath(path)),
  );
  const items: MenuItem[] = $derived([
    ...(node && node.kind !== 'test'
      ? [
          { label: 'Show in the graph', icon: Network, onselect: () => show('graph', node.id) },
          { label: 'Show in the catalog', icon: BookOpen, onselect: () => show('catalog', node.id) },
          'separator' as const,
        ]
      : []),
    ...pathMenu({ path, folder: false }),
    'separator',
    { label: 'Close other tabs', onselect: () => closeTabs((open) => open !== path) },
  ]);
</script>

{#if hasTwoViews}
  <Button
    small
    variant="ghost"
    icon={Pencil}
    aria-pressed={asText.has(path)}
    onclick={() => asText.delete(path) || asText.add(path)}
  >
    Edit as text
  </Button>
{:else if node && path.endsWith('.sql')}
  <Button
    small
    variant="ghost"
    icon={Columns2}
    aria-label="Compiled"
    aria-pressed={compiledPane.current}
    onclick={() => (compiledPane.current = !compiledPane.current)}
  >
    {#if !narrow.current}Compiled{/if}
  </Button>
{/if}
<Menu small icon={Ellipsis} label="This file" align="end" {items} />
