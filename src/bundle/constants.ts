/** Vite turns each top-level `const` into a `var`, which V8 must look up at every use instead of folding it in. */
export const KEEP_CONSTANTS = { topLevelVar: false };
