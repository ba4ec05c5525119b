import type { Project } from '../../project/types.ts';
import type { DialectName } from '../types.ts';

const fromEnv = (name: string) => `{{ env_var('${name}') }}`;

/** A profile that works as it is for DuckDB and a local Spark, and from environment variables elsewhere. */
export function profileFor(dialect: DialectName, { database, schema }: Project['target']): object {
  const login = { user: fromEnv('DBT_USER'), password: fromEnv('DBT_ENV_SECRET_PASSWORD') };
  const connections = {
    duckdb: {
      path: `${database === 'memory' ? 'analytics' : database}.duckdb`,
      settings: { TimeZone: 'UTC' },
    },
    postgres: {
      host: "{{ env_var('DBT_HOST', 'localhost') }}",
      port: "{{ env_var('DBT_PORT', '5432') | as_number }}",
      ...login,
      dbname: database,
    },
    snowflake: { account: fromEnv('DBT_ACCOUNT'), ...login, warehouse: fromEnv('DBT_WAREHOUSE'), database },
    bigquery: { method: 'oauth', project: fromEnv('DBT_PROJECT') },
    spark: {
      method: 'session',
      host: 'localhost',
      server_side_parameters: {
        'spark.sql.session.timeZone': 'UTC',
        'spark.jars.packages': "{{ env_var('DELTA_PACKAGE', 'io.delta:delta-spark_2.13:4.0.0') }}",
        'spark.sql.extensions': 'io.delta.sql.DeltaSparkSessionExtension',
        'spark.sql.catalog.spark_catalog': 'org.apache.spark.sql.delta.catalog.DeltaCatalog',
      },
    },
  };
  return { type: dialect, ...connections[dialect], schema, threads: 1 };
}

export const ADAPTERS: Record<DialectName, string> = {
  // Up to 1.4.3, DuckDB takes date_trunc for never NULL.
  duckdb: "dbt-duckdb 'duckdb>1.4.3'",
  postgres: 'dbt-postgres',
  spark: "dbt-spark 'pyspark==4.0.*'",
  snowflake: 'dbt-snowflake',
  bigquery: 'dbt-bigquery',
};

const SPARK_SEED_LOADER = String.raw`{# dbt-spark's session method loads NULL as 'None' and breaks on a quote, so the cells are written out here. #}
{% macro spark__load_csv_rows(model, agate_table) %}
  {% set types = model['config'].get('column_types', {}) %}
  {% for rows in agate_table.rows | batch(1000) %}
    {% set tuples = [] %}
    {% for row in rows %}
      {% set cells = [] %}
      {% for cell in row %}
        {% set text = "'" ~ (cell | string | replace('\\', '\\\\') | replace("'", "\\'")) ~ "'" %}
        {% set type = types.get(agate_table.column_names[loop.index0], 'string') %}
        {% do cells.append('cast(' ~ ('null' if cell is none else text) ~ ' as ' ~ type ~ ')') %}
      {% endfor %}
      {% do tuples.append('(' ~ cells | join(', ') ~ ')') %}
    {% endfor %}
    {% do run_query('insert into ' ~ this ~ ' values ' ~ tuples | join(', ')) %}
  {% endfor %}
  {{ return('-- loaded in batches') }}
{% endmacro %}
`;

/** Macros that make dbt behave as the project did in Quern, by name. */
export function supportMacros(
  { conventions }: Project,
  dialect: DialectName,
): Record<string, string | false> {
  return {
    spark__load_csv_rows: dialect === 'spark' && SPARK_SEED_LOADER,
    columns_except:
      dialect === 'postgres' &&
      `{# Stands in for DuckDB's * EXCLUDE. #}
{% macro columns_except(relation, names) -%}
  {%- for column in adapter.get_columns_in_relation(relation) if column.name | lower not in names -%}
    {{ adapter.quote(column.name) }}{{ ', ' if not loop.last }}
  {%- endfor -%}
{%- endmacro %}
`,
    generate_schema_name:
      conventions.customSchema === 'replace' &&
      `{# A model with \`schema: x\` lives in x. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
  {{ (custom_schema_name or target.schema) | trim }}
{%- endmacro %}
`,
    test_unique:
      conventions.uniqueCountsNulls &&
      `{# Unlike dbt's own, this takes repeated NULLs for duplicates. #}
{% test unique(model, column_name) %}
select {{ column_name }} as unique_field, count(*) as n_records
from {{ model }}
group by {{ column_name }}
having count(*) > 1
{% endtest %}
`,
    test_accepted_values:
      conventions.acceptedValuesCount === 'rows' &&
      `{# Unlike dbt's own, this counts rows rather than values. #}
{% test accepted_values(model, column_name, values, quote=true) %}
select *
from {{ model }}
where {{ column_name }} not in (
  {%- for value in values if value is not none -%}
    {{ dbt.string_literal(dbt.escape_single_quotes(value | string)) if quote else value }}{{ ', ' if not loop.last }}
  {%- endfor -%}
)
{% endtest %}
`,
  };
}
