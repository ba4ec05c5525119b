import type { Task } from '../../compiler/tasks/resolve.ts';
import { fail, QuernError, unknownName } from '../../diagnostics/index.ts';
import { parseJson } from '../../project/pipelines/inputs.ts';
import type { Json, JsonObject } from '../../project/types.ts';
import { isRecord } from '../../project/yaml.ts';

interface Override {
  written: string;
  /** The task's name and then the keys. A name may have dots of its own. */
  path: string;
  text: string;
}

/** Changes of parameters from outside the files: `task.key.subkey=value`. */
export class Overrides {
  private readonly all: Override[];

  constructor(written: string[] = []) {
    this.all = written.map((each) => {
      const [, path, text = ''] = /^([^=.]+(?:\.[^=.]+)+)=(.*)$/s.exec(each) ?? [];
      if (path === undefined)
        fail('invalid-override', `${each} is not an override.`, 'Write task.key=value.');
      return { written: each, path, text };
    });
  }

  /** One that names no task of the run would otherwise do nothing, unnoticed. */
  requireTargets(tasks: Task[]): void {
    const stray = this.all.find((override) => !tasks.some((task) => keysFor(task, override)));
    if (!stray) return;
    throw new QuernError(
      unknownName({
        code: 'invalid-override',
        message: `${stray.written} names no task, class or function of this run.`,
        name: stray.path.split('.')[0]!,
        candidates: tasks.flatMap(namesOf),
        remedy: 'Start it with the name of one.',
      }),
    );
  }

  apply(task: Task, { parameters, extras }: { parameters: JsonObject; extras: JsonObject }): void {
    for (const override of this.all) {
      const [key, ...below] = keysFor(task, override) ?? [];
      if (key === undefined) continue;
      const target = Object.hasOwn(extras, key) ? extras : parameters;
      Object.assign(target, withValue(target, [key, ...below], override.text));
    }
  }
}

/** The longest first, so that `file.task` is not read as a task `file` with a key. */
function namesOf({ name, shortName, scope, keys }: Task): string[] {
  const path = keys.class ?? keys.function;
  const code = path === undefined ? [] : [path, path.slice(path.lastIndexOf('.') + 1)];
  return [name, shortName, `${scope}.${shortName}`, ...code].sort((a, b) => b.length - a.length);
}

function keysFor(task: Task, { path }: Override): string[] | undefined {
  const name = namesOf(task).find((known) => path.toLowerCase().startsWith(`${known.toLowerCase()}.`));
  return name === undefined ? undefined : path.slice(name.length + 1).split('.');
}

/** Text stays text where the old value was. Elsewhere, what reads as JSON is that. */
function withValue(old: Json | undefined, [key, ...below]: string[], text: string): Json {
  if (key === undefined) {
    const read =
      typeof old === 'string'
        ? undefined
        : parseJson(text.replace(/^(True|False)$/, (word) => word.toLowerCase()));
    return read === undefined || (Number.isInteger(read) && !Number.isSafeInteger(read)) ? text : read;
  }
  const map = isRecord(old) ? old : {};
  return { ...map, [key]: withValue(Object.hasOwn(map, key) ? map[key] : undefined, below, text) };
}
