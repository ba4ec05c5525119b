import { python } from 'virtual:assets';
import { cacheName, usesLock } from '../../storage/cache-names.ts';
import { project } from '../project/project.svelte.ts';
import { client, engineStatus, onEvent } from '../project/worker.svelte.ts';

/** The first build gets the machine and the network to itself, unless it takes longer than this. */
const HEAD_START_MS = 8000;
const UPDATE_CHECK_MS = 60 * 60_000;

const scope = new URL('.', document.baseURI).href;
const entryScript = document.querySelector<HTMLScriptElement>('script[type=module]')?.src ?? '';
const pythonUrls = () => python.paths.map((path) => scope + path);

/** Whether the app would work with the server gone. */
class Offline {
  state = $state<'unavailable' | 'waiting' | 'installing' | 'ready' | 'failed'>('waiting');
  python = $state<'absent' | 'downloading' | 'kept' | 'failed'>('absent');
  /** A newer version than this tab's has been installed. */
  updated = $state(false);
  /** Set where the browser offers to install the app. */
  installApp = $state.raw<() => unknown>();

  async prepare(): Promise<void> {
    if (this.state !== 'ready') this.state = 'installing';
    const failed = () => {
      if (this.state === 'installing') this.state = 'failed';
    };
    const registration = await navigator.serviceWorker.register(`${scope}sw.js`).catch(() => undefined);
    // Registering again does not look for a newer version, such as this page's after a failed install.
    if (this.state !== 'ready' && !registration?.installing) await registration?.update().catch(() => {});
    const worker = registration?.installing ?? registration?.waiting;
    if (worker) return worker.addEventListener('statechange', () => worker.state === 'redundant' && failed());
    if (registration?.active) await this.check(registration.active);
    failed();
  }

  /** Asks the service worker which version it keeps. */
  async check(worker: ServiceWorker, { tookOver = false } = {}): Promise<void> {
    const { port1, port2 } = new MessageChannel();
    worker.postMessage('entry', [port2]);
    const kept = await new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data)));
    port1.close();
    if (kept !== entryScript) this.updated ||= tookOver;
    else if (this.state !== 'ready') {
      this.state = 'ready';
      if (tookOver) await client.joinServiceWorker();
    }
  }

  async checkPython(): Promise<void> {
    const found = await Promise.all(pythonUrls().map((url) => caches.match(url, { ignoreVary: true })));
    if (found.every(Boolean)) this.python = 'kept';
  }

  async keepPython(): Promise<void> {
    this.python = 'downloading';
    try {
      await (await caches.open(cacheName(scope, python.folder))).addAll(pythonUrls());
      this.python = 'kept';
    } catch {
      this.python = 'failed';
    }
  }
}

export const offline = new Offline();

function start(workers: ServiceWorkerContainer): void {
  navigator.locks
    .request(usesLock(entryScript), { mode: 'shared' }, () => new Promise(() => {}))
    .catch(() => {});
  workers.addEventListener(
    'controllerchange',
    () => void offline.check(workers.controller!, { tookOver: true }),
  );
  if (workers.controller) void offline.check(workers.controller);

  let started = false;
  const prepareOnce = () => {
    if (!started) void offline.prepare();
    started = true;
  };
  if (engineStatus.state === 'ready') setTimeout(prepareOnce, HEAD_START_MS);
  onEvent((event) => {
    if (event.type === 'engine' && event.state === 'ready' && !started)
      setTimeout(prepareOnce, HEAD_START_MS);
    if (event.type === 'build-end') prepareOnce();
  });
  addEventListener('online', () => offline.state === 'failed' && void offline.prepare());
  setInterval(
    () =>
      workers
        .getRegistration()
        .then((found) => found?.update())
        .catch(() => {}),
    UPDATE_CHECK_MS,
  );
  addEventListener('beforeinstallprompt', (event) => {
    offline.installApp = () => (event as Event & { prompt(): Promise<unknown> }).prompt();
  });
  addEventListener('appinstalled', () => (offline.installApp = undefined));
}

// A frame on someone's page should not cost each of its readers the whole download.
if (import.meta.env.PROD && !project.embedded && 'serviceWorker' in navigator) start(navigator.serviceWorker);
else offline.state = 'unavailable';
