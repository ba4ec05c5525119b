<script lang="ts">
  import Braces from '@lucide/svelte/icons/braces';
  import ChartColumn from '@lucide/svelte/icons/chart-column';
  import FileCode from '@lucide/svelte/icons/file-code';
  import FileCog from '@lucide/svelte/icons/file-cog';
  import FileSpreadsheet from '@lucide/svelte/icons/file-spreadsheet';
  import FileText from '@lucide/svelte/icons/file-text';
  import LayoutDashboard from '@lucide/svelte/icons/layout-dashboard';
  import KindIcon from '../kit/KindIcon.svelte';
  import { stamp } from '../kit/stamp.ts';
  import type { Icon } from '../kit/types.ts';
  import { workbench } from '../state/workbench.svelte.ts';
  import { DATA_PATH } from './paths.ts';

  const { path }: { path: string } = $props();

  const BY_PATH: [RegExp, Icon, string][] = [
    [DATA_PATH, FileSpreadsheet, 'kind-source'],
    [/^queries\//, ChartColumn, 'kind-metric'],
    [/^dashboards\//, LayoutDashboard, 'kind-metric'],
    [/^macros\//, Braces, 'code-jinja'],
    [/\.ya?ml$/, FileCog, 'text-muted'],
    [/\.(sql|py)$/, FileCode, 'text-muted'],
    [/^/, FileText, 'text-muted'],
  ];

  const kind = $derived.by(() => {
    const nodes = workbench.index.nodesIn(path);
    return (nodes.find((node) => node.kind !== 'test') ?? nodes.find((node) => !node.test?.subject))?.kind;
  });
  const [, icon, colour] = $derived(BY_PATH.find(([pattern]) => pattern.test(path))!);
</script>

{#if kind}<KindIcon {kind} />{:else}<span style:color="var(--{colour})" {@attach stamp(icon)}></span>{/if}

<style>
  span {
    display: inline-flex;
    flex: none;
  }
</style>
