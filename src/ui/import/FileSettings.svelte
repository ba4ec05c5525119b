<!-- The settings that apply to a whole file. -->
<script lang="ts">
  import type { ReadOptions } from '../../ingest/types.ts';
  import {
    DATE_ORDERS,
    DECIMALS,
    DELIMITERS,
    ENCODINGS,
    HEADERS,
    QUOTES,
    withKey,
    type Choice,
  } from './choices.ts';
  import Guess from './Guess.svelte';

  interface Props {
    format: NonNullable<ReadOptions['format']>;
    given: ReadOptions;
    guessed: ReadOptions;
    onchange(read: ReadOptions): void;
  }

  const { format, given, guessed, onchange }: Props = $props();

  type Key = keyof ReadOptions;
  const isTable = $derived(format === 'csv' || format === 'xlsx');
  const set = (key: Key, value: unknown) => onchange(withKey(given, key, value));
  const text = (value: unknown) => (value === undefined ? undefined : String(value));

  /** What the columns agree on; undefined if none has such values. */
  function spelling(key: 'decimal' | 'date_order'): string | undefined {
    const found = new Set(Object.values(guessed.columns ?? {}).flatMap((column) => column[key] ?? []));
    return found.size > 1 ? 'By column' : [...found][0];
  }
</script>

{#snippet pick(label: string, key: Key, choices: Choice[], guess = text(guessed[key]))}
  <label class="field">
    {label}
    <Guess
      {choices}
      given={text(given[key])}
      guessed={guess}
      onchange={(value) => set(key, key === 'header' && value ? value === 'true' : value)}
    />
  </label>
{/snippet}

{#snippet count(label: string, key: Key)}
  <label class="field">
    {label}
    <input
      class="input"
      type="number"
      min="0"
      step="1"
      value={given[key]}
      placeholder={guessed[key] === undefined ? 'auto' : `${guessed[key]} (auto)`}
      onchange={({ currentTarget: input }) =>
        input.reportValidity() && set(key, input.value === '' ? undefined : input.valueAsNumber)}
    />
  </label>
{/snippet}

{#snippet words(label: string, key: Key, placeholder: string, parse = (value: string): unknown => value)}
  <label class="field">
    {label}
    <input
      class="input"
      value={[given[key] ?? []].flat().join(', ')}
      {placeholder}
      onchange={({ currentTarget: { value } }) =>
        set(key, value.trim() === '' ? undefined : parse(value.trim()))}
    />
  </label>
{/snippet}

<div>
  {#if format === 'csv' || format === 'json'}{@render pick('Encoding', 'encoding', ENCODINGS)}{/if}
  {#if format === 'csv'}
    {@render pick('Separator', 'delimiter', DELIMITERS)}
    {@render pick('Quotes', 'quote', QUOTES)}
  {/if}
  {#if format === 'xlsx'}{@render words(
      'Sheet',
      'sheet',
      guessed.sheet ? `${guessed.sheet} (auto)` : 'auto',
    )}{/if}
  {#if format === 'json'}{@render words('Rows at', 'records', `${guessed.records ?? 'the top'} (auto)`)}{/if}
  {#if isTable}
    {@render count('Lines above', 'skip')}
    {@render pick('First row', 'header', HEADERS)}
    {@render count('Footer rows', 'skip_footer')}
    {@render pick('Numbers', 'decimal', DECIMALS, spelling('decimal'))}
  {/if}
  {@render pick('Dates', 'date_order', DATE_ORDERS, spelling('date_order'))}
  {@render words('Also NULL', 'null_values', 'Such as N/A, -', (value) => value.split(/\s*,\s*/))}
</div>

<style>
  div {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(9rem, 1fr));
    gap: var(--space-2) var(--space-3);
    font-size: var(--text-sm);
  }
  label {
    grid-template-columns: minmax(0, 1fr);
  }
</style>
