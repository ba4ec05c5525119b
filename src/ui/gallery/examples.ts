export interface Example {
  /** Its folder in public/examples/. */
  id: string;
  kind: 'project' | 'lesson';
  title: string;
  summary: string;
  topics: string[];
}

/** What a first visit opens. */
export const FIRST_EXAMPLE = 'shop';

export const examples: Example[] = [
  {
    id: FIRST_EXAMPLE,
    kind: 'project',
    title: 'Coffee shop',
    summary: 'Five CSV files become tested models, cubes, metrics and a dashboard. Start here.',
    topics: ['Models', 'Tests', 'Cubes', 'Dashboard'],
  },
  {
    id: 'subscriptions',
    kind: 'project',
    title: 'Subscriptions',
    summary: 'A dbt project that works out monthly recurring revenue, and what moved it.',
    topics: ['dbt', 'Snapshots', 'Unit tests', 'Parquet', 'Time windows'],
  },
  {
    id: 'pipeline',
    kind: 'project',
    title: 'Weather loggers',
    summary: 'Python parses raw logs, SQL merges them, and a cleanup runs however the pipeline ends.',
    topics: ['Python', 'Pipelines', 'Cleanup', 'Excel'],
  },
  {
    id: 'library',
    kind: 'project',
    title: 'Town library',
    summary: 'A SAYN project whose SQL tasks turn loans into fines, with a profile for stricter ones.',
    topics: ['SAYN', 'Tasks', 'Profiles'],
  },
  {
    id: 'lesson-first-metric',
    kind: 'lesson',
    title: 'From a CSV to a metric',
    summary: 'Clean a file of bike hires, catch a fault with a test, define revenue and chart it.',
    topics: ['10 minutes', 'A little SQL'],
  },
  {
    id: 'lesson-fan-out',
    kind: 'lesson',
    title: 'The fan-out trap',
    summary: 'Watch a join turn $30 into $72, then catch it, fix it, and let a cube avoid it.',
    topics: ['10 minutes', 'Joins'],
  },
];
