import './no-eval.ts';
import { expose } from 'comlink';
import { encodeHistory } from '../storage/history.ts';
import { Workspace } from '../workspace/workspace.ts';
import { bootBrowserEngine } from './engine.ts';
import { carryDiagnostics } from './errors.ts';
import { EncodedHistoryCalls } from './history.ts';
import type { Door, EventMessage } from './protocol.ts';
import { browserPython } from './python.ts';
import { StopWatcher } from './stop-flag.ts';

function holdForLife(name: string): Promise<void> | undefined {
  if (!navigator.locks) return;
  return new Promise((held) => {
    navigator.locks.request(name, () => new Promise(() => held())).catch(() => held());
  });
}

/** Events go at once and the page batches them: a timer here would never fire behind an endless loop. */
function forwardEvents(workspace: Workspace, port: MessagePort): void {
  workspace.subscribe((event) => {
    const message: EventMessage = { event };
    if (event.type === 'history') message.history = encodeHistory(workspace.history.save());
    port.postMessage(message);
  });
}

function openDoor(port: MessagePort): void {
  const stops = new StopWatcher();
  const door: Door = {
    async start(options, readEngine) {
      stops.watch(options.stopUrl);
      const workspace = new Workspace({
        bootEngine: () => bootBrowserEngine(readEngine),
        python: browserPython(options.pythonUrl, stops),
      });
      door.workspace = Object.assign(workspace, { encodedHistory: new EncodedHistoryCalls(workspace) });
      forwardEvents(workspace, port);
      workspace.semantic.startRefresh();
      // The first call that needs the engine boots it again and reports the failure.
      workspace.start().catch(() => {});
      await holdForLife(options.lifeLock);
    },
    statusOf: async (url) => (await fetch(url)).status,
    cancel(stopUrl) {
      door.workspace?.cancel();
      stops.watch(stopUrl);
    },
  };
  carryDiagnostics();
  expose(door, port);
}

// Started by its own URL, this script would run outside the page's Content-Security-Policy.
if (location.protocol === 'blob:')
  addEventListener('message', ({ ports }) => openDoor(ports[0]!), { once: true });
