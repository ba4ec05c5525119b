<!-- The query in words: what is shown, by what, and where. -->
<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import History from '@lucide/svelte/icons/history';
  import Plus from '@lucide/svelte/icons/plus';
  import type { Unavailable } from '../../semantic/types.ts';
  import Menu from '../kit/Menu.svelte';
  import type { MenuItem } from '../kit/types.ts';
  import Chip from './Chip.svelte';
  import {
    mainMeasures,
    timeKey,
    uses,
    withMeasures,
    without,
    withTime,
    type Condition,
    type Draft,
  } from './draft.ts';
  import { withMember } from './edits.ts';
  import { newCondition } from './filters.ts';
  import Filters from './Filters.svelte';
  import { isValue, type Member, type Members } from './members.ts';
  import QueryOptions from './QueryOptions.svelte';
  import { calculationItems, comparisonItems, comparisonLabel, sortItems } from './shelf-menus.ts';
  import TimeChip from './TimeChip.svelte';

  interface Props {
    draft: Draft;
    members: Members;
    unavailable: Unavailable;
    /** A filter that has been started and has no value yet. */
    adding: Condition | undefined;
    onedit(draft: Draft, replace?: boolean): void;
  }

  let { draft, members, unavailable, adding = $bindable(), onedit }: Props = $props();

  const NOTHING_MORE = [{ label: 'Nothing more to add', disabled: true, onselect() {} }];
  const free = (member: Member) => !unavailable[member.name] && !uses(draft, member.name);
  const add = (member: Member) => onedit(withMember(draft, member));

  const measureItems = $derived(members.menu((member) => isValue(member) && free(member), add));
  const dimensionItems = $derived(members.menu((member) => member.kind === 'dimension' && free(member), add));
  const filterItems = $derived(
    members.menu(
      (member) => (member.kind === 'segment' ? free(member) : !unavailable[member.name]),
      (member) => (member.kind === 'segment' ? add(member) : (adding = newCondition(member))),
    ),
  );
</script>

{#snippet memberChip(key: string, tone: string, items: MenuItem[], remove: () => Draft)}
  {@const direction = draft.order.find(([name]) => name === key)?.[1]}
  <Chip
    name={members.titleOf(key)}
    tone={members.find(key) ? tone : 'danger'}
    onremove={() => onedit(remove())}
  >
    <Menu small items={[...sortItems(draft, key, onedit), ...items]}>
      <span class="truncate">{members.titleOf(key)}</span>
      {#if direction === 'asc'}<ArrowUp />{:else if direction}<ArrowDown />{:else}<ChevronDown />{/if}
    </Menu>
  </Chip>
{/snippet}

{#snippet adder(label: string, items: MenuItem[], spelledOut: boolean)}
  {#snippet words()}{label}{/snippet}
  <span class="adder">
    <Menu
      small
      icon={Plus}
      {label}
      items={items.length > 0 ? items : NOTHING_MORE}
      children={spelledOut ? words : undefined}
    />
  </span>
{/snippet}

<div class="shelf">
  <span class="eyebrow">Show</span>
  <div role="group" aria-label="Measures">
    {#each mainMeasures(draft) as key, index (index)}
      {@render memberChip(key, 'kind-metric', calculationItems(draft, key, members, onedit), () =>
        withMeasures(draft, mainMeasures(draft).toSpliced(index, 1)),
      )}
    {/each}
    {@render adder('Add a measure', measureItems, draft.measures.length === 0)}
    <span class="end">
      <Menu small align="end" icon={History} items={comparisonItems(draft, onedit)}>
        {comparisonLabel(draft)}
      </Menu>
    </span>
  </div>

  <span class="eyebrow">By</span>
  <div role="group" aria-label="Dimensions">
    {#each draft.timeDimensions as entry, index (index)}
      <TimeChip
        {entry}
        {members}
        sorting={sortItems(draft, timeKey(entry), onedit)}
        onchange={(changed) => onedit(withTime(draft, index, changed))}
      />
    {/each}
    {#each draft.dimensions as key, index (index)}
      {@render memberChip(key, 'accent', [], () => without(draft, key))}
    {/each}
    {@render adder(
      'Add a dimension',
      dimensionItems,
      draft.dimensions.length + draft.timeDimensions.length === 0,
    )}
  </div>

  <span class="eyebrow">Where</span>
  <div role="group" aria-label="Filters">
    {#each draft.segments as key, index (index)}
      <Chip
        name={members.titleOf(key)}
        tone={members.find(key) ? 'kind-cube' : 'danger'}
        onremove={() => onedit(without(draft, key))}
      >
        <span class="text truncate">{members.titleOf(key)}</span>
      </Chip>
      {#if index < draft.segments.length - 1 || draft.filters.length > 0 || adding}
        <span class="muted and">and</span>
      {/if}
    {/each}
    <Filters
      filters={draft.filters}
      {members}
      bind:adding
      onchange={(filters, again) => onedit({ ...draft, filters }, again)}
    />
    {@render adder(
      'Add a filter',
      filterItems,
      !adding && draft.filters.length + draft.segments.length === 0,
    )}
    <span class="end"><QueryOptions {draft} {onedit} /></span>
  </div>
</div>

<style>
  .shelf {
    display: grid;
    flex: none;
    grid-template-columns: auto minmax(0, 1fr);
    gap: var(--space-1) var(--space-3);
    max-height: 40%;
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-3);
    overflow: auto;
    border-bottom: 1px solid var(--border);
  }
  .eyebrow {
    line-height: calc(var(--control) - 0.125rem);
  }
  [role='group'] {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-1);
    min-height: calc(var(--control) - 0.125rem);
  }
  .and {
    padding: 0 var(--space-1);
    font-size: var(--text-sm);
  }
  .adder,
  .end {
    display: flex;
  }
  .end {
    margin-left: auto;
  }
</style>
