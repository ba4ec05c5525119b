// npm run bench [-- NAME…] prints the table of docs/performance.md, or the named parts of it.
import { cpus } from 'node:os';
import * as browser from './browser.ts';
import * as build from './build.ts';
import * as editing from './editing.ts';
import * as load from './load.ts';
import * as semantic from './semantic.ts';
import type { Figure } from './measure.ts';

const benchmarks: Record<string, () => AsyncIterable<Figure>> = {
  ...build,
  ...browser,
  ...editing,
  ...semantic,
  ...load,
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benchmarks);
const unknown = wanted.find((name) => !(name in benchmarks));
if (unknown) throw new Error(`There is no benchmark ${unknown}. Use: ${Object.keys(benchmarks).join(', ')}.`);

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}\n`);
console.log('| Work | Quern | Beside | Theirs | Ratio | Target | Met |\n|---|---|---|---|---|---|---|');
for (const name of wanted) {
  for await (const { work, ours, beside = '', theirs = '', ratio = '', target, met } of benchmarks[name]()) {
    console.log(
      `| ${[work, ours, beside, theirs, ratio, target, met === undefined ? '' : met ? 'yes' : 'no'].join(' | ')} |`,
    );
  }
}
