import type { FileContent } from '../project/types.ts';

const CODE =
  /\.(sql|ya?ml|py|md|jinja2?|j2|toml|cfg|ini|js|sh|url)$|(^|\/)(\.\w*ignore|\.gitkeep|license|readme)$/i;
/** These are read with the project, not loaded as tables. */
const UNIT_TEST_FIXTURE = /^(?!data\/|seeds\/).+\/fixtures\/.*\.csv$/i;

/** Code is held as text. Anything else stays a Blob, so its bytes reach the reader untouched. */
export function isCodeFile(path: string): boolean {
  return UNIT_TEST_FIXTURE.test(path) || CODE.test(path.replace(/\.conflict(-\d+)?$/, ''));
}

/** A file as a project holds it. */
export async function toFileContent(path: string, bytes: Blob | Uint8Array): Promise<FileContent> {
  const blob = bytes instanceof Blob;
  if (isCodeFile(path)) return decodeText(blob ? new Uint8Array(await bytes.arrayBuffer()) : bytes);
  return blob ? bytes : toBlob(bytes);
}

export function toBlob(...parts: (Uint8Array | FileContent)[]): Blob {
  return new Blob(parts as BlobPart[]);
}

export async function toBytes(content: FileContent): Promise<Uint8Array> {
  return typeof content === 'string'
    ? new TextEncoder().encode(content)
    : new Uint8Array(await content.arrayBuffer());
}

/** A copy that stays readable when the file or the database behind a Blob changes or goes. */
export function copyOf(blob: Blob): Promise<Blob> {
  return new Response(blob.stream()).blob();
}

/** In either alphabet: the plain one, or that for URLs. */
export function fromBase64(text: string): Uint8Array {
  return Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (char) => char.charCodeAt(0));
}

export function byteSize(content: FileContent): number {
  return typeof content === 'string' ? new TextEncoder().encode(content).length : content.size;
}

/** UTF-8 or UTF-16, with or without a byte-order mark, else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Code starts with an ASCII character, so a zero beside it gives away UTF-16 that has no mark.
  if ((first === 0xff && second === 0xfe) || (first && second === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second))
    return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Unless it streams, Node 20 reads this encoding as Latin-1, which has no euro sign or curly quotes.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}
