import type { DataNode, ManifestNode, ModelNode, TestNode } from '../../compiler/manifest.ts';
import { mergeConfigs } from '../../project/config.ts';
import type { Files, JsonObject } from '../../project/types.ts';
import { isFilledByTask, sourceNames, sourcePlace } from '../places.ts';
import { toYaml, unlessEmpty } from '../yaml.ts';
import { duckDbLoad, writeSeed } from './data.ts';
import { noteLeftOut } from './left-out.ts';
import { describe, freshnessConfig, testConfig, unitTest } from './properties.ts';
import type { DbtExport } from './scope.ts';
import { ADAPTERS, profileFor, supportMacros } from './support-files.ts';
import { asTemplate, readsTask } from './tasks.ts';
import { callFor, queryTemplate, translated } from './templates.ts';

const FOLDERS = { model: 'models', snapshot: 'snapshots', analysis: 'analyses' } as const;
const PACKAGE_FILE = /^(packages\.yml|dependencies\.yml|dbt_packages\/)/;

/** Writes a dbt project that builds the same tables and runs the same tests. */
export class DbtProjectWriter {
  private readonly own: ManifestNode[];
  private readonly testsBySubject = new Map<string | undefined, TestNode[]>();
  /** Property files by path, and then by section. */
  private readonly properties = new Map<string, Record<string, object[]>>();
  private readonly loads: string[] = [];

  constructor(
    private readonly scope: DbtExport,
    private readonly original: Files,
  ) {
    const { project } = scope.compilation.manifest;
    this.own = [...scope.nodes.values()].filter(({ packageName }) => packageName === project.name);
    for (const node of this.own) {
      if (node.kind === 'test') this.testsBySubject.set(node.subject, [...this.testsOf(node.subject), node]);
    }
  }

  async write(): Promise<void> {
    const { files } = this.scope;
    const sources = new Map<string, { name: string; schema: string; tables: object[] }>();
    for (const node of this.own) {
      if (node.kind === 'source') {
        const { schema, table } = await this.sourceTable(node);
        const [name] = sourceNames(node);
        sources.set(name, { name, schema, tables: [...(sources.get(name)?.tables ?? []), table] });
      } else await this.writeNode(node);
    }
    for (const source of sources.values()) this.declare('models/sources.yml', 'sources', source);
    for (const [path, sections] of this.properties) files[path] = toYaml({ version: 2, ...sections });
    this.writeMacros();
    this.writeSettings();
    for (const [path, content] of this.original) if (PACKAGE_FILE.test(path)) files[path] = content;
    noteLeftOut(this.own, this.original, this.scope);
    files['README.md'] = this.readme();
  }

  private async writeNode(node: ManifestNode): Promise<void> {
    const { notes, nodes } = this.scope;
    if (node.kind === 'seed')
      await this.seed(
        node,
        node.name,
        { ...this.configOf(node) },
        describe(node, this.testsOf(node.id), this.scope),
      );
    else if (node.kind === 'model' || node.kind === 'snapshot' || node.kind === 'analysis') this.model(node);
    else if (node.kind === 'exposure') {
      const dependsOn = node.dependsOn.flatMap((id) => callFor(nodes.get(id)) ?? []);
      const exposure = {
        name: node.name,
        description: node.description,
        type: 'dashboard',
        owner: { name: 'unknown' },
        depends_on: dependsOn,
      };
      this.declare('models/exposures.yml', 'exposures', exposure);
      notes.add(node.id, 'Set its type and owner again.');
    } else if (node.kind === 'test' && node.unit)
      this.declare('models/unit_tests.yml', 'unit_tests', unitTest(node, nodes));
    else if (node.kind === 'test') this.customTest(node);
  }

  private model(node: ModelNode): void {
    const { kind, name, body, location } = node;
    const folder = [FOLDERS[kind], ...location.file.split('/').slice(1, -1)].join('/');
    const sql = queryTemplate(body, node, this.scope);
    this.scope.files[`${folder}/${name}.sql`] =
      kind === 'snapshot' ? `{% snapshot ${name} %}\n${sql.trim()}\n{% endsnapshot %}\n` : sql;
    const config = unlessEmpty({ ...this.configOf(node), ...this.warehouseConfig(node) });
    const entry = unlessEmpty({
      ...describe(node, this.testsOf(node.id), this.scope),
      config: kind === 'analysis' ? undefined : config,
    });
    if (entry) this.declare(`${folder}/schema.yml`, FOLDERS[kind], { name, ...entry });
  }

  /** dbt-spark appends by default, whatever the key, and can update only a Delta table. */
  private warehouseConfig({ id, materialized, config }: ModelNode): JsonObject {
    const { dialect, notes } = this.scope;
    const upserts =
      materialized === 'incremental' && config.unique_key != null && config.incremental_strategy !== 'append';
    if (upserts)
      notes.add(id, 'In dbt a NULL unique_key matches nothing, so such a row is added again on each run.');
    if (config.incremental_strategy === 'delete+insert' && (dialect === 'spark' || dialect === 'bigquery')) {
      notes.add(id, 'This adapter has no delete+insert strategy. Use merge.');
    }
    if (dialect !== 'spark') return {};
    return upserts
      ? { file_format: 'delta', incremental_strategy: 'merge' }
      : materialized === 'snapshot'
        ? { file_format: 'delta' }
        : {};
  }

  /** What its folders and YAML set. Its own `config()` travels with its SQL. */
  private configOf(node: DataNode | ModelNode): JsonObject {
    const { definition } =
      this.scope.compilation.linker.directory.entries.find(({ id }) => id === node.id) ?? {};
    const entries = Object.entries(mergeConfigs(definition?.config, { meta: definition?.meta ?? {} }));
    const config = Object.fromEntries(
      entries.filter(([, value]) => typeof value !== 'object' || value === null || unlessEmpty(value)),
    );
    for (const key of ['pre_hook', 'post_hook']) {
      const hooks = config[key];
      if (!Array.isArray(hooks)) continue;
      config[key] = hooks.map((hook) =>
        typeof hook === 'string' ? translated(hook, node.id, this.scope) : hook,
      );
    }
    return config;
  }

  private async seed(node: DataNode, name: string, config: JsonObject, docs: object): Promise<void> {
    const columnTypes = await writeSeed(node, name, this.scope);
    this.declare('seeds/schema.yml', 'seeds', {
      name,
      ...docs,
      config: { ...config, delimiter: undefined, column_types: columnTypes },
    });
  }

  private async sourceTable(node: DataNode) {
    const { scope } = this;
    const [schema, identifier] = sourcePlace(node, scope.compilation.manifest, scope.dialect);
    const [, name] = sourceNames(node);
    const hasRows = scope.filled.has(node.id);
    if (hasRows && isFilledByTask(node))
      scope.notes.add(node.id, 'A task fills it in Quern. The export has its rows as they stand now.');
    if (hasRows && scope.dialect === 'duckdb') this.loads.push(await duckDbLoad(node, scope));
    else if (hasRows) await this.seed(node, identifier, {}, {});
    else if (!node.dependsOn.some((id) => /^(seed|model)\./.test(id)))
      scope.notes.add(node.id, `It has no rows here, so ${schema}.${identifier} must exist there.`);
    const config = unlessEmpty({ tags: unlessEmpty(node.tags), ...freshnessConfig(node.freshness) });
    const table = {
      name,
      identifier: identifier === name ? undefined : identifier,
      ...describe(node, this.testsOf(node.id), scope),
      config,
    };
    return { schema: hasRows && scope.dialect !== 'duckdb' ? '{{ target.schema }}' : schema, table };
  }

  private customTest(test: TestNode): void {
    const { compilation, nodes, notes, files } = this.scope;
    if (readsTask(test, nodes)) return notes.add(test.id, "It tests a task's table, and was left out.");
    const { check } =
      compilation.manifest.project.tests.find(({ location }) => location === test.location) ?? {};
    const ofTask = !check && test.type === 'custom' && test.sql && asTemplate(test.sql, test);
    const body = check?.kind === 'sql' ? check.body : ofTask;
    if (!body) return;
    const subject = callFor(nodes.get(test.subject ?? ''));
    const sql = queryTemplate(body, test, this.scope);
    files[`tests/${test.name}.sql`] =
      subject && !sql.includes(subject) ? `-- depends_on: {{ ${subject} }}\n${sql}` : sql;
    const entry = unlessEmpty({ description: test.description, config: unlessEmpty(testConfig(test)) });
    if (entry) this.declare('tests/schema.yml', 'data_tests', { name: test.name, ...entry });
  }

  private writeMacros(): void {
    const { compilation, files, dialect, notes } = this.scope;
    const { project } = compilation.manifest;
    for (const { packageName, body } of project.macros) {
      const { file } = body.location;
      if (packageName === project.name)
        files[`macros/${file.slice(file.indexOf('/') + 1)}`] = translated(body.text, file, this.scope);
      else if (dialect !== 'duckdb')
        notes.add(`dbt_packages/${packageName}`, 'Packages are copied as they are.');
    }
    for (const [name, text] of Object.entries(supportMacros(project, dialect))) {
      if (text && !compilation.linker.renderer.definesMacro(name)) files[`macros/quern/${name}.sql`] = text;
    }
    if (this.loads.length === 0) return;
    const loads = this.loads.join('\n\n');
    files['macros/quern/load_sources.sql'] =
      `{% macro load_sources() %}{% raw %}\n${loads}\n{% endraw %}{% endmacro %}\n`;
  }

  private writeSettings(): void {
    const { compilation, files, dialect } = this.scope;
    const { project } = compilation.manifest;
    const name = project.name.replace(/\W+/g, '_').replace(/^(?=\d|$)/, 'project_');
    const hooks = (when: 'start' | 'end') =>
      project.hooks[when].map(({ text, location }) => translated(text, location.file, this.scope));
    files['dbt_project.yml'] = toYaml({
      name,
      version: '1.0.0',
      profile: name,
      'require-dbt-version': '>=1.10.5',
      flags: { require_generic_test_arguments_property: true },
      vars: unlessEmpty({ ...project.vars, ...project.packageVars }),
      dispatch: unlessEmpty(
        Object.entries(project.dispatch ?? {}).map(([namespace, order]) => ({
          macro_namespace: namespace,
          search_order: order,
        })),
      ),
      'on-run-start': unlessEmpty([
        ...(this.loads.length > 0 ? ['{{ load_sources() }}'] : []),
        ...hooks('start'),
      ]),
      'on-run-end': unlessEmpty(hooks('end')),
    });
    const target = project.target.name;
    files['profiles.yml'] = toYaml({
      [name]: { target, outputs: { [target]: profileFor(dialect, project.target) } },
    });
    const usesUtils = Object.values(files).some(
      (text) => typeof text === 'string' && /\bdbt_(utils|expectations)\./.test(text),
    );
    if (usesUtils && !this.original.has('packages.yml') && !this.original.has('dependencies.yml')) {
      this.scope.notes.add(
        'packages.yml',
        'The project uses dbt_utils or dbt_expectations, which Quern has built in. Add them here.',
      );
    }
  }

  private readme(): string {
    const { files, dialect, notes, compilation } = this.scope;
    const steps = [
      `pip install ${ADAPTERS[dialect]}`,
      ('packages.yml' in files || 'dependencies.yml' in files) && 'dbt deps',
      // dbt knows no edge from a seed to the source that points at it.
      'seeds/schema.yml' in files && 'dbt seed',
      'dbt build',
    ];
    const commands = steps.filter(Boolean).join('\n');
    return `# ${compilation.manifest.project.name}\n\nA dbt project exported from Quern. Check \`profiles.yml\`, then:\n\n\`\`\`sh\n${commands}\n\`\`\`\n\n${notes.markdown()}`;
  }

  private testsOf(id: string | undefined): TestNode[] {
    return this.testsBySubject.get(id) ?? [];
  }

  private declare(path: string, section: string, entry: object): void {
    const sections = this.properties.get(path) ?? {};
    (sections[section] ??= []).push(entry);
    this.properties.set(path, sections);
  }
}
