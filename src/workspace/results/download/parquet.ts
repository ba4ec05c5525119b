import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { fail } from '../../../diagnostics/index.ts';
import type { Column, Value } from '../../../engine/types.ts';
import { uniqueNames } from '../../../ingest/names.ts';
import { fieldsOf, membersOf, unscaled } from '../../column-types.ts';

type SchemaElement = ParquetWriter['schema'][number];

/** A column or a part of one: its place in the file's schema, and its values as the writer takes them. */
interface Field {
  schema: SchemaElement[];
  convert(value: Value | undefined): unknown;
}

type Scalar = [Omit<SchemaElement, 'name'>, (value: Value) => unknown];

export async function parquetBlob(columns: Column[], pages: AsyncIterable<Value[][]>): Promise<Blob> {
  const names = uniqueNames(columns.map(({ name }) => name));
  const fields = columns.map(({ type }, index) => fieldOf(names[index]!, type));
  const schema = [{ name: 'root', num_children: fields.length }, ...fields.flatMap((field) => field.schema)];
  const writer = new ByteWriter();
  const file = new ParquetWriter({ writer, schema, createdBy: 'Quern' });
  for await (const rows of pages) {
    const columnData = fields.map(({ convert }, index) => ({
      name: names[index]!,
      data: rows.map((row) => convert(row[index])),
    }));
    await file.write({ columnData, rowGroupSize: rows.length });
  }
  await file.finish();
  return new Blob([writer.getBuffer()]);
}

function fieldOf(name: string, type: string, repetition: 'OPTIONAL' | 'REQUIRED' = 'OPTIONAL'): Field {
  const field = (
    element: Omit<SchemaElement, 'name'>,
    inside: SchemaElement[],
    convert: (value: never) => unknown,
  ): Field => ({
    schema: [{ name, repetition_type: repetition, ...element }, ...inside],
    convert: (value) => (value == null ? null : convert(value as never)),
  });
  const itemType = /^([^]*)\[\d*\]$/.exec(type)?.[1];
  if (itemType !== undefined) {
    const item = fieldOf('element', itemType);
    const inside = [{ name: 'list', repetition_type: 'REPEATED', num_children: 1 } as const, ...item.schema];
    return field({ converted_type: 'LIST', num_children: 1 }, inside, (items: Value[]) =>
      items.map(item.convert),
    );
  }
  if (type.startsWith('MAP(')) {
    const [keyType = '', valueType = ''] = membersOf(type);
    // The engine hands over every key as text.
    const key = fieldOf(
      'key',
      /^(?:BOOLEAN|STRUCT.*|MAP.*|.*\])$/.test(keyType) ? 'VARCHAR' : keyType,
      'REQUIRED',
    );
    const value = fieldOf('value', valueType);
    const inside = [
      { name: 'key_value', repetition_type: 'REPEATED', num_children: 2 } as const,
      ...key.schema,
      ...value.schema,
    ];
    return field({ converted_type: 'MAP', num_children: 1 }, inside, (map: Record<string, Value>) =>
      Object.entries(map).map((entry) => ({ key: key.convert(entry[0]), value: value.convert(entry[1]) })),
    );
  }
  const members = fieldsOf(type)?.map((member) => ({
    name: member.name,
    ...fieldOf(member.name, member.type),
  }));
  if (members) {
    return field(
      { num_children: members.length },
      members.flatMap(({ schema }) => schema),
      (struct: Record<string, Value>) =>
        Object.fromEntries(members.map((member) => [member.name, member.convert(struct[member.name])])),
    );
  }
  const [element, convert] = scalarOf(type);
  return field(element, [], convert);
}

function scalarOf(type: string): Scalar {
  const integer = (value: Value) => BigInt(value as number | string);
  const [, precision, scale] =
    /^DECIMAL\((\d+), ?(\d+)\)$/.exec(type.replace(/^U?HUGEINT$/, 'DECIMAL(38,0)'))?.map(Number) ?? [];
  if (precision !== undefined && scale !== undefined) {
    const storage =
      precision > 18
        ? ({ type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16 } as const)
        : ({ type: 'INT64' } as const);
    return [{ ...storage, converted_type: 'DECIMAL', precision, scale }, (value) => unscaled(value, scale)];
  }
  if (type.startsWith('TIMESTAMP')) {
    const unit = type === 'TIMESTAMP_NS' ? 'NANOS' : 'MICROS';
    const logical = { type: 'TIMESTAMP', unit, isAdjustedToUTC: type.endsWith('ZONE') } as const;
    return [
      { type: 'INT64', logical_type: logical },
      (value) => nanoseconds(value) / (unit === 'NANOS' ? 1n : 1000n),
    ];
  }
  if (/^(?:U?TINYINT|U?SMALLINT|INTEGER)$/.test(type)) return [{ type: 'INT32' }, Number];
  const others: Record<string, Scalar> = {
    BOOLEAN: [{ type: 'BOOLEAN' }, Boolean],
    UINTEGER: [{ type: 'INT64' }, integer],
    BIGINT: [{ type: 'INT64' }, integer],
    UBIGINT: [{ type: 'INT64', converted_type: 'UINT_64' }, integer],
    FLOAT: [{ type: 'FLOAT' }, Number],
    DOUBLE: [{ type: 'DOUBLE' }, Number],
    DATE: [
      { type: 'INT32', converted_type: 'DATE' },
      (value) => Number(nanoseconds(value) / 86_400_000_000_000n),
    ],
    TIME: [
      { type: 'INT64', logical_type: { type: 'TIME', unit: 'MICROS', isAdjustedToUTC: false } },
      (value) => nanoseconds(`1970-01-01 ${value as string}`) / 1000n,
    ],
    UUID: [{ type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16, logical_type: { type: 'UUID' } }, String],
    BLOB: [{ type: 'BYTE_ARRAY' }, blobBytes],
  };
  const text = (value: Value) => (typeof value === 'object' ? JSON.stringify(value) : String(value));
  return others[type] ?? [{ type: 'BYTE_ARRAY', converted_type: 'UTF8' }, text];
}

function nanoseconds(value: Value): bigint {
  const [, date, time = '00:00:00', fraction = ''] =
    /^(\d{4}-\d\d-\d\d)(?: ([\d:]{8})\.?(\d*))?$/.exec(String(value)) ?? [];
  if (date === undefined) {
    fail(
      'cannot-export',
      `The date ${String(value)} lies outside the years 1 to 9999.`,
      'Cast the column to text, or download CSV.',
    );
  }
  return BigInt(Date.parse(`${date}T${time}Z`)) * 1_000_000n + BigInt(fraction.padEnd(9, '0'));
}

/** The engine prints a byte that is not plain ASCII as `\xFF`. */
function blobBytes(value: Value): Uint8Array {
  const characters = String(value).match(/\\x[\dA-F]{2}|[^]/g) ?? [];
  return Uint8Array.from(characters, (text) =>
    text.length === 1 ? text.charCodeAt(0) : parseInt(text.slice(2), 16),
  );
}
