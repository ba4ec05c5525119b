import { beforeAll, expect, test } from 'vitest';
import { openProject } from '../support/project.ts';
import { ask, DATA, during } from './helpers.ts';

const YAML = `
semantic_models:
  - name: orders
    model: ref('orders')
    defaults: {agg_time_dimension: placed_at}
    entities:
      - {name: order_id, type: primary, expr: id}
      - {name: customer, type: foreign, expr: customer_id}
    dimensions:
      - {name: status, type: categorical}
      - {name: placed_at, type: time, type_params: {time_granularity: day}}
    measures:
      - {name: revenue, agg: sum, expr: amount}
      - {name: order_count, agg: sum, expr: 1, create_metric: true}
      - {name: paid_count, agg: sum_boolean, expr: status = 'paid'}
      - {name: top, agg: percentile, expr: amount, agg_params: {percentile: 0.9, use_discrete_percentile: true}}
      - {name: middle, agg: median, expr: amount}
      - {name: balance, agg: sum, expr: amount, non_additive_dimension: {name: placed_at}}
  - name: customers
    model: ref('customers')
    defaults: {agg_time_dimension: joined}
    entities:
      - {name: customer, type: primary, expr: id}
      - {name: referrer, type: foreign, expr: referrer_id}
    dimensions:
      - {name: name, type: categorical}
      - {name: joined, type: time, expr: "make_date(2024, id, 1)", type_params: {time_granularity: day}}
    measures:
      - {name: customers, agg: count, expr: id, create_metric: true}
  - name: referrers
    model: ref('customers')
    entities: [{name: referrer, type: primary, expr: id}]
    dimensions: [{name: name, type: categorical}]
metrics:
  - name: referred
    type: simple
    type_params: {measure: revenue}
    filter: "{{ Dimension('referrer__name', entity_path=['customer']) }} = 'Ann'"
  - {name: revenue, label: Sales, type: simple, type_params: {measure: {name: revenue, fill_nulls_with: 0}}}
  - name: early_anns
    type: simple
    type_params: {measure: revenue}
    filter: |
      {{ Dimension('customer__name') }} = 'Ann' AND {{ TimeDimension('metric_time', 'day') }} <= '2024-01-01'
  - name: paid_share
    type: ratio
    type_params:
      numerator: {name: revenue, filter: "{{ Dimension('order_id__status') }} = 'paid'"}
      denominator: revenue
  - {name: per_customer, type: ratio, type_params: {numerator: revenue, denominator: customers}}
  - name: gain
    type: derived
    type_params:
      expr: revenue - before
      metrics: [revenue, {name: revenue, offset_window: 1 month, alias: before}]
  - {name: at_start, type: cumulative, type_params: {measure: revenue}}
  - {name: at_end, type: cumulative, type_params: {measure: revenue, cumulative_type_params: {window: 2 months, period_agg: last}}}
  - {name: funnel, type: conversion, type_params: {}}
`;

let workspace;

beforeAll(() => {
  workspace = openProject({ ...DATA, 'dbt_project.yml': 'name: shop', 'models/semantic.yml': YAML });
});

test('what is not supported is named, is refused in a query, and does not fail the build', async () => {
  const { ok, diagnostics } = await workspace.build();
  expect(ok).toBe(true);
  expect(diagnostics.map(({ message }) => message)).toEqual([
    expect.stringContaining('non_additive_dimension'),
    expect.stringContaining('conversion metrics'),
  ]);
  await expect(ask(workspace, { metrics: ['funnel'] })).rejects.toThrow('conversion metrics');
});

test('measures, filters and ratios', async () => {
  const metrics = ['order_count', 'paid_count', 'top', 'middle', 'early_anns', 'paid_share', 'referred'];
  expect(await ask(workspace, { metrics })).toEqual([[6, 3, 320, 60, 30, 110 / 630, 120]]);
  expect(await ask(workspace, { metrics: ['customers'], dimensions: ['orders.status'], limit: 1 })).toEqual([
    ['paid', 2],
  ]);
});

test('sum_boolean counts NULL as false', async () => {
  const filters = [{ member: 'orders.status', operator: 'notSet' }];
  expect(await ask(workspace, { metrics: ['paid_count'], filters })).toEqual([[0]]);
});

test('offsets, cumulative metrics and ratios across models run along metric_time', async () => {
  const metrics = ['revenue', 'gain', 'per_customer', 'at_start', 'at_end'];
  expect(
    await ask(workspace, { metrics, ...during(['2024-01', '2024-03'], 'month', 'metric_time') }),
  ).toEqual([
    ['2024-01-01', 60, 60, 60, 30, 60],
    ['2024-02-01', 80, 20, 80, 70, 140],
    ['2024-03-01', 0, -80, 0, 150, 80],
  ]);
});
