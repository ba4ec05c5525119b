export * from './diagnostic.ts';
export * from './location.ts';
export * from './suggest.ts';
export * from './wording.ts';
