import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { OFFERED } from '../../src/cli/run.ts';
import * as library from '../../src/index.ts';

// These are supported for good, as is the Python API that runner/python.test.ts lists.
// Add to them on purpose, and never take away.

test("the command's arguments and flags", () => {
  const written = ({ name, alias, short = '' }) =>
    [`--${name}`, ...(alias ? [alias] : []), ...short].join('|');
  const lines = OFFERED.map(({ name, arguments: positional, flags }) =>
    [name, ...positional.map((each) => each.name), ...flags.map(written)].join(' '),
  );
  expect(lines).toMatchInlineSnapshot(`
    [
      "serve DIR --port --json",
      "compile DIR --select|tasks|s|t --exclude|x --test-types --full-refresh|full-load|f --start-dt|s --end-dt|e --input --define|D --verbose|debug|d --upstream-prod|u --artifacts --junit --vars --profile|p --state --allow-origin --json",
      "run DIR --select|tasks|s|t --exclude|x --test-types --fail-fast --full-refresh|full-load|f --start-dt|s --end-dt|e --input --define|D --cleanup --run-id --verbose|debug|d --upstream-prod|u --artifacts --junit --with-tests --vars --profile|p --state --allow-origin --json",
      "test DIR --select|tasks|s|t --exclude|x --test-types --fail-fast --full-refresh|full-load|f --start-dt|s --end-dt|e --input --define|D --cleanup --run-id --verbose|debug|d --upstream-prod|u --artifacts --junit --vars --profile|p --state --allow-origin --json",
      "build DIR --select|tasks|s|t --exclude|x --test-types --fail-fast --full-refresh|full-load|f --start-dt|s --end-dt|e --input --define|D --cleanup --run-id --verbose|debug|d --upstream-prod|u --artifacts --junit --vars --profile|p --state --allow-origin --json",
      "query DIR FILE --no-rollups --explain --dialect --vars --profile|p --state --allow-origin --json",
      "meta DIR --vars --profile|p --state --allow-origin --json",
      "sql DIR SQL --vars --profile|p --state --allow-origin --json",
      "lineage DIR ID --filters --format --vars --profile|p --state --allow-origin --json",
      "impact DIR ID --filters --format --vars --profile|p --state --allow-origin --json",
      "graph DIR --columns --filters --format --vars --profile|p --state --allow-origin --json",
      "diff DIR NEW --fail-on --vars --profile|p --state --allow-origin --json",
      "init DIR --from --json",
      "inspect FILE --limit --json",
      "pipeline DIR NAME --full-refresh|full-load|f --start-dt|s --end-dt|e --input --define|D --cleanup --run-id --verbose|debug|d --vars --profile|p --state --allow-origin --json",
      "runs DIR ID --vars --profile|p --state --allow-origin --json",
      "export DIR --to --out --dialect --vars --profile|p --state --allow-origin --json",
    ]
  `);
});

test("the library's exports", async () => {
  const source = readFileSync('src/index.ts', 'utf8');
  const types = [...source.matchAll(/^export (?:type \{([^}]*)\}|(?:type|interface) (\w+))/gm)].flatMap(
    ([, list, one]) => (list ?? one).match(/\w+/g),
  );
  const project = await library.openProject({});
  const surface = [Object.keys(library), types, Object.keys(project), Object.keys(library.callback())];
  expect(surface.map((names) => names.sort().join(' '))).toMatchInlineSnapshot(`
    [
      "QuernError callback openProject sequence task",
      "BuildOptions BuildReport Callback CleanupMode OpenOptions Outcome PipelineOptions PipelineReport QuernProject Query QueryReport Row RunOptions RunOutcome Runnable Task TaskContext TaskOptions Value",
      "build close compile pipeline query sql updateFiles",
      "addDependency moveDependency reject removeDependency resolve run",
    ]
  `);
});
