import type { Meta } from '../../../semantic/types.ts';
import type { NodeDetail, NodeView, ProjectView } from '../../../workspace/types.ts';

export type KnownColumn = NodeDetail['columns'][number];

/** What completion and hover can ask about the project. */
export interface Knowledge {
  view: Pick<ProjectView, 'nodes' | 'macros' | 'vars'>;
  columnsOf(node: NodeView): Promise<KnownColumn[]>;
  meta(): Promise<Meta>;
  /** JSON Schemas of the YAML files. */
  schemas(): Promise<Record<string, object>>;
}

/** A place in the text of a file, or of the console when there is no `path`. */
export interface Cursor {
  text: string;
  offset: number;
  path?: string;
}
