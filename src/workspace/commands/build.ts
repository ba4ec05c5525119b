import { distinct } from '../../compiler/compilation.ts';
import { fullMessage, warning } from '../../diagnostics/index.ts';
import { artifacts, junitXml } from './artifacts.ts';
import { compileReport } from '../build/compile-report.ts';
import { toReport } from '../build/report.ts';
import type { BuildOptions, BuildResult } from '../types.ts';
import type { Workspace } from '../workspace.ts';
import { summaryText, withProgress } from './build-text.ts';
import { RUN_FLAGS, runOptionsOf } from './run-flags.ts';
import type { Command, Flag, Invocation } from './types.ts';

const FLAGS: Flag[] = [
  {
    name: 'select',
    value: 'SELECTOR',
    many: true,
    summary: 'Only these: name, +name, name+, tag:x, group:x, path:x, a,b.',
  },
  { name: 'tasks', short: 't', value: 'SELECTOR', many: true, summary: 'The same as --select.' },
  { name: 'exclude', short: 'x', value: 'SELECTOR', many: true, summary: 'Leave these out.' },
  { name: 'test-types', value: 'TYPE', many: true, summary: 'Only tests of these types, such as unique.' },
  { name: 'fail-fast', summary: 'Stop at the first failure.' },
  // dbt's -s selects and SAYN's sets a date. No node is named like a date, so it can be both.
  ...RUN_FLAGS.map((flag) =>
    flag.short === 's'
      ? { ...flag, many: true, summary: `${flag.summary} With no date, -s is --select.` }
      : flag,
  ),
  {
    name: 'upstream-prod',
    short: 'u',
    summary: 'src() gives production names for tables that this run does not make.',
  },
  { name: 'artifacts', summary: 'Write the manifest, compiled SQL and results under target/.' },
  { name: 'junit', value: 'FILE', summary: 'Write the results as JUnit XML.' },
];
const WITH_TESTS: Flag = { name: 'with-tests', summary: 'Test as it goes, as build does.' };

const EMPTY_PROJECT = warning(
  'empty-project',
  'The project has no models, sources or tasks.',
  'Check the folder, or start a project with quern init.',
);

const SUMMARIES = {
  compile: 'Check the project without running it.',
  run: 'Load the data, build the models and run the tasks.',
  test: 'Run the tests, building what they need.',
  build: 'Build and test in order; a failed test skips what is downstream.',
};

export const buildCommands: Command[] = (['compile', 'run', 'test', 'build'] as const).map((name) => ({
  name,
  summary: SUMMARIES[name],
  project: true,
  arguments: [],
  flags: name === 'run' || name === 'compile' ? [...FLAGS, WITH_TESTS] : FLAGS,
  async run(workspace, { flags }, io) {
    const options = optionsOf(flags, name);
    const result = await withProgress(workspace, io, options, () =>
      name === 'compile' ? compile(workspace, options) : workspace.build(options),
    );
    const { manifest } = await workspace.session.compile();
    if (manifest.nodes.size === 0 && result.ok) result.diagnostics.push(EMPTY_PROJECT);
    if (flags.artifacts) await io.write(artifacts(manifest, name === 'compile' ? undefined : result));
    if (flags.junit?.[0]) await io.write({ [flags.junit[0]]: junitXml(manifest.project.name, result) }, '.');
    const words = name === 'compile' ? { success: 'compiled' } : {};
    io.print(toReport(result), () => summaryText(result, workspace.session.files, words));
    return result.ok;
  },
}));

function optionsOf(flags: Invocation['flags'], name: keyof typeof SUMMARIES): BuildOptions {
  const isDate = (word: string) => /^\d+[-/]\d+[-/]\d+$/.test(word);
  const dateOrSelectors = flags['start-dt'] ?? [];
  const withTests = name === 'build' || flags['with-tests'] !== undefined;
  return {
    ...runOptionsOf(flags),
    command: withTests || name === 'compile' ? 'build' : name,
    withTests,
    startDate: dateOrSelectors.findLast(isDate),
    select: [
      ...(flags.select ?? []),
      ...(flags.tasks ?? []),
      ...dateOrSelectors.filter((word) => !isDate(word)),
    ],
    exclude: flags.exclude,
    testTypes: flags['test-types'],
    failFast: flags['fail-fast'] !== undefined,
    upstreamProd: flags['upstream-prod'] !== undefined,
  };
}

/** The compiler's report, with what the `compile` hooks of Python tasks found. */
async function compile(workspace: Workspace, options: BuildOptions): Promise<BuildResult> {
  await workspace.pipelines.discover();
  const problems = await workspace.pipelines.compile(options);
  const report = await compileReport(workspace, options);
  return {
    ...report,
    ok: report.ok && Object.keys(problems).length === 0,
    diagnostics: distinct([...report.diagnostics, ...Object.values(problems)]),
    results: report.results.map((result) => {
      const problem = problems[result.id];
      return problem ? { ...result, status: 'error', message: fullMessage(problem) } : result;
    }),
  };
}
