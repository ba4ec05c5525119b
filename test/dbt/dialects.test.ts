import { describe, expect, test } from 'vitest';
import { translate } from '../../src/compiler/dialects/translate.ts';
import { concat } from '../../src/template/source-map.ts';
import { emptyEngine } from '../support/engine.ts';
import { openProject, rowsOf, statuses } from '../support/project.ts';

// Each line is `what follows SELECT => the value`, by the rules in the warehouse's documentation.
const ROWS = '(values (1, 2), (2, null), (3, 1)) as t(id, x)';
const CASES = {
  snowflake: String.raw`
    dateadd(day, 3, '2024-02-27'::date) => "2024-03-01"
    dateadd('mm', -1, to_date('2024-03-31')) => "2024-02-29"
    dateadd(hour, 1 + 1, '2024-01-01') => "2024-01-01 02:00:00"
    datediff(hour, '2024-01-01 10:59', '2024-01-01 13:00') => 3
    datediff('week', '2024-01-07', '2024-01-08') => 1
    datediff(year, '2023-12-31', '2024-01-01') => 1
    date_trunc(month, '2024-03-15 10:00'::timestamp_ntz) => "2024-03-01 00:00:00"
    date_part(epoch_second, '1970-01-02'::date) + extract(dow from '2024-01-07'::date) => 86400
    last_day('2024-02-10', quarter) => "2024-03-31"
    date_from_parts(2024, 14, 0) => "2025-01-31"
    dayname('2024-01-07'::date) || monthname('2024-01-07'::date) => "SunJan"
    to_char('2024-03-05 14:07'::timestamp, 'DD mon YYYY "at" HH24:MI') => "05 Mar 2024 at 14:07"
    to_date('05/03/2024', 'DD/MM/YYYY') => "2024-03-05"
    [to_timestamp(86400), to_timestamp('86400000000'), to_timestamp('2024-01-01')] => ["1970-01-02 00:00:00", "1972-09-27 00:00:00", "2024-01-01 00:00:00"]
    try_to_date('x') is null and try_to_number('x') is null and try_to_timestamp('x') is null => true
    convert_timezone('UTC', 'Asia/Tokyo', '2024-01-01 00:00') => "2024-01-01 09:00:00"
    [2.5::number, 3000000000::int] => [3, 3000000000]
    [to_number('1.255', 10, 2), cast(1.26 as number(5, 1))] => [1.26, 1.3]
    [iff(null, 1, 2), nvl(null, 3), nvl2(null, 1, 4), zeroifnull(null), div0(1, 0), div0(1, 2)] => [2, 3, 4, 0, 0, 0.5]
    [decode(null, 1, 'a', null, 'b', 'c'), decode(9, 1, 'a', 'c'), decode(9, 1, 'a')] => ["b", "c", null]
    [concat('a', null), concat('a', 1), concat_ws('-', 'a', null), greatest('a', null)] => [null, "a1", null, null]
    [substr('abc', 0, 2), split_part('a,b', ',', 0), split('a,b', ',')[1], initcap('jo ANN-x')] => ["ab", "a", "b", "Jo Ann-X"]
    [regexp_like('ab', 'a'), 'ab' rlike 'a.', regexp_substr('x', '\\d') is null] => [false, true, true]
    regexp_replace('a1b2', '\\d') || 'it\'s ''$1''' || $$\n$$ // a comment's end => "abit's '$1'\\n"
    parse_json('{"a": {"b": ["x", 7]}}'):a.b[0]::string => "x"
    t.v:a['b']::number + 1 from (select '{"a": {"b": 2}}' as v) t => 3
    listagg(id, '-') within group (order by x desc) from ${ROWS} => "2-1-3"
    array_agg(x) within group (order by id) from ${ROWS} => [2, 1]
    listagg(id) from ${ROWS} where false => ""
    last_value(x) ignore nulls over (order by id) from ${ROWS} order by id limit 1 => 1
    id from ${ROWS} qualify row_number() over (order by x desc) = 1 => 2
    id from ${ROWS} order by x desc nulls last limit 1 => 1
    max(n) from (select seq4() as n from table(generator(rowcount => 5))) => 4
    id from ${ROWS} minus select x from ${ROWS} => 3`,
  bigquery: String.raw`
    date_add(date '2024-01-31', interval 1 month) => "2024-02-29"
    date_sub('2024-03-01', interval 1 + 1 day) => "2024-02-28"
    [date_diff('2017-10-15', '2017-10-14', week), date_diff('2017-10-15', '2017-10-14', isoweek)] => [1, 0]
    [timestamp_diff('2024-01-01 13:00', '2024-01-01 10:59', hour), datetime_diff('2024-01-01 13:00', '2024-01-01 10:59', hour)] => [2, 3]
    [date_trunc(date(2024, 1, 10), week), date_trunc(date '2024-01-10', week(monday))] => ["2024-01-07", "2024-01-08"]
    timestamp_trunc(timestamp('2024-01-10 10:30'), day) => "2024-01-10 00:00:00"
    [extract(dayofweek from date '2024-01-07'), extract(week from date '2024-01-06'), extract(year from date '2024-01-06')] => [1, 0, 2024]
    format_date('%F %b', parse_date('%Y%m%d', '20240305')) => "2024-03-05 Mar"
    date(timestamp_seconds(72000), 'Asia/Tokyo') => "1970-01-02"
    last_day(date '2024-02-10', year) => "2024-12-31"
    [safe_divide(1, 0), safe_cast('x' as int64), div(7, 2), log(8, 2), cast(0.1234567 as numeric)] => [null, null, 3, 3, 0.1234567]
    "it's" || r'\d' || '\x41\'' || """"q" """ # a comment's end => "it's\\dA'\"q\" "
    [regexp_extract('a12', r'a(\d)'), regexp_extract('a12', r'\d+'), regexp_extract('a', 'x'), regexp_replace('aa', 'a', 'b')] => ["1", "12", null, "bb"]
    regexp_contains('abc', 'b') => true
    [split('a,b')[offset(0)], split('a,b')[safe_ordinal(2)], split('a,b')[1], split('a,b')[safe_offset(-2)], concat('a', null)] => ["a", "b", "b", null, null]
    to_hex(md5('a')) => "0cc175b9c0f1b6a831c399e269772661"
    struct(1 as a, 'x' as b) => {"a": 1, "b": "x"}
    sum(n) from (select [1, 2] as l), unnest(l) as n where n in unnest(generate_array(2, 5)) => 2
    max(d) from unnest(generate_date_array('2024-01-01', '2024-01-03')) d => "2024-01-03"
    * except (id) from ${ROWS} where ${'`t.id`'} = 3 => 1
    array_agg(x ignore nulls order by id desc) from ${ROWS} => [1, 2]
    string_agg(cast(id as string), '' order by x, id desc) from ${ROWS} => "231"
    countif(x > 1) from ${ROWS} where false => 0
    countif(x > 1) from ${ROWS} => 1`,
};

test.each(Object.entries(CASES))('%s expressions keep their meaning', async (warehouse, cases) => {
  const engine = await emptyEngine();
  for (const line of cases.trim().split('\n')) {
    const at = line.lastIndexOf(' => ');
    const { text } = translate(concat(`select ${line.slice(0, at)}\n`), warehouse);
    let value;
    try {
      value = engine.query(text).rows[0][0];
    } catch (thrown) {
      value = thrown.message;
    }
    expect.soft(value, text).toEqual(JSON.parse(line.slice(at + 4)));
  }
});

describe('a project for another warehouse', () => {
  const project = {
    'dbt_project.yml': 'name: p\nprofile: p',
    'seeds/people.csv': 'id,born,name\n1,2000-01-31,a b\n2,2001-05-01,',
  };

  test('is recognised, shows its translation, and fails by name at the line as written', async () => {
    const workspace = openProject({
      ...project,
      'models/good.sql': `select dateadd(month, 1, born) as next, {{ dbt.split_part('name', "' '", 2) }} as last,
        {{ dbt_utils.generate_surrogate_key(['id']) }} as key, {{ dbt.dateadd('day', 1, "'2024-01-01'") }} as day from {{ ref('people') }} where id = 1`,
      'models/refused.sql': "select 1\nfrom {{ ref('people') }},\n  lateral flatten(input => name)",
      'models/misspelled.sql': "select iff(true,\n  dateadd(day, 1, bron), null)\nfrom {{ ref('people') }}",
    });
    const build = await workspace.build();
    expect(
      build.diagnostics.map(({ code, location }) => `${code} ${location?.file}:${location?.line}`),
    ).toEqual([
      'translated models/good.sql:1',
      'untranslatable models/refused.sql:3',
      expect.stringMatching(/ models\/misspelled.sql:2$/),
    ]);
    expect(await rowsOf(workspace, 'from good')).toEqual([
      { next: '2000-02-29', last: 'b', key: 'c4ca4238a0b923820dcc509a6f75849b', day: '2024-01-02 00:00:00' },
    ]);
    expect((await workspace.describe('model.good')).compiledSql).not.toContain('dateadd');
  });

  test('has its tests, hooks and queries translated too, and quotes names its own way', async () => {
    const workspace = openProject({
      ...project,
      'profiles.yml':
        'p:\n  outputs:\n    dev: {type: bigquery, project: my-project, dataset: d, keyfile: "{{ env_var(\'NONE\') }}"}',
      'models/m.sql': `{{ config(materialized='table', post_hook='update {{ this }} set tag = "b" where id = 2') }}
        select {{ dbt_utils.star(ref('people'), except=['born', 'name']) }}, "a" as tag,
          {{ dbt.datediff('born', "date '2001-05-03'", 'day') }} as days,
          {{ run_query('select safe_divide(1, 2)')[0][0] }} as half
        from {{ ref('people') }}`,
      'models/m.yml': `models:
        - name: m
          tests: [{dbt_utils.expression_is_true: {name: macro, expression: 'tag = "b"', where: 'tag != "a"'}}]
          columns: [{name: tag, tests: [{accepted_values: {name: builtin, values: "{{ ['a'] }}", where: 'tag != "b"'}}]}]`,
    });
    expect(statuses(await workspace.build())).toEqual({
      people: 'success',
      m: 'success',
      macro: 'pass',
      builtin: 'pass',
    });
    expect(
      await rowsOf(workspace, 'select "id", tag, days, half from "my-project".d.m where id = 2'),
    ).toEqual([{ id: 2, tag: 'b', days: 2, half: 0.5 }]);
  });
});

test('calls nested so deep that their translation would explode are refused', () => {
  const sql = `select ${'greatest(1, '.repeat(60)}1${')'.repeat(60)}`;
  expect(() => translate(concat(sql), 'snowflake')).toThrow(/deeply nested/);
});
