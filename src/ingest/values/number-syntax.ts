export type Mark = '.' | ',';

/** A number as written: `digits / 10 ** scale`. */
export interface WrittenNumber {
  /** With a minus sign if negative. */
  digits: string;
  scale: number;
  /** The decimal mark that this spelling proves. */
  mark?: Mark;
  /** The lone mark of 1,234 or 1.234. If it is the decimal mark, the scale is 3 more. */
  either?: Mark;
  /** A currency or percent sign. */
  unit?: string;
  /** Spelled as identifiers are: with a leading zero, or like 12E3, a phone number or an IP address. */
  code: boolean;
}

const CURRENCY =
  '(?:US|CA?|AU?|NZ|HK|R|S|MX)?\\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|INR|BRL|SEK|NOK|DKK|PLN|CZK|HUF|kr\\.?|zł|Kč|円|元';
const DECORATED = new RegExp(
  `^(?<before>[-+])? ?(?<prefix>${CURRENCY})? ?(?<inside>[-+(])?` +
    `(?<body>[\\d.,](?:[\\d.,' ]*[\\d.,])?)(?:[eE](?<exponent>[-+]?\\d{1,3}))?` +
    `(?<after>[-)])? ?(?<suffix>%|${CURRENCY})?$`,
  'u',
);
const IP_ADDRESS = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/;

/** Reads any common spelling of a number: `(1,234.50)`, `1 234,5 €`, `12%`, `1.2e-3`, `7.25-`. */
export function parseNumber(written: string): WrittenNumber | undefined {
  // What programs write for a double, which a large file may have millions of.
  const [, whole, fraction] = /^(-?(?:0|[1-9]\d*))\.(\d{4,})$/.exec(written) ?? [];
  if (fraction) return { digits: whole + fraction, scale: fraction.length, mark: '.', code: false };
  let text = written.trim();
  if (/[^ -~]/.test(text)) text = text.normalize('NFKC').replace(/[−–]/g, '-').replaceAll('’', "'");
  // The accounting format of spreadsheets shows zero as a dash.
  if (text.length < 8)
    text = text.replace(/^(\p{Sc}) *-$|^- *(\p{Sc})$/u, (_, before = '', after = '') => `${before}0${after}`);
  const bracketed = text.startsWith('(') && text.endsWith(')');
  const parts = DECORATED.exec(bracketed ? text.slice(1, -1) : text)?.groups;
  if (!parts) return undefined;
  const { before, prefix, inside, body = '', exponent, after, suffix } = parts;
  const signs = `${bracketed ? '()' : ''}${before ?? ''}${inside ?? ''}${after ?? ''}`;
  const number = parseBody(body, exponent !== undefined);
  if (!number || !['', '+', '-', '()'].includes(signs) || (prefix && suffix)) return undefined;
  if (signs !== '' && signs !== '+') number.digits = `-${number.digits}`;
  number.scale += (suffix === '%' ? 2 : 0) - Number(exponent ?? 0);
  number.unit = prefix ?? suffix;
  number.code ||= /^(?:\+[\d ]{8,}|\d{2,}E\d+)$/.test(text) || IP_ADDRESS.test(text);
  return number;
}

function parseBody(body: string, scientific: boolean): WrittenNumber | undefined {
  const digits = body.replace(/\D/g, '');
  if (digits === '') return undefined;
  const code = /^0\d/.test(body);
  if (digits.length === body.length) return { digits, scale: 0, code };
  if (!scientific && /^[1-9]\d{0,2}[.,]\d{3}$/.test(body))
    return { digits, scale: 0, either: body.at(-4) as Mark, code };

  const decimal = /^(.*)([.,])(\d*)$/.exec(body);
  if (decimal && !decimal[1]!.includes(decimal[2]!)) {
    const [, whole = '', mark, fraction = ''] = decimal;
    if (mark === ',' && fraction === '') return undefined;
    return /^\d*$/.test(whole) || isGrouped(whole)
      ? { digits, scale: fraction.length, mark: mark as Mark, code }
      : undefined;
  }
  if (!isGrouped(body)) return undefined;
  return { digits, scale: 0, mark: body.includes(',') ? '.' : body.includes('.') ? ',' : undefined, code };
}

/** In threes, or in the Indian way: 12,34,567. */
function isGrouped(whole: string): boolean {
  return /^[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*$|^[1-9]\d?(?:,\d\d)+,\d{3}$/.test(whole);
}
