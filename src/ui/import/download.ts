import Clipboard from '@lucide/svelte/icons/clipboard';
import FileJson from '@lucide/svelte/icons/file-braces';
import FileBox from '@lucide/svelte/icons/file-box';
import FileSpreadsheet from '@lucide/svelte/icons/file-spreadsheet';
import FileText from '@lucide/svelte/icons/file-text';
import type { Table } from '../../engine/types.ts';
import type { DownloadFormat } from '../../workspace/results/download/write.ts';
import { copyText } from '../kit/clipboard.ts';
import { toast, toastFailure } from '../kit/toasts.svelte.ts';
import type { MenuItem } from '../kit/types.ts';
import { saveAs } from '../project/save-as.ts';
import { api } from '../project/worker.svelte.ts';

/** A result that the engine holds, or rows at hand. */
type Source = { resultId: number } | { table: Table };

const SLOW_MILLISECONDS = 1000;

export function downloadItems(source: Source, name: string): MenuItem[] {
  const stem = name.replace(/[^\p{L}\p{N} ._-]+/gu, '_') || 'result';
  const save = (format: DownloadFormat, extension: string) => () =>
    withFile(source, format, (file) => saveAs(file, `${stem}.${extension}`));
  const copy = () =>
    withFile(source, 'clipboard', async (file) =>
      copyText(await file.text(), 'Copied. Paste it into a spreadsheet.'),
    );
  return [
    { label: 'CSV', hint: 'for spreadsheets', icon: FileSpreadsheet, onselect: save('csv', 'csv') },
    { label: 'Plain CSV', hint: 'for programs', icon: FileText, onselect: save('plain-csv', 'csv') },
    { label: 'Parquet', hint: 'keeps types', icon: FileBox, onselect: save('parquet', 'parquet') },
    { label: 'JSON', icon: FileJson, onselect: save('json', 'json') },
    'separator',
    { label: 'Copy to clipboard', icon: Clipboard, onselect: copy },
  ];
}

async function withFile(source: Source, format: DownloadFormat, use: (file: Blob) => unknown): Promise<void> {
  const cancel = { label: 'Cancel', run: () => void api.intake.cancel('download') };
  const timer = setTimeout(() => toast('Preparing the file…', { action: cancel }), SLOW_MILLISECONDS);
  try {
    const rows = 'table' in source ? source.table : await api.results.relationOf(source.resultId);
    await use(await api.intake.download(rows, format));
  } catch (thrown) {
    toastFailure(thrown);
  } finally {
    clearTimeout(timer);
  }
}
