import { locate, type Location, type Snippet } from '../diagnostics/index.ts';

/** The output from `start` to `end` came from the characters `from` to `to` of a source. */
export interface Span {
  start: number;
  end: number;
  /** An index into the map's `sources`. */
  source: number;
  from: number;
  to: number;
  /** The output was copied character by character, rather than computed by a tag. */
  verbatim: boolean;
}

/** Spans are in output order and never overlap. Generated text has none. */
export interface SourceMap {
  sources: Snippet[];
  spans: Span[];
}

export interface MappedText {
  text: string;
  map: SourceMap;
}

/** Where the character at `offset` was written. The end of a span counts as part of it. */
export function locateOutput(map: SourceMap, offset: number): Location | undefined {
  const span = map.spans.findLast(({ start }) => start <= offset);
  if (!span || offset > span.end) return undefined;
  const source = map.sources[span.source]!;
  return span.verbatim ? locate(source, span.from + offset - span.start) : locate(source, span.from, span.to);
}

export function slice({ text, map }: MappedText, start: number, end = text.length): MappedText {
  const spans: Span[] = [];
  for (const span of map.spans) {
    const first = Math.max(span.start, start);
    const last = Math.min(span.end, end);
    if (first >= last) continue;
    const from = span.verbatim ? span.from + first - span.start : span.from;
    const to = span.verbatim ? from + last - first : span.to;
    spans.push({ ...span, start: first - start, end: last - start, from, to });
  }
  return { text: text.slice(start, end), map: { sources: map.sources, spans } };
}

/** Joins texts and their maps. A plain string is generated text, which maps to nothing. */
export function concat(...parts: (MappedText | string)[]): MappedText {
  let text = '';
  const sources: Snippet[] = [];
  const spans: Span[] = [];
  for (const part of parts) {
    if (typeof part === 'string') {
      text += part;
      continue;
    }
    const indexes = part.map.sources.map((source) => {
      const known = sources.indexOf(source);
      return known === -1 ? sources.push(source) - 1 : known;
    });
    for (const span of part.map.spans) {
      const start = span.start + text.length;
      spans.push({ ...span, start, end: span.end + text.length, source: indexes[span.source]! });
    }
    text += part.text;
  }
  return { text, map: { sources, spans } };
}
