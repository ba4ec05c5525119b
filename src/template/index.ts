import type { Snippet } from '../diagnostics/index.ts';
import { Interpreter, type InterpreterOptions } from './run/interpreter.ts';
import type { MappedText } from './source-map.ts';
import { parseTemplate } from './template.ts';
import { Callable } from './values/callable.ts';
import { fromPlain, toPlain, type Input, type Plain } from './values/json.ts';
import { Undefined, type Value } from './values/values.ts';

export { findBlocks, type Block } from './syntax/blocks.ts';
export { hasJinja } from './template.ts';

/** A function for templates to call. A `QuernError` that it throws is given the place of the call. */
export type TemplateFunction = (args: Plain[], keywords: Record<string, Plain>) => Input | void;

interface RenderOptions extends InterpreterOptions {
  variables?: Record<string, Input>;
  functions?: Record<string, TemplateFunction>;
}

/** Renders Jinja to text, with a map back to the source. Throws a located `QuernError`. */
export function renderTemplate(snippet: Snippet, options: RenderOptions = {}): MappedText {
  return new Interpreter(options).render(parseTemplate(snippet), globalsOf(options));
}

/** The same, but a template that prints one value and nothing else gives that value, not its text. */
export function renderValue(snippet: Snippet, options: RenderOptions = {}): Plain {
  const interpreter = new Interpreter(options);
  return interpreter.guard(snippet, () =>
    toPlain(interpreter.renderValue(parseTemplate(snippet), globalsOf(options))),
  );
}

function globalsOf({ variables = {}, functions = {} }: RenderOptions): Map<string, Value> {
  return new Map([
    ...Object.entries(variables).map(([name, value]) => [name, fromPlain(value)] as const),
    ...Object.entries(functions).map(([name, body]) => [name, toCallable(body)] as const),
  ]);
}

export function toCallable(implementation: TemplateFunction): Value {
  const plain = (value: Value) => (value instanceof Undefined ? value.fail() : toPlain(value));
  return new Callable((args, keywords) => {
    const named = Object.fromEntries([...keywords].map(([key, value]) => [key, plain(value)]));
    const result = implementation(args.map(plain), named);
    return result === undefined ? '' : fromPlain(result);
  });
}
