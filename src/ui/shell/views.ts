import BookOpen from '@lucide/svelte/icons/book-open';
import ChartColumn from '@lucide/svelte/icons/chart-column';
import FileCode from '@lucide/svelte/icons/file-code';
import FlaskConical from '@lucide/svelte/icons/flask-conical';
import GitCompare from '@lucide/svelte/icons/git-compare-arrows';
import LayoutDashboard from '@lucide/svelte/icons/layout-dashboard';
import Network from '@lucide/svelte/icons/network';
import ScrollText from '@lucide/svelte/icons/scroll-text';
import SquareTerminal from '@lucide/svelte/icons/square-terminal';
import Workflow from '@lucide/svelte/icons/workflow';
import type { Component } from 'svelte';
import type { Icon } from '../kit/types.ts';
import type { View } from '../state/routes.ts';

interface ViewEntry {
  id: View;
  label: string;
  icon: Icon;
  load(): Promise<{ default: Component }>;
}

/** In the rail's order: making tables, reading them, looking after them. */
export const VIEW_GROUPS: ViewEntry[][] = [
  [
    { id: 'file', label: 'Files', icon: FileCode, load: () => import('../files/FilesView.svelte') },
    { id: 'graph', label: 'Graph', icon: Network, load: () => import('../graph/Graph.svelte') },
    { id: 'tests', label: 'Tests', icon: FlaskConical, load: () => import('../tests/Tests.svelte') },
    { id: 'console', label: 'SQL', icon: SquareTerminal, load: () => import('../console/Console.svelte') },
  ],
  [
    { id: 'explore', label: 'Explore', icon: ChartColumn, load: () => import('../explore/Explore.svelte') },
    {
      id: 'dashboards',
      label: 'Dashboards',
      icon: LayoutDashboard,
      load: () => import('../dashboard/Dashboards.svelte'),
    },
    { id: 'catalog', label: 'Catalog', icon: BookOpen, load: () => import('../catalog/Catalog.svelte') },
  ],
  [
    { id: 'runs', label: 'Runs', icon: ScrollText, load: () => import('../runs/Runs.svelte') },
    {
      id: 'pipelines',
      label: 'Pipelines',
      icon: Workflow,
      load: () => import('../pipelines/Pipelines.svelte'),
    },
    { id: 'review', label: 'Changes', icon: GitCompare, load: () => import('../review/Review.svelte') },
  ],
];

export const VIEWS = VIEW_GROUPS.flat();
