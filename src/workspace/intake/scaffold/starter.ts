import { toYaml } from './yaml.ts';

export function projectFile(name: string): Record<string, string> {
  return { 'quern.yml': toYaml({ name }) };
}

/** A project small enough to read in a minute, with one of each main kind of file. */
export const STARTER: Record<string, string> = {
  'README.md': `# A starter project

Orders go from a [data file](data/orders.csv) through a [model](models/orders.sql) and its
[tests](models/orders.yml) to a [cube](cubes/orders.yml) and a [chart](queries/revenue_by_month.yml).

    quern serve .    # open it in the app
    quern build .    # or build and test it here

To add data of your own, drop it on the app or run \`quern init . --from FILE\`.
`,
  'data/orders.csv': `id,ordered_on,product,quantity,unit_price,status
1,2024-01-08,Rye flour,2,4.50,delivered
2,2024-01-21,Spelt flour,1,6.25,delivered
3,2024-02-03,Oats,4,2.80,delivered
4,2024-02-14,Rye flour,3,4.50,cancelled
5,2024-02-27,Spelt flour,2,6.25,delivered
6,2024-03-09,Oats,6,2.80,delivered
7,2024-03-18,Rye flour,5,4.50,delivered
8,2024-03-30,Spelt flour,1,6.25,placed
`,
  'sources/raw.yml': `sources:
  - name: raw
    tables:
      # Read from data/orders.csv.
      - name: orders
`,
  'models/orders.sql': `select
    id as order_id,
    ordered_on,
    product,
    status,
    quantity * unit_price as amount
from {{ source('raw', 'orders') }}
where status <> 'cancelled'
`,
  'models/orders.yml': `models:
  - name: orders
    description: One row per order that was not cancelled.
    columns:
      - name: order_id
        tests: [unique, not_null]
      - name: status
        tests:
          - accepted_values:
              values: [placed, delivered]
`,
  'cubes/orders.yml': `cubes:
  - name: orders
    model: orders

    measures:
      - name: count
        type: count
      - name: revenue
        type: sum
        sql: amount
        format: currency

    dimensions:
      - name: order_id
        type: number
        primary_key: true
      - name: ordered_on
        type: time
      - name: product
        type: string
`,
  'queries/revenue_by_month.yml': `title: Revenue by month and product
query:
  measures: [orders.revenue]
  dimensions: [orders.product]
  timeDimensions:
    - dimension: orders.ordered_on
      granularity: month
chart: bar
`,
};
