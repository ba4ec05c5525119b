import { QuernError } from '../../diagnostics/index.ts';
import { doubt, excerpt, notice, refuse, setting } from '../problems.ts';
import type { LoadContext, OpenFile } from '../types.ts';
import { byteChunks, concatBytes, type Chunk } from './bytes.ts';
import { guessCodePage, WESTERN } from './code-page.ts';
import { characterBoundary, composeAccents, isAscii, isUtf8, repairUtf8, surveyUtf8 } from './utf8.ts';

/** A file of text in any encoding, to be read as UTF-8 as often as needed. */
export interface TextFile {
  path: string;
  encoding: string;
  chunks(): AsyncGenerator<Chunk>;
}

/** A file that starts as UTF-8 is read as such in one pass. This says that it goes on otherwise. */
export class LateInvalidBytes extends Error {}

const SAMPLE_BYTES = 256 * 2 ** 10;
const LINE_FEED = 10;

export async function openText(file: OpenFile, context: LoadContext): Promise<TextFile> {
  const { path } = file;
  const head: Uint8Array = (await byteChunks(file).next()).value?.bytes ?? new Uint8Array();
  const given = context.options.encoding;
  let encoding = given === undefined ? markedEncoding(head) : knownEncoding(path, given);
  if (given !== undefined && /^utf-?16$/i.test(given)) encoding = markedEncoding(head) ?? encoding;
  if (!encoding?.startsWith('utf-16')) refuseBinary(path, head);

  const invalid = (encoding ?? 'utf-8') === 'utf-8' ? await firstInvalid(file, context) : undefined;
  if (invalid) {
    const { valid, strays } = surveyUtf8(invalid.sample);
    const guess = guessCodePage(invalid.sample);
    const mostlyUtf8 = valid + invalid.validBefore >= strays.length * (guess === WESTERN ? 1 : 4);
    encoding ??= mostlyUtf8 ? 'utf-8' : guess;
    context.warnings.push(await explain(file, encoding, invalid));
  }
  encoding ??= 'utf-8';
  const pieces = () => (encoding === 'utf-8' ? byteChunks(file) : transcode(file, encoding));
  const clean = (bytes: Uint8Array) => {
    if (isAscii(bytes)) return bytes;
    if (!invalid && !isUtf8(bytes)) throw new LateInvalidBytes();
    const valid = invalid && encoding === 'utf-8' ? repairUtf8(bytes) : bytes;
    return context.typing === 'careful' ? composeAccents(valid) : valid;
  };
  return {
    path,
    encoding,
    async *chunks() {
      let first = true;
      for await (const { bytes, fraction } of wholeCharacters(pieces())) {
        yield { bytes: clean(first && hasUtf8Mark(bytes) ? bytes.subarray(3) : bytes), fraction };
        first = false;
      }
    },
  };
}

function hasUtf8Mark(bytes: Uint8Array): boolean {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
}

/** From a byte-order mark, or from the zero bytes that UTF-16 gives separators and digits. */
function markedEncoding(head: Uint8Array): string | undefined {
  if (hasUtf8Mark(head)) return 'utf-8';
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const sample = head.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at & 1]! += Number(byte === 0)));
  const side = zeros[1]! > zeros[0]! ? 1 : 0;
  const [many, few] = [zeros[side]!, zeros[1 - side]!];
  // Asian text has few zeros, but has one beside each line feed.
  const wideLineFeed = sample.some(
    (byte, at) => byte === LINE_FEED && (at & 1) !== side && sample[at ^ 1] === 0,
  );
  if (many < Math.max(2, sample.length / (wideLineFeed ? 10 : 3)) || few * 8 >= many) return undefined;
  return side === 1 ? 'utf-16le' : 'utf-16be';
}

const ALIASES: Record<string, string> = {
  'latin-1': WESTERN,
  'utf-8-sig': 'utf-8',
  cp932: 'shift_jis',
  cp936: 'gbk',
  cp949: 'euc-kr',
  cp950: 'big5',
};

function knownEncoding(path: string, label: string): string {
  try {
    return new TextDecoder(ALIASES[label.toLowerCase()] ?? label).encoding;
  } catch {
    return refuse(
      'unknown-encoding',
      { path },
      `is to be read as ${excerpt(label)}, which is not an encoding that Quern knows.`,
      'Use a name such as utf-8, utf-16le, windows-1250 or shift_jis.',
    );
  }
}

function refuseBinary(path: string, head: Uint8Array): void {
  const sample = head.subarray(0, 4096);
  const controls = sample.filter((byte) => byte > 1 && byte < 27 && (byte < 9 || byte > 13)).length;
  const blank = sample.length > 0 && sample.every((byte) => byte === 0);
  if (!blank && (controls < 4 || controls < sample.length / 50)) return;
  refuse(
    'mislabelled-file',
    { path },
    'holds binary data, not text.',
    'Export it as CSV, JSON, Parquet or xlsx.',
  );
}

async function* wholeCharacters(chunks: AsyncGenerator<Chunk>): AsyncGenerator<Chunk> {
  let rest: Uint8Array[] = [];
  for await (const { bytes: next, fraction } of chunks) {
    const bytes = concatBytes([...rest, next]);
    const cut = fraction === 1 ? bytes.length : characterBoundary(bytes);
    rest = cut < bytes.length ? [bytes.slice(cut)] : [];
    yield { bytes: bytes.subarray(0, cut), fraction };
  }
}

async function* transcode(file: OpenFile, encoding: string): AsyncGenerator<Chunk> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const encoder = new TextEncoder();
  try {
    for await (const { bytes, fraction } of byteChunks(file)) {
      // Streaming also avoids a shortcut in Node that reads Windows-1252 as Latin-1.
      yield { bytes: encoder.encode(decoder.decode(bytes, { stream: true })), fraction };
    }
    decoder.decode();
  } catch (thrown) {
    if (thrown instanceof QuernError || !(thrown instanceof TypeError)) throw thrown;
    refuse(
      'wrong-encoding',
      { path: file.path },
      `is not valid ${encoding}: it is cut short, or in another encoding.`,
      `Export it again as UTF-8, or set ${setting('encoding')}.`,
    );
  }
}

interface Invalid {
  /** Starts at the line that is not UTF-8. */
  sample: Uint8Array;
  offset: number;
  /** Roughly how many characters beyond ASCII came before, all valid. */
  validBefore: number;
}

async function firstInvalid(
  file: OpenFile,
  { sink, surveysEncoding }: LoadContext,
): Promise<Invalid | undefined> {
  let offset = 0;
  let validBefore = 0;
  for await (const { bytes } of wholeCharacters(byteChunks(file))) {
    if (!isUtf8(bytes)) {
      const start = bytes.lastIndexOf(LINE_FEED, surveyUtf8(bytes).strays[0]) + 1;
      validBefore += surveyUtf8(bytes.subarray(0, start)).valid;
      return { sample: bytes.subarray(start, start + SAMPLE_BYTES), offset: offset + start, validBefore };
    }
    if (!surveysEncoding) break;
    if (offset === 0 && bytes.length > 2 * SAMPLE_BYTES)
      validBefore = surveyUtf8(bytes.subarray(0, SAMPLE_BYTES)).valid;
    offset += bytes.length;
    await sink.pause();
  }
  return undefined;
}

async function explain(file: OpenFile, encoding: string, { sample, offset }: Invalid) {
  const place = { path: file.path, line: await lineAt(file, offset) };
  const start = sample.subarray(0, 2000);
  const text = new TextDecoder(encoding).decode(encoding === 'utf-8' ? repairUtf8(start) : start, {
    stream: true,
  });
  const word = excerpt(/[\w ]*[^\0-\x7f][^,;|"\t\r\n]*/.exec(text)?.[0].trim() ?? text);
  const remedy = `If that looks wrong, set ${setting('encoding')}.`;
  if (encoding === 'utf-8') {
    const predicate = `has bytes that do not fit the file's encoding, UTF-8. They were read as ${WESTERN}.`;
    return doubt('mixed-encoding', place, predicate, 'Check that line, and save the file again as UTF-8.');
  }
  const report = encoding === WESTERN ? notice : doubt;
  return report(
    'guessed-encoding',
    place,
    `is not UTF-8, so the encoding ${encoding} was used: ${word}.`,
    remedy,
  );
}

async function lineAt(file: OpenFile, offset: number): Promise<number> {
  let line = 1;
  for await (const { bytes } of byteChunks(file)) {
    for (let at = bytes.indexOf(LINE_FEED); at !== -1 && at < offset; at = bytes.indexOf(LINE_FEED, at + 1))
      line++;
    offset -= bytes.length;
    if (offset <= 0) break;
  }
  return line;
}
