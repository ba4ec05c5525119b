import { describe, expect, test } from 'vitest';
import { fullMessage, wholeFile } from '../../src/diagnostics/index.ts';
import { findBlocks, renderTemplate, renderValue } from '../../src/template/index.ts';
import { concat, locateOutput, slice } from '../../src/template/source-map.ts';

const placeOf = ({ text, map }, word: string) => {
  const location = locateOutput(map, text.lastIndexOf(word));
  return location && `${location.file}:${location.line}:${location.column}`;
};

describe('the source map', () => {
  const source = [
    '{% macro m() %}',
    '  inside',
    '{% endmacro %}{# a',
    'comment #}',
    '{% for i in range(3) -%}',
    '  looped {{ "printed" }}',
    '{%- endfor %} {{ m() }} after',
    "{% include 'other.sql' %}",
  ];

  test.each(['\n', '\r\n'])('leads from output to the place as written (%j)', (newline) => {
    const load = () => wholeFile('other.sql', '\n included');
    const output = renderTemplate(wholeFile('m.sql', source.join(newline)), { load });
    expect(['looped', 'printed', 'inside', 'after', 'included'].map((word) => placeOf(output, word))).toEqual(
      ['m.sql:6:3', 'm.sql:6:10', 'm.sql:7:15', 'm.sql:7:25', 'other.sql:2:2'],
    );
  });

  test('survives slicing and joining', () => {
    const [a, b] = [renderTemplate(wholeFile('a', 'one\ntwo')), renderTemplate(wholeFile('b', 'three'))];
    const joined = concat('made up ', slice(a, 5), ' ', b);
    expect(joined.text).toBe('made up wo three');
    expect(['made', 'wo', 'ree'].map((word) => placeOf(joined, word))).toEqual([undefined, 'a:2:2', 'b:1:3']);
  });
});

test.each([
  ['select\n  {{ ref("a" }}', '2:14', 'Expected "," or ")", but found "}}"'],
  ['\n{{ ref("a") }\nfrom x', '2:1', 'This tag is never closed. End it with }}.'],
  ['\n{{ ref("a) }}', '2:8', 'This string is never closed'],
  ['\n{% if x %}\n\n', '2:1', 'This {% if %} is never closed. Add {% endif %}.'],
  ['{% for x in y %}\n{% endif %}', '2:4', 'The open block ends with {% endfor %}'],
  ['{% if x %}\n{% elseif y %}{% endif %}', '2:4', 'Unexpected tag {% elseif %}. Did you mean elif?'],
  ['{{ f({{ x }}) }}', '1:6', 'Inside a tag, write names without {{ }}.'],
  ['{{ "a" | uper }}', '1:10', 'Did you mean upper?'],
  ['{% set total = 1 %}\n{{ totl }}', '2:4', 'totl is not defined. Did you mean total?'],
  ['{{ "a".splt() }}', '1:4', 'Did you mean split?'],
  [
    '{% macro m(size) %}\n{{ size + "a" }}{% endmacro %}\n{{ m(1) }}',
    '2:4',
    'To join values as text, use ~.',
  ],
  ['{% macro m(size) %}{% endmacro %}\n{{ m(sise=1) }}', '2:4', 'Did you mean size?'],
])('%j is an error at %s', (text, place, message) => {
  let problem;
  try {
    renderTemplate(wholeFile('m.sql', text), { undefined: 'names' });
  } catch (thrown) {
    problem = thrown.diagnostic;
  }
  expect(fullMessage(problem)).toContain(message);
  expect(`${problem.location.line}:${problem.location.column}`).toBe(place);
});

test('strict templates may only ask whether a name is defined', () => {
  const strict = (text: string) => renderTemplate(wholeFile('m.sql', text), { undefined: 'strict' }).text;
  expect(strict('{{ x is defined }} {{ x | default(1) }} {{ "a" if false }}')).toBe('False 1 ');
  for (const text of [
    '{{ x }}',
    '{% if x %}{% endif %}',
    '{% for _ in x %}{% endfor %}',
    '{{ {}.x }}',
    '{{ x ~ 1 }}',
    '{{ x == 1 }}',
  ]) {
    expect(() => strict(text), text).toThrow(/\bx\b/);
  }
});

test('a lone value keeps its type', () => {
  const value = (text: string) => renderValue(wholeFile('m.yml', text), { variables: { n: 2 } });
  expect(['{{ [n, none] }}', '{{ n }}{{ n }}', '{{ "2" }}'].map(value)).toEqual([[2, null], '22', '2']);
});

test('blocks are found around one that is broken, and not in comments', () => {
  const text = `{# {% macro hidden() %} #}
{% macro first(a='%}') -%} one {%- endmacro %}
{% macro unclosed() %}
{% macro last() %}{{ '{% endmacro %}' }}{% endmacro %}`;
  const blocks = findBlocks(wholeFile('m.sql', text), ['macro']);
  expect(blocks.map(({ name, body, problem }) => [name, problem?.location?.line ?? body.text])).toEqual([
    ['first', 'one'],
    ['unclosed', 3],
    ['last', "{{ '{% endmacro %}' }}"],
  ]);
});
