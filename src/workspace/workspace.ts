import type { Manifest } from '../compiler/manifest.ts';
import type { Diagnostic } from '../diagnostics/index.ts';
import type { Table } from '../engine/types.ts';
import type { FileContent, ProjectSettings } from '../project/types.ts';
import { build } from './build/build.ts';
import { runCommandLine, type CommandOutput } from './commands/in-app.ts';
import { runSql } from './console.ts';
import { ExportService } from './export.ts';
import { HistoryService } from './history/service.ts';
import { IntakeService } from './intake/service.ts';
import { LessonService } from './lesson.ts';
import { LineageService } from './lineage/service.ts';
import { PipelineService } from './pipelines/service.ts';
import { ResultService } from './results/service.ts';
import { ReviewService } from './review/service.ts';
import { SavedService } from './saved.ts';
import { SemanticService } from './semantic/service.ts';
import { Session } from './session.ts';
import type {
  BuildOptions,
  BuildResult,
  Host,
  NodeDetail,
  ProjectView,
  ViewUpdate,
  WorkspaceEvent,
} from './types.ts';
import { describeNode, Views } from './views.ts';

/** The one API behind the app, the command and the library. Plain data goes in and comes out. */
export class Workspace {
  readonly results: ResultService;
  readonly history: HistoryService;
  readonly semantic: SemanticService;
  readonly intake: IntakeService;
  readonly pipelines: PipelineService;
  readonly saved: SavedService;
  readonly lesson: LessonService;
  readonly exporter: ExportService;
  readonly lineage: LineageService;
  readonly review: ReviewService;
  /** For commands, which run beside the workspace. It does not cross to the page. */
  readonly session: Session;
  private readonly views: Views;

  constructor(host: Host) {
    this.session = new Session(host);
    this.views = new Views(this.session);
    this.results = new ResultService(this.session);
    this.history = new HistoryService(this.session);
    this.semantic = new SemanticService(this.session);
    this.intake = new IntakeService(this.session);
    this.pipelines = new PipelineService(this.session);
    this.saved = new SavedService(this.session, this.semantic);
    this.lineage = new LineageService(this.session);
    this.exporter = new ExportService(this.session, this.semantic);
    this.review = new ReviewService(this.session);
    this.lesson = new LessonService(this.session, this.semantic);
  }

  /** Opens a project in place of the current one. */
  setFiles(files: Record<string, FileContent>, settings: ProjectSettings = {}): void {
    this.session.open(files, settings);
  }

  /** Writes files; `null` deletes one. */
  updateFiles(changes: Record<string, FileContent | null>): void {
    this.session.update(changes);
  }

  /** Boots the engine ahead of its first use. */
  async start(): Promise<void> {
    await this.session.boot();
  }

  /** The project as it stands. It needs no engine and does not wait for a running build. */
  async compile(): Promise<ProjectView> {
    const compilation = await this.session.compile();
    return this.views.whole(compilation, this.checkServices(compilation.manifest));
  }

  /** `compile`, for a caller that holds the view with this token. */
  async compileSince(token?: string): Promise<ViewUpdate> {
    return this.views.update(await this.compile(), token);
  }

  async describe(id: string): Promise<NodeDetail> {
    return this.lineage.withInherited(id, await this.session.turn((turn) => describeNode(turn, id)));
  }

  async build(options: BuildOptions = {}): Promise<BuildResult> {
    return build(this.session, options, (manifest) => this.checkServices(manifest));
  }

  /** Runs SQL with Jinja, after building what it reads. */
  sql(text: string): Promise<Table> {
    return this.session.turn((turn) => runSql(this.session, turn, text));
  }

  /** Runs a line of the command bar. The caller applies the files that it wants written. */
  command(line: string): Promise<CommandOutput> {
    return runCommandLine(this, line);
  }

  /** JSON Schemas of the YAML files, by kind of file. */
  async schemas(): Promise<Record<string, object>> {
    return (await import('../project/json-schemas.ts')).jsonSchemas();
  }

  /** Stops whatever is running or waiting. */
  cancel(): void {
    this.review.cancel();
    this.session.cancel();
  }

  subscribe(listener: (event: WorkspaceEvent) => void): () => void {
    return this.session.subscribe(listener);
  }

  async close(): Promise<void> {
    await Promise.all([this.review.release(), this.session.close()]);
  }

  /** Problems in the files that the compiler leaves to the services. */
  private checkServices(manifest: Manifest): Diagnostic[] {
    return [
      ...this.semantic.diagnostics(manifest),
      ...this.saved.diagnostics(manifest),
      ...this.lesson.diagnostics(),
    ];
  }
}
