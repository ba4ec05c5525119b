/**
 * The engine is 27 MB of WebAssembly, of which a run uses little. These have V8 check only the
 * functions that are called, and optimise only those that are really hot.
 */
export const V8_FLAGS = ['--wasm-lazy-validation', '--wasm-tiering-budget=30000000'];
