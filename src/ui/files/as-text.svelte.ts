import { SvelteSet } from 'svelte/reactivity';
import { project } from '../project/project.svelte.ts';

/** Markdown and data files that the user chose to edit as text rather than read. */
export const asText = new SvelteSet<string>();

project.subscribe(({ type }) => type === 'open' && asText.clear());
