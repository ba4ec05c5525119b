import { Document, isScalar, isSeq, visit } from 'yaml';

export const YAML_STYLE = { lineWidth: 110, flowCollectionPadding: false };

/** YAML as a person writes it: short lists on one line, and a gap before each of the `spaced` keys. */
export function toYaml(value: unknown, { comment = [] as string[], spaced = [] as string[] } = {}): string {
  // In the older version more words need quotes, such as no and on, so the file means the same in both.
  const document = new Document(value, { compat: 'yaml-1.1', aliasDuplicateObjects: false });
  visit(document, {
    Pair(_, { key, value: inner }) {
      if (isScalar(key) && spaced.includes(String(key.value))) key.spaceBefore = true;
      if (isSeq(inner) && inner.items.every(isScalar)) inner.flow = true;
    },
  });
  if (comment.length > 0) document.commentBefore = comment.map((line) => ` ${line}`).join('\n');
  return document.toString(YAML_STYLE);
}
