import { fail } from '../diagnostics/index.ts';

interface Dependent {
  id: string;
  dependsOn: readonly string[];
}

/** Dependencies first, and otherwise as given: a list that is already in order comes back unchanged. */
export function dependencyOrder<T extends Dependent>(tasks: readonly T[]): T[] {
  const byId = new Map<string, T>();
  for (const task of tasks) {
    if (byId.has(task.id)) fail('duplicate-task', `Two tasks have the id ${task.id}.`, 'Rename one.');
    byId.set(task.id, task);
  }

  const ordered: T[] = [];
  const states = new Map<T, 'open' | 'placed'>();
  for (const root of tasks) {
    if (states.has(root)) continue;
    // A stack of our own, as a chain can be deeper than the call stack.
    const path = [{ task: root, next: 0 }];
    states.set(root, 'open');
    for (let top; (top = path.at(-1));) {
      const parentId = top.task.dependsOn[top.next++];
      if (parentId === undefined) {
        states.set(top.task, 'placed');
        ordered.push(top.task);
        path.pop();
        continue;
      }
      const parent = byId.get(parentId);
      if (!parent || states.get(parent) === 'placed') continue;
      if (states.has(parent)) failWithCycle([...path.map(({ task }) => task.id), parentId]);
      states.set(parent, 'open');
      path.push({ task: parent, next: 0 });
    }
  }
  return ordered;
}

/** `path` ends with a task that it has passed before. */
export function failWithCycle<T>(path: T[], nameOf: (task: T) => string = String): never {
  const cycle = path.slice(path.indexOf(path.at(-1)!)).map(nameOf);
  fail('cycle', `Tasks wait for each other: ${cycle.join(' → ')}.`, 'Remove one of these dependencies.');
}
