import { fullMessage, isCancellation, toDiagnostic } from '../../diagnostics/index.ts';

interface ToastOptions {
  tone?: 'neutral' | 'success' | 'danger';
  action?: { label: string; run(): void };
}

interface Toast extends ToastOptions {
  id: number;
  message: string;
}

const MOST_SHOWN = 3;
let nextId = 0;

export const toasts = $state<Toast[]>([]);

/** A passing message. One with an action or an error stays long enough to be read and used. */
export function toast(message: string, options: ToastOptions = {}): void {
  const id = nextId++;
  toasts.push({ id, message, ...options });
  if (toasts.length > MOST_SHOWN) toasts.shift();
  setTimeout(() => dismissToast(id), options.action || options.tone === 'danger' ? 12_000 : 4000);
}

/** Tells what went wrong, unless it was only stopped. */
export function toastFailure(thrown: unknown): void {
  if (!isCancellation(thrown)) toast(fullMessage(toDiagnostic(thrown)), { tone: 'danger' });
}

export function dismissToast(id: number): void {
  const index = toasts.findIndex((shown) => shown.id === id);
  if (index !== -1) toasts.splice(index, 1);
}
