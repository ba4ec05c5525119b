import {
  fail,
  QuernError,
  toDiagnostic,
  unknownName,
  type Diagnostic,
  type Location,
} from '../../diagnostics/index.ts';
import { mergeConfigs } from '../../project/config.ts';
import { configCallProblems } from '../../project/settings.ts';
import type { Json, JsonObject, Project, Reference, TestDefinition } from '../../project/types.ts';
import { relationSql } from '../../sql/quote.ts';
import { BUILTIN_TESTS, columnSql, withColumn } from './builtin.ts';
import { isEnabled, isEphemeral, resolvedOf, type Entry } from '../directory.ts';
import { fingerprint } from '../fingerprint.ts';
import type { Linked, Linker, LinkOptions } from '../linker.ts';
import type { ManifestNode, TestNode, TestProbe } from '../manifest.ts';
import { describedNode, tagsOf } from '../node-base.ts';

type Check<Kind> = Extract<TestDefinition['check'], { kind: Kind }>;

export class TestCompiler {
  readonly warnings: Diagnostic[] = [];

  constructor(
    private readonly project: Project,
    private readonly linker: Linker,
  ) {}

  /** Undefined for a test that is disabled, or whose subject is. */
  node(test: TestDefinition, id: string, nodes: ReadonlyMap<string, ManifestNode>): TestNode | undefined {
    const { check, column, location } = test;
    const node: TestNode = describedNode(test, test.config, {
      id,
      kind: 'test' as const,
      type: check.kind === 'generic' ? check.type : check.kind === 'sql' ? 'custom' : 'unit',
      column,
      arguments: check.kind === 'generic' ? check.arguments : {},
      config: test.config,
      dependsOn: [],
      fingerprint: '',
    });
    try {
      const subject = this.subjectOf(test);
      if (subject && !isEnabled(subject.config)) return undefined;
      node.subject = subject?.id;
      node.dependsOn = subject ? [subject.id] : [];
      if (check.kind === 'unit') this.completeUnit(node, check, nodes);
      else {
        const { text, map, dependsOn, dynamic, configs, probe } = this.link(test, id, {});
        node.sql = { text, map, dependsOn, dynamic };
        node.probe = probe;
        node.dependsOn = [...new Set([...node.dependsOn, ...dependsOn])];
        node.config = mergeConfigs(test.config, ...configs);
        node.tags = tagsOf(node.config);
        if (check.kind === 'sql') node.warnings = configCallProblems(configs, check.body);
      }
      checkSeverity(node);
    } catch (thrown) {
      node.error = toDiagnostic(thrown, location);
      if (node.error.code === 'disabled-ref') return undefined;
      if (
        this.project.conventions.danglingTests === 'skip' &&
        /^unknown-(ref|source)$/.test(node.error.code)
      ) {
        const message = `${node.error.message} The test ${test.name} is left out.`;
        this.warnings.push({ ...node.error, message, severity: 'warning' });
        return undefined;
      }
    }
    if (!isEnabled(node.config)) return undefined;
    const tested = node.unit && nodes.get(node.subject ?? '')?.fingerprint;
    // What it runs is rendered later, from these.
    const sources = (node.unit || node.sql?.dynamic) && [check, column, this.linker.renderer.fingerprint];
    node.fingerprint = fingerprint(node.sql?.text, node.config, tested, sources, node.error);
    return node;
  }

  /** The query for the failing rows. */
  link(test: TestDefinition, id: string, runtime: LinkOptions): Linked & { probe?: TestProbe } {
    const { name, packageName, location, config, check } = test;
    const options = { packageName, node: { id, name, file: location.file, config }, ...runtime };
    if (check.kind === 'sql') return this.linker.link(check.body, options);
    if (check.kind === 'unit' || !test.subject) throw new Error(`${id} has no query`);
    const references: Reference[] = [test.subject];
    const render = (text: string, verbatim = true) => {
      const rendered = this.linker.renderer.render(
        { text, location },
        this.linker.scope({ ...options, verbatim }),
      );
      references.push(...rendered.references);
      return rendered.text;
    };
    const subject = this.subjectOf(test)!;
    const model = resolvedOf(subject);
    const whole = model.sql ?? relationSql(model.relation);
    const builtin =
      Object.hasOwn(BUILTIN_TESTS, check.type) && !this.linker.renderer.definesMacro(`test_${check.type}`)
        ? BUILTIN_TESTS[check.type]
        : undefined;
    // A macro's whole output is translated, and the filter with it.
    const filter = typeof config.where === 'string' ? render(config.where, !builtin) : undefined;
    const table = filter ? `(select * from ${whole} where ${filter}\n)` : whole;
    if (!builtin) {
      const call = {
        ...check,
        column: test.column,
        model: filter ? { ...model, sql: table } : model,
        at: { text: '', location },
      };
      const rendered = this.linker.renderer.renderGenericTest(call, this.linker.scope(options));
      return this.linker.finish(
        { ...rendered, references: [...references, ...rendered.references] },
        options,
      );
    }
    checkParameters(check, builtin.parameters, location);
    if (test.column === undefined) {
      return fail(
        'invalid-test',
        `${check.type} tests a column.`,
        'Move it under one, or give it "column_name:".',
      );
    }
    const column = columnSql(test.column);
    const tested = withColumn(table, column);
    const { sql, screen, nulls, value } = builtin.compile({
      table: tested,
      column,
      arguments: Object.assign({}, check.arguments, {
        values: renderValues(check.arguments.values ?? null, render),
      }),
      conventions: this.project.conventions,
      tableOf: (expression) =>
        render(/^\s*(ref|source)\s*\(/.test(expression) ? `{{ ${expression} }}` : expression),
    });
    const linked = this.linker.finish({ text: sql, map: { sources: [], spans: [] }, references }, options);
    const probe = { table: isEphemeral(subject) ? undefined : tested, screen, nulls, value };
    return Object.assign(linked, { probe });
  }

  private subjectOf({ subject, packageName }: TestDefinition): Entry | undefined {
    return subject && this.linker.directory.find(subject, packageName);
  }

  /** A unit test runs before its model, on the shapes of the model's inputs. */
  private completeUnit(node: TestNode, check: Check<'unit'>, nodes: ReadonlyMap<string, ManifestNode>): void {
    const given = check.given.map((fixture) => {
      const { input } = fixture;
      if (input?.text.trim() === 'this') return { ...fixture, id: node.subject! };
      const call = input && { ...input, text: `{{ ${input.text} }}` };
      const [id] = call ? this.linker.link(call, { packageName: node.packageName }).dependsOn : [];
      if (id !== undefined) return { ...fixture, id };
      return fail(
        'invalid-test',
        'This fixture names no input.',
        `Add "input: ref('model')".`,
        input?.location,
      );
    });
    node.unit = { given, expect: check.expect, overrides: check.overrides };
    const inputs = [...(nodes.get(node.subject!)?.dependsOn ?? []), ...given.map(({ id }) => id)];
    node.dependsOn = [...new Set(inputs)].filter((id) => id !== node.subject);
  }
}

/** The list, or any of its items, may be a template. */
function renderValues(values: Json, render: (text: string) => string): Json {
  if (Array.isArray(values))
    return values.map((value) => (String(value).includes('{{') ? render(String(value)) : value));
  const expression = typeof values === 'string' ? /^\s*\{\{(.*)\}\}\s*$/s.exec(values)?.[1] : undefined;
  return expression === undefined ? values : (JSON.parse(render(`{{ (${expression}) | tojson }}`)) as Json);
}

function checkParameters(
  check: { type: string; arguments: JsonObject },
  known: string[],
  location: Location,
): void {
  const name = Object.keys(check.arguments).find((key) => !known.includes(key));
  if (name === undefined) return;
  const candidates = [...known, 'severity', 'where', 'config', 'warn_if', 'error_if'];
  const message = `${check.type} has no setting ${name}.`;
  const remedy = `Use one of: ${candidates.join(', ')}.`;
  throw new QuernError(unknownName({ code: 'invalid-test', message, name, candidates, remedy, location }));
}

function checkSeverity({ config: { severity = 'error' } }: TestNode): void {
  if (/^(error|warn)$/i.test(String(severity))) return;
  fail('invalid-test', `The severity cannot be ${String(severity)}.`, 'Use error or warn.');
}
