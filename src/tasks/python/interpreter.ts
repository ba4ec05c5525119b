import type { PyodideAPI } from 'pyodide';
import { fail, QuernError, toDiagnostic, type Diagnostic } from '../../diagnostics/index.ts';
import type { FileContent, Files, Json } from '../../project/types.ts';
import type { LogLevel } from '../../workspace/types.ts';
import { bytesOf, Disk } from './disk.ts';
import type { PythonHost } from './host.ts';
import { Interrupts } from './interrupts.ts';

const LIBRARY = '/quern';
const LENT = '/lent/file';

/** What Python may ask of its host while one request is under way. Arguments are its own JSON. */
export interface Services {
  log(line: { level: LogLevel; message: string }): void;
  [operation: string]: (argument: never) => unknown;
}

export interface Limits {
  /** On the clock of `performance.now()`. */
  deadline?: number;
  /** Stop interrupts it, once the host's count has passed this. */
  stopsBefore?: number;
}

/** An exception in a project's code. */
export class PythonError extends QuernError {
  constructor(
    diagnostic: Diagnostic,
    readonly traceback?: string,
  ) {
    super(diagnostic);
  }
}

type Reply = { value: Json } | { interrupted: true } | { error: Diagnostic; traceback: string | null };

/** Pyodide with Quern's Python library in it. Requests are synchronous: Python holds the thread. */
export class Interpreter {
  /** True after a crash: the owner must load another. */
  broken = false;
  private readonly handle: (operation: string, argument: string) => string;
  private readonly interrupts: Interrupts;
  private readonly disk: Disk;
  private services: Services | undefined;

  static async load(host: PythonHost): Promise<Interpreter> {
    try {
      const [pyodide, { library }] = await Promise.all([host.load(), import('./library.ts')]);
      return new Interpreter(pyodide, library, host);
    } catch (thrown) {
      const cause = `Python could not be loaded: ${thrown instanceof Error ? thrown.message : String(thrown)}.`;
      return fail(
        'python-unavailable',
        cause,
        'In the app it is downloaded at first use: go online, and try again.',
      );
    }
  }

  private constructor(
    private readonly pyodide: PyodideAPI,
    library: Record<string, string>,
    host: PythonHost,
  ) {
    this.disk = new Disk(pyodide.FS);
    for (const [path, text] of Object.entries(library)) this.disk.write(`${LIBRARY}/${path}`, text);
    pyodide.setStdout({ batched: (message) => this.services?.log({ level: 'info', message }) });
    pyodide.setStderr({ batched: (message) => this.services?.log({ level: 'warning', message }) });
    pyodide.setStdin({ error: true });
    pyodide.registerJsModule('_quern_host', { call: (name: string, json: string) => this.serve(name, json) });
    this.handle = pyodide.runPython(
      `import sys; sys.path.insert(0, '${LIBRARY}'); from quern.runtime import handle; handle`,
    );
    this.interrupts = new Interrupts(host);
    pyodide.setInterruptBuffer(this.interrupts.buffer);
  }

  /** Makes the project's files what Python finds in its working directory. */
  mount(files: Files): Promise<void> {
    return this.disk.mirror(files);
  }

  /** Lends Python one file, away from where it imports: its project may not be trusted. */
  async withFile(content: FileContent, use: (path: string) => void): Promise<void> {
    this.disk.write(LENT, await bytesOf(content));
    try {
      use(LENT);
    } finally {
      if (!this.broken) this.pyodide.FS.unlink(LENT);
    }
  }

  /** Throws a `PythonError` for an exception, and an `AbortError` when a limit interrupts it. */
  request<T = Json>(operation: string, argument: object, services: Services, limits: Limits = {}): T {
    this.services = services;
    this.interrupts.watch(limits);
    let reply: Reply;
    try {
      reply = JSON.parse(this.handle(operation, JSON.stringify(argument))) as Reply;
    } catch (thrown) {
      reply = this.replyFor(thrown);
    } finally {
      this.services = undefined;
    }
    // Code may catch the interruption and return as if it had finished.
    if (this.interrupts.release() || 'interrupted' in reply) throw new DOMException('Stopped.', 'AbortError');
    if ('error' in reply) throw new PythonError(reply.error, reply.traceback ?? undefined);
    return reply.value as T;
  }

  /** What escapes the library's own handler is a late interruption, or the end of the interpreter. */
  private replyFor(thrown: unknown): Reply {
    if ((thrown as { type?: string }).type === 'KeyboardInterrupt') return { interrupted: true };
    this.broken = true;
    const message = `Python crashed: ${String((thrown as Error).message).split('\n')[0]}.`;
    const remedy = 'Look for endless recursion, or for more data than fits in memory.';
    return { error: { code: 'python-crashed', severity: 'error', message, remedy }, traceback: null };
  }

  private serve(operation: string, json: string): string {
    try {
      const service =
        this.services && Object.hasOwn(this.services, operation) ? this.services[operation] : undefined;
      if (!service) {
        const cause = 'This cannot be used while tasks are being configured.';
        fail('too-early', cause, 'Move it to setup(), run() or the body of the task.');
      }
      return JSON.stringify({ value: service(JSON.parse(json) as never) });
    } catch (thrown) {
      return JSON.stringify({ error: toDiagnostic(thrown) });
    }
  }
}
