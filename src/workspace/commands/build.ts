import { warning } from '../../diagnostics/index.ts';
import { artifacts, junitXml } from './artifacts.ts';
import { compileReport } from '../build/compile-report.ts';
import { toReport } from '../build/report.ts';
import type { BuildOptions } from '../types.ts';
import { summaryText, withProgress } from './build-text.ts';
import { RUN_FLAGS, runOptionsOf } from './run-flags.ts';
import type { Command, Flag, Invocation } from './types.ts';

const FLAGS: Flag[] = [
  {
    name: 'select',
    alias: 'tasks',
    short: 'st',
    value: 'SELECTOR',
    many: true,
    summary: 'Only these: name, +name, name+, tag:x, group:x, path:x, a,b.',
  },
  { name: 'exclude', short: 'x', value: 'SELECTOR', many: true, summary: 'Leave these out.' },
  { name: 'test-types', value: 'TYPE', many: true, summary: 'Only tests of these types, such as unique.' },
  { name: 'fail-fast', summary: 'Stop at the first failure.' },
  ...RUN_FLAGS,
  {
    name: 'upstream-prod',
    short: 'u',
    summary: 'src() gives production names for tables that this run does not make.',
  },
  { name: 'artifacts', summary: 'Write the manifest, compiled SQL and results under target/.' },
  { name: 'junit', value: 'FILE', summary: 'Write the results as JUnit XML.' },
];
/** These say how a run goes, and compiling runs nothing. */
const RUN_ONLY = ['fail-fast', 'cleanup', 'run-id'];
const FLAGS_OF = {
  compile: FLAGS.filter(({ name }) => !RUN_ONLY.includes(name)),
  run: [...FLAGS, { name: 'with-tests', summary: 'Test as it goes, as build does.' }],
  test: FLAGS,
  build: FLAGS,
};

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
  flags: FLAGS_OF[name],
  async run(workspace, { flags }, io) {
    const options = optionsOf(flags, name);
    const result = await withProgress(workspace, io, options, () =>
      name === 'compile' ? compileReport(workspace, options) : workspace.build(options),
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
  return {
    ...runOptionsOf(flags),
    command: name === 'compile' || flags['with-tests'] ? 'build' : name,
    select: flags.select,
    exclude: flags.exclude,
    testTypes: flags['test-types'],
    failFast: flags['fail-fast'] !== undefined,
    upstreamProd: flags['upstream-prod'] !== undefined,
  };
}
