import {
  locate,
  QuernError,
  startOf,
  unknownName,
  type Diagnostic,
  type Snippet,
} from '../../diagnostics/index.ts';
import type { Json, Project, Reference } from '../../project/types.ts';
import type { Relation } from '../../sql/quote.ts';
import type { MappedText } from '../../template/source-map.ts';
import { hasJinja, parseTemplate, type Template } from '../../template/template.ts';
import { call } from '../../template/values/callable.ts';
import { fromPlain } from '../../template/values/json.ts';
import { toText } from '../../template/values/text.ts';
import { Dict, type Value } from '../../template/values/values.ts';
import { fingerprint } from '../fingerprint.ts';
import { RenderContext } from './context.ts';
import { modelOf } from './graph.ts';
import { MacroLibrary, type MacroSource } from './macro-library.ts';
import type { GenericTestCall, NamedNode, Rendered, RenderScope } from './types.ts';

/** In a test's arguments, these calls need no braces around them. */
const BARE_CALL = /^\s*(?:env_var|ref|var|source|doc)\s*\(.+\)\s*$/;

/** Jinja with a project's macros and context. Each method throws a located `QuernError`. */
export class Renderer {
  private readonly library: MacroLibrary;
  private cachedFingerprint?: string;

  constructor(private readonly project: Project) {
    this.library = new MacroLibrary(project);
  }

  /** Problems in the project's macro files. A broken macro fails only the nodes that call it. */
  get diagnostics(): Diagnostic[] {
    return this.library.diagnostics;
  }

  get macros(): MacroLibrary['listed'] {
    return this.library.listed;
  }

  /** Of all that a template can draw on. Which of it a dynamic one will use is not known until it runs. */
  get fingerprint(): string {
    const { macros, vars, packageVars, env, dispatch, target } = this.project;
    return (this.cachedFingerprint ??= fingerprint(macros, vars, packageVars, env, dispatch, target));
  }

  render(snippet: Snippet, scope: RenderScope): Rendered {
    const template = parseTemplate(snippet);
    const context = new RenderContext(this.project, this.library, scope);
    const rendered = finish(context, () => context.interpreter.render(template, context.globals));
    rendered.untakenReferences = untakenReferences(template, context);
    return rendered;
  }

  /** Calls the macro `test_<type>`. */
  renderGenericTest(test: GenericTestCall, scope: RenderScope): Rendered {
    const context = new RenderContext(this.project, this.library, scope);
    const { at } = test;
    return finish(context, () =>
      context.interpreter.guard(at, () => {
        const macro = context.macro(this.testMacro(test.type, scope.packageName));
        const keywords = new Map<string, Value>([['model', context.relationValue(test.model, null)]]);
        if (test.column !== undefined) keywords.set('column_name', test.column);
        for (const [name, value] of Object.entries(test.arguments))
          keywords.set(name, argumentValue(value, context));
        const text = toText(call(macro, [], keywords));
        const whole = { start: 0, end: text.length, source: 0, from: 0, to: at.text.length, verbatim: false };
        return { text, map: { sources: [at], spans: [whole] } };
      }),
    );
  }

  /** True when the project defines this macro, or overrides dbt's. */
  definesMacro(name: string): boolean {
    return this.library.override(name, []) !== undefined;
  }

  /** Where a node lives, through `generate_schema_name` and its kin when the project has them. */
  relationFor(node: NamedNode): Relation {
    const { target, conventions } = this.project;
    const setting = (key: string) => String(node.config[key] ?? '').trim() || null;
    const [schema, database, alias] = [setting('schema'), setting('database'), setting('alias')];
    const suffixed = conventions.customSchema === 'suffix' ? `${target.schema}_${schema}` : schema;
    return {
      database:
        setting('target_database') ??
        this.generated('generate_database_name', database, node) ??
        database ??
        target.database,
      schema:
        setting('target_schema') ??
        this.generated('generate_schema_name', schema, node) ??
        (schema && suffixed) ??
        target.schema,
      name: this.generated('generate_alias_name', alias, node) ?? alias ?? node.name,
    };
  }

  /** What the project's own naming macro says, if it has one. */
  private generated(name: string, custom: string | null, node: NamedNode): string | undefined {
    const source = this.library.override(name, [node.packageName]);
    if (!source) return undefined;
    const context = new RenderContext(this.project, this.library, {
      packageName: node.packageName,
      node: { ...node, id: `${node.kind}.${node.name}` },
      resolve: ({ name: table }) => ({ relation: { ...this.project.target, name: table } }),
    });
    return context.interpreter.guard({ text: '', location: startOf(node.file) }, () => {
      const result = call(context.macro(source), [custom, modelOf(context)]);
      return (result !== null && toText(result).trim()) || undefined;
    });
  }

  private testMacro(type: string, packageName: string): MacroSource {
    const { library } = this;
    const [name = '', namespace] = type.split('.').reverse();
    const found = namespace
      ? library.member(namespace, `test_${name}`)
      : (library.written(`test_${name}`, [packageName]) ?? library.member('dbt', `test_${name}`));
    if (found) return found;
    const known = namespace ? library.package(namespace)?.keys() : library.names([packageName]);
    throw new QuernError(
      unknownName({
        code: 'unknown-test',
        message: known
          ? `There is no test ${type}.`
          : `The test ${type} needs the package ${namespace}, which is not installed.`,
        name,
        candidates: [...(known ?? [])]
          .flatMap((macro) => /^test_(.+)/.exec(macro)?.[1] ?? [])
          // Long names share long stems, so only a slip of a few letters counts as a misspelling.
          .filter((candidate) => Math.abs(candidate.length - name.length) <= 1),
        remedy: namespace
          ? `Run "dbt deps" and add dbt_packages/${namespace} to the project.`
          : `Define it with {% test ${name}(model, column_name) %} in macros/.`,
      }),
    );
  }
}

function finish(context: RenderContext, render: () => MappedText): Rendered {
  let output: MappedText = { text: '', map: { sources: [], spans: [] } };
  try {
    output = context.translated(render());
  } catch (thrown) {
    // A node that has switched itself off may well need a var or a model that does not exist.
    if (!(thrown instanceof QuernError) || context.config().enabled !== false) throw thrown;
  }
  const { configs, references, dynamic } = context;
  return { text: output.text, map: output.map, configs, references, dynamic, untakenReferences: [] };
}

function argumentValue(value: Json, context: RenderContext): Value {
  if (typeof value === 'string') {
    if (BARE_CALL.test(value)) return context.renderValue(`{{ ${value} }}`);
    return hasJinja(value) ? context.renderValue(value) : value;
  }
  if (Array.isArray(value)) return value.map((item) => argumentValue(item, context));
  if (value === null || typeof value !== 'object') return fromPlain(value);
  return new Dict(Object.entries(value).map(([key, item]) => [key, argumentValue(item, context)]));
}

function untakenReferences({ calls, snippet }: Template, context: RenderContext): Reference[] {
  const keyOf = (reference: Reference) =>
    `${reference.kind} ${reference.kind === 'ref' ? reference.packageName : reference.sourceName} ${reference.name}`;
  const taken = new Set(context.references.map(keyOf));
  return calls.flatMap(({ callee, args, from, to }) => {
    const kind = callee.kind === 'name' ? callee.name : '';
    if (kind !== 'ref' && kind !== 'source') return [];
    const literals = [...args.positional, ...args.named.map(([, value]) => value)].map((argument) =>
      argument.kind === 'literal' ? toText(argument.value) : undefined,
    );
    const names = literals.slice(0, args.positional.length) as string[];
    if (literals.includes(undefined) || names.length < (kind === 'ref' ? 1 : 2)) return [];
    const location = locate(snippet, from, to);
    const reference: Reference =
      kind === 'ref'
        ? context.modelReference(names, literals[names.length], location)
        : { kind, sourceName: names[0]!, name: names[1]!, location };
    return taken.has(keyOf(reference)) ? [] : [reference];
  });
}
