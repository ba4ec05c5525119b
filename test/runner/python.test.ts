import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Worker } from 'node:worker_threads';
import { describe, expect, test } from 'vitest';
import { RunTracker } from '../../src/workspace/pipelines/tracker.ts';
import { rowsOf, statuses } from '../support/project.ts';
import { errorsOf, openTasks, stepsOf, stops } from './support.ts';

const GROUP = 'groups: {jobs: {module: jobs}}\n';
const withPython = (code: string, yaml = GROUP, options = {}) =>
  openTasks(
    { 'python/jobs.py': `from quern import PythonTask, task\n${code}`, 'pipelines/main.yml': yaml },
    options,
  );
const resultsOf = ({ run }) => run.steps.map(({ result, error }) => error?.message ?? result);

test('functions declare their edges, and run among models once the project is trusted', async () => {
  const workspace = openTasks(
    {
      'sources/raw.yml': 'sources: [{name: raw, tables: [{name: pets}]}]',
      'models/counted.sql': "select count(*) as n from {{ source('raw', 'pets') }}",
      'pipelines/main.yml': GROUP,
      'python/names.py': 'PETS = ["Ada", "Bo"]',
      'python/jobs.py': `from quern import task
from .names import PETS

@task(sources="counted")
def report(warehouse):
    return warehouse.read_data("select n from counted")[0]["n"]

@task(outputs="raw.pets", tags="extract")
def seed(context, warehouse):
    context.set_run_steps(["Load"])
    with context.step("Load"):
        warehouse.load_data(context.out("raw.pets"), ({"name": name} for name in PETS), replace=True)
    print("printed")
    context.warning("careful")
    print("no line end", end="")`,
    },
    { trusted: false, onDemand: false },
  );
  expect(statuses(await workspace.build({ live: true }))).toEqual({
    jobs: 'skipped',
    pets: 'skipped',
    counted: 'skipped',
  });
  expect(errorsOf(await workspace.build())).toEqual(['pipelines/main.yml:1 untrusted-project']);
  expect(workspace.events).toContainEqual({ type: 'permission', needs: 'trust' });

  workspace.pipelines.permit({ trusted: true, origins: [] });
  const result = await workspace.build();
  expect(Object.keys(statuses(result))).toEqual(['seed', 'pets', 'counted', 'report']);
  expect(resultsOf(result)).toEqual([null, 2]);
  expect(result.run.steps[0]).toMatchObject({
    parts: [{ name: 'Load', milliseconds: expect.any(Number) }],
    logs: [
      { level: 'info', message: 'printed' },
      { level: 'warning', message: 'careful' },
      { level: 'info', message: 'no line end' },
    ],
  });
  expect((await workspace.compile()).diagnostics).toEqual([]);

  workspace.updateFiles({ 'python/names.py': 'PETS = ["Ada"]' });
  expect(resultsOf(await workspace.build())).toEqual([null, 1]);
});

test('a class has config, setup, compile, run and cleanup; every setup precedes the first run', async () => {
  const workspace = withPython(
    `
class Job(PythonTask):
    def config(self, table):
        self.table = self.out(table)
    def setup(self):
        self.info(f"setup {self.name}")
    def compile(self):
        return self.fail("Not in this state")
    def run(self):
        self.shared.setdefault("seen", []).append(self.table)
        self.info(f"run {self.parameters['word']} {self.compile_obj('{{ word }}{{ n }}', n=1)} {self.seq}")
        return self.success(self.shared["seen"])
    def cleanup(self):
        self.info(f"cleanup {self.table}")`,
    `tasks:
  second: {class: jobs.Job, table: b, parameters: {word: own}, sources: [a]}
  first: {class: jobs.Job, table: a, parameters: {word: own}}
  third: {sql: "select '{{ shared.seen | join }}' as seen", parents: [second]}`,
  );
  const result = await workspace.build({ overrides: ['Job.word=all', 'second.word=one'] });
  expect(workspace.logs()).toEqual([
    'setup first',
    'setup second',
    'run all all1 0',
    'run one one1 1',
    'cleanup b',
    'cleanup a',
  ]);
  expect(resultsOf(result)).toEqual([['a'], ['a', 'b'], [{ seen: 'ab' }]]);
  expect((await workspace.command('compile -t first')).text).toContain(
    'python/jobs.py:8:1 Not in this state.',
  );
});

test("a traceback points at the user's line, and a missing package fails only its own task", async () => {
  const workspace = openTasks({
    'python/good.py':
      'def divide(by):\n    return 1 / by\n\ndef fails():\n    divide(0)\n\ndef sql(warehouse):\n    warehouse.execute("select nope")\n\ndef fine(): pass',
    'python/frames.py': 'import json\nimport pandas as pd\ndef go(): pass',
    'python/broken.py': 'def go():\n    return (1',
    'pipelines/main.yml': `tasks:
  fails: {function: good.fails}
  sql: {function: good.sql}
  frames: {function: frames.go}
  broken: {function: broken.go}
  typo: {function: good.fien}
  fine: {function: good.fine}`,
  });
  const result = await workspace.build();
  expect(errorsOf(result).sort()).toEqual([
    'pipelines/main.yml:6 unknown-task',
    'python/broken.py:2 python-syntax',
    'python/frames.py:2 missing-package',
    'python/good.py:2 python-error',
    'python/good.py:8 unknown-column',
  ]);
  expect(statuses(result).fine).toBe('success');
  expect(result.results.find(({ name }) => name === 'frames').message).toContain(
    'The package pandas is not available',
  );
  expect(workspace.logs()[0].match(/File .*/g)).toEqual([
    'File "python/good.py", line 5, in fails',
    'File "python/good.py", line 2, in divide',
  ]);
});

test('annotations check parameters and inputs before anything runs', async () => {
  const workspace = withPython(
    `
from datetime import date
from typing import Literal

class Sized(PythonTask):
    class ConfigType:
        size: int
        mode: Literal["fast", "safe"] = "safe"
    class InputType:
        day: date
    def run(self, day):
        return [self.settings.size + 1, self.settings.mode, day.isoweekday(), list(self.inputs)]

class Needy(PythonTask):
    def run(self, context): pass

@task(inputs="scale", title="")
def scaled(context, item: int, scale: float = 1.0):
    return item * scale + context.result("sized")[0]`,
    `tasks:
  sized: {class: jobs.Sized, parameters: {size: "4"}}
  scaled: {function: jobs.scaled, for_each: [1, "2"]}
  needy: {class: jobs.Needy}
  wrong: {function: jobs.scaled, for_each: [1, two], manual: true}`,
  );
  const inputs = { day: '2024-03-01', scale: '0.5' };
  const run = (names: string[], options = {}) => workspace.pipelines.run(names, { inputs, ...options });
  const good = await run(['sized', 'scaled']);
  expect(resultsOf(good)).toEqual([[5, 'safe', 5, ['day']], 5.5, 6]);
  expect(stepsOf(good)[1]).toBe('scaled [1]: success');

  for (const [result, message] of [
    [await run(['sized', 'scaled', 'needy']), 'Nothing gives run() its argument context.'],
    [await run(['sized', 'wrong']), 'The parameter item cannot be "two".'],
    [
      await run(['scaled', 'sized'], { overrides: ['sized.mode=slow'] }),
      'The parameter mode cannot be "slow".',
    ],
    [
      await run(['scaled', 'sized'], { inputs: { day: '2024-02-30' } }),
      'The input day cannot be "2024-02-30".',
    ],
  ]) {
    expect(result.diagnostics.map((each) => each.message)).toEqual([message]);
    expect(new Set(result.run.steps.map(({ status }) => status))).toEqual(new Set(['skipped']));
  }
});

test('values make the round trip exactly, and none is rounded on the way in', async () => {
  const workspace = withPython(`
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal

ROWS = [
    {"big": 2**62 + 1, "float": 1, "money": Decimal("0.10"), "text": 'a,"b"\\r\\n\\\\é😀', "day": date(2024, 2, 29), "flag": True, "bytes": b"\\x00\\\\\\xff'"},
    {"big": None, "float": 0.1, "money": Decimal("12345678901234567890.123"), "text": "", "day": None, "flag": False, "bytes": None},
    dict.fromkeys(["big", "float", "money", "text", "day", "flag", "bytes"]),
]

@task
def exact(warehouse):
    assert warehouse.load_data("t", ROWS) == 3
    assert warehouse.load_data("t", [], replace=True) == 0
    assert warehouse.read_data("select * from t") == ROWS
    noon = datetime(2024, 1, 1, 12, tzinfo=timezone(timedelta(hours=2)))
    warehouse.load_data("u", [{"at": noon, "nested": {"a": [1]}}], schema="logs")
    return warehouse.read_data("select *, :word as word, ':word' as kept from logs.u where :n = 1", word="it's", n=1)

@task(parents="exact")
def rounded(warehouse):
    warehouse.load_data("t", [{"big": 1.5}])

@task(parents="exact")
def short_scale(warehouse):
    warehouse.load_data("t", [{"money": Decimal("0.1255")}])

@task(parents="exact")
def time_of_day(warehouse):
    warehouse.load_data("t", [{"day": datetime(2024, 1, 1)}, {"day": datetime(2024, 1, 1, 12)}])`);
  expect(resultsOf(await workspace.build())).toEqual([
    [{ at: '2024-01-01 10:00:00', nested: '{"a": [1]}', word: "it's", kept: ':word' }],
    't.big is BIGINT, which cannot hold 1.5.',
    't.money is DECIMAL(38,3), which cannot hold 0.1255.',
    't.day is DATE, which cannot hold 2024-01-01 12:00:00.',
  ]);
  expect(workspace.history.save().tables.map(({ relation }) => relation.name)).toEqual(['t', 'u']);
});

describe('an endless loop', () => {
  const code = `
@task
def spin(context):
    context.shared["mark"] = "left by spin"
    context.info("spinning")
    while True:
        try:
            while True: pass
        except BaseException:
            pass

@spin.cleanup
def tidy(context, word):
    context.info(f"tidy {word} {context.shared.get('mark')}")

@task
def after(context):
    context.shared["mark"] = "left by after"`;

  test('ends at Stop, even if it catches everything, and its cleanup runs', async () => {
    const workspace = withPython(code);
    workspace.subscribe(({ message }) => message === 'spinning' && Atomics.add(stops, 0, 1));
    expect(stepsOf(await workspace.pipelines.run(['spin', 'after']))).toEqual([
      'spin: cancelled',
      'after: skipped',
    ]);
    expect(workspace.logs()).toEqual(['spinning', 'tidy None left by spin']);
  });

  test('ends at its time-out', async () => {
    const workspace = withPython(code, 'tasks: {spin: {function: jobs.spin, timeout: 0.05}}');
    expect(errorsOf(await workspace.build())).toEqual(['pipelines/main.yml:1 timeout']);
  });

  test('has its cleanup run by the next thread, when its own had to be ended', async () => {
    const first = withPython(code);
    const tracker = new RunTracker();
    let interrupted;
    first.subscribe((event) => {
      tracker.receive(event);
      if (event.message !== 'spinning') return;
      interrupted = tracker.take();
      Atomics.add(stops, 0, 1);
    });
    await first.pipelines.run(['after', 'spin'], { overrides: ['spin.word=given'] });

    const second = withPython(code);
    const run = await second.pipelines.recover(interrupted);
    expect(second.logs()).toEqual(['tidy given left by after']);
    expect(run.steps[1]).toMatchObject({ status: 'cancelled', cleanup: { status: 'success' } });
    expect(second.pipelines.runs()).toHaveLength(1);
  });
});

test('requests reaches the origins that are allowed, and no other', async () => {
  let strayRequests = 0;
  const other = createServer((_, response) => response.end(String(++strayRequests)));
  await new Promise((listening) => other.listen(0, '127.0.0.1', listening));
  const refused = `http://127.0.0.1:${(other.address() as AddressInfo).port}`;
  // Python blocks this thread while it waits, so the server that answers it needs another.
  const server = new Worker(new URL('./api-server.mjs', import.meta.url), {
    workerData: { elsewhere: refused },
  });
  const api = await new Promise((listening) => server.once('message', listening));
  try {
    const workspace = withPython(
      `
import requests

def problem(call):
    try:
        call()
    except requests.RequestException as caught:
        return type(caught).__name__

@task(outputs="pages")
def extract(context, warehouse):
    api = context.parameters["api"]
    with requests.Session() as session:
        session.headers.update({"X-Key": "k"})
        url = f"{api}/pages/1"
        while url:
            response = session.get(url, params={"q": "a b"})
            warehouse.load_data("pages", [response.json()])
            url = response.links.get("next", {}).get("url")
    return [
        requests.post(f"{api}/echo", json={"é": 1}, auth=("u", "p")).json(),
        requests.put(f"{api}/echo", data={"a": [1, 2]}).json()["body"],
        requests.get(f"{api}/moved").json()["page"],
        problem(requests.get(f"{api}/missing").raise_for_status),
        problem(lambda: requests.get(f"{api}/silent", timeout=0.05)),
        problem(lambda: requests.get(f"{api}/elsewhere")),
    ]

@task
def stray(context):
    requests.get(context.parameters["refused"])`,
      GROUP,
      { origins: [api], settings: { vars: { api, refused } } },
    );
    expect(resultsOf(await workspace.build())).toEqual([
      [
        { method: 'POST', type: 'application/json', authorization: 'Basic dTpw', body: '{"\\u00e9": 1}' },
        'a=1&a=2',
        2,
        'HTTPError',
        'ReadTimeout',
        'OriginNotAllowed',
      ],
      `This project may not send requests to ${refused}.`,
    ]);
    expect(await rowsOf(workspace, 'from pages')).toEqual(
      [1, 2].map((page) => ({ page, q: 'a b', key: 'k' })),
    );
    expect(workspace.events).toContainEqual({ type: 'permission', needs: 'origin', origin: refused });
    expect(strayRequests).toBe(0);
  } finally {
    other.close();
    await server.terminate();
  }
});

test("a task's transaction holds across calls, and one that is left open is rolled back", async () => {
  const workspace = withPython(`
@task
def careful(warehouse):
    warehouse.load_data("t", [{"n": 1}])
    for n, ending in ((2, "commit"), (3, "rollback"), (4, "select 1")):
        warehouse.execute("begin")
        warehouse.load_data("t", [{"n": n}])
        warehouse.execute(ending)`);
  expect((await workspace.build()).ok).toBe(true);
  expect(await workspace.column('from t')).toEqual([1, 2]);
});

test("each run reads the project's files, whatever an earlier run wrote over them", async () => {
  const workspace = withPython(`
from pathlib import Path

@task
def scribble():
    seen = [Path("notes.txt").read_text(), Path("left.txt").exists()]
    Path("notes.txt").write_text("changed")
    Path("left.txt").touch()
    return seen`);
  workspace.updateFiles({ 'notes.txt': 'as saved' });
  await workspace.build();
  expect(resultsOf(await workspace.build())).toEqual([['as saved', false]]);
});

test('what tasks can import and call, which is supported for good', async () => {
  const workspace = openTasks({
    'pipelines/main.yml': 'tasks: {surface: {function: api.surface}}',
    'python/api.py': `import inspect, quern, requests, sayn

def members(kind):
    return [name for name in [*dir(kind), *kind.__annotations__] if name[0] != "_"]

def surface():
    options = inspect.signature(type(quern.task(surface))).parameters
    lists = quern.__all__, sayn.__all__, members(quern.PythonTask), members(quern.Database), options, requests.__all__
    return [" ".join(sorted(names)) for names in lists]`,
  });
  expect((await workspace.build()).run.steps[0].result).toMatchInlineSnapshot(`
    [
      "Database PythonTask QuernError task",
      "PythonTask task",
      "add_run_steps attempt cleanup compile compile_obj config connections debug default_db error fail finish_current_step group info inputs item logger name out parameters pipeline_item project_parameters ready result run run_arguments run_id seq set_run_steps settings setup shared src start_step step success task_key task_parameters warning write_compilation_output",
      "engine execute load_data metadata read_data",
      "func inputs on_fail outputs parents retries retry_delay sources tags timeout title",
      "ConnectionError HTTPError JSONDecodeError RequestException Response Session Timeout TooManyRedirects adapters auth codes delete exceptions get head options patch post put request session",
    ]
  `);
});
