import {
  QuernError,
  toDiagnostic,
  warning,
  wholeFile,
  type Diagnostic,
  type Location,
  type Snippet,
} from '../../diagnostics/index.ts';
import type { Project } from '../../project/types.ts';
import type { MacroDefinition } from '../../template/syntax/ast.ts';
import { findBlocks, type Block } from '../../template/syntax/blocks.ts';
import { parseTemplate, type Template } from '../../template/template.ts';

/** Files named `<package>/<topic>.sql`: dbt's own macros, and stand-ins for common packages. */
const BUILT_IN_FILES = import.meta.glob<string>('./packages/*/*.sql', {
  query: '?raw',
  import: 'default',
  eager: true,
});
const MACRO_TAGS = ['macro', 'test', 'data_test', 'materialization'];

/** A macro that is parsed when it is first called. */
export class MacroSource {
  private parsed?: { definition: MacroDefinition; template: Template };

  constructor(
    readonly name: string,
    readonly packageName: string,
    readonly builtIn: boolean,
    private readonly block: Block,
  ) {}

  get location(): Location {
    return this.block.whole.location;
  }

  parse(): { definition: MacroDefinition; template: Template } {
    if (this.parsed) return this.parsed;
    if (this.block.problem) throw new QuernError(this.block.problem);
    const template = { ...parseTemplate(this.block.whole), builtIn: this.builtIn };
    const [definition] = template.body.flatMap((statement) =>
      statement.kind === 'macro' ? [statement.macro] : [],
    );
    return (this.parsed = { definition: definition!, template });
  }
}

type Package = Map<string, MacroSource>;

function macrosIn(file: Snippet, packageName: string, builtIn: boolean): MacroSource[] {
  return findBlocks(file, MACRO_TAGS)
    .filter(({ tag }) => tag !== 'materialization')
    .map(
      (block) =>
        new MacroSource((block.tag === 'macro' ? '' : 'test_') + block.name, packageName, builtIn, block),
    );
}

function ignoredMaterializations(file: Snippet): Diagnostic[] {
  return findBlocks(file, ['materialization']).map(({ name, whole }) => {
    const message = `The materialization ${name} is not run: Quern builds tables its own way.`;
    const remedy = 'Use a built-in one, and put any extra SQL in a pre_hook or post_hook.';
    return warning('ignored-materialization', message, remedy, whole.location);
  });
}

const BUILT_IN_NAMES = [...new Set(Object.keys(BUILT_IN_FILES).map((path) => path.split('/')[2]!))];
const builtInPackages = new Map<string, Package>();

function builtInPackage(name: string): Package | undefined {
  if (BUILT_IN_NAMES.includes(name) && !builtInPackages.has(name)) {
    const macros = Object.entries(BUILT_IN_FILES)
      .filter(([path]) => path.split('/')[2] === name)
      .flatMap(([path, text]) => macrosIn(wholeFile(path, text), name, true));
    builtInPackages.set(name, new Map(macros.map((macro) => [macro.name, macro])));
  }
  return builtInPackages.get(name);
}

/** Every macro of a project and its packages, and the rules by which a name finds one. */
export class MacroLibrary {
  readonly diagnostics: Diagnostic[] = [];
  /** The project's own macros, for completion. */
  readonly listed: { name: string; parameters: string[]; location: Location }[] = [];
  private readonly packages = new Map<string, Package>();
  /** The names of the macros in `packages`, with and without dispatch's prefixes. */
  private readonly bareNames = new Set<string>();

  constructor(private readonly project: Project) {
    this.packages.set(project.name, new Map());
    for (const { packageName, body } of project.macros) {
      const macros = this.packages.get(packageName) ?? new Map();
      this.packages.set(packageName, macros);
      for (const macro of macrosIn(body, packageName, false)) {
        if (packageName === project.name) this.check(macro, macros.get(macro.name));
        macros.set(macro.name, macro);
        this.bareNames.add(macro.name).add(macro.name.replace(/^\w+?__/, ''));
      }
      if (packageName === project.name) this.diagnostics.push(...ignoredMaterializations(body));
    }
  }

  package(name: string): Package | undefined {
    return this.packages.get(name) ?? builtInPackage(name);
  }

  isStandIn(name: string): boolean {
    return !this.packages.has(name) && BUILT_IN_NAMES.includes(name);
  }

  /** Names that a template in these packages can use bare, and the names of packages. */
  names(packageNames: string[]): string[] {
    const visible = [...packageNames, this.project.name, 'dbt'].flatMap((name) => [
      ...(this.package(name)?.keys() ?? []),
    ]);
    return [...visible, ...this.packages.keys(), ...BUILT_IN_NAMES];
  }

  /** A macro that the user wrote or installed: in the first of the packages that has it, else in the project. */
  written(name: string, packageNames: string[]): MacroSource | undefined {
    for (const packageName of [...packageNames, this.project.name]) {
      const found = this.packages.get(packageName)?.get(name);
      if (found) return found;
    }
    return undefined;
  }

  /** The macro that the user wrote or installed in place of one of dbt's. */
  override(name: string, packageNames: string[]): MacroSource | undefined {
    if (!this.bareNames.has(name)) return undefined;
    const found = this.written(name, packageNames) ?? this.dispatch(name, 'dbt');
    return found?.builtIn ? undefined : found;
  }

  /** What `package.name` means. */
  member(packageName: string, name: string): MacroSource | undefined {
    const macros = this.package(packageName);
    const found = macros?.get(name);
    // The packages repeat some of dbt's macros, such as `date_spine`, and their old versions repeat more.
    if (!found && packageName !== 'dbt' && this.isStandIn(packageName) && builtInPackage('dbt')?.has(name)) {
      return this.dispatch(name, packageName) ?? this.member('dbt', name);
    }
    // Ours are written once, without dispatch's prefixes, and can be overridden all the same.
    if (found?.builtIn) return this.dispatch(name, packageName);
    const unprefixed = found ? undefined : macros?.get(name.replace(/^(default|duckdb)__/, ''));
    return unprefixed?.builtIn ? unprefixed : found;
  }

  /** What `adapter.dispatch(name, namespace)` gives. */
  dispatch(name: string, namespace: string): MacroSource | undefined {
    const { dispatch = {}, target } = this.project;
    const order = Object.hasOwn(dispatch, namespace) ? dispatch[namespace]! : [this.project.name, namespace];
    for (const packageName of order) {
      const macros = this.package(packageName);
      for (const prefix of ['duckdb', target.type, 'default']) {
        const found = macros?.get(`${prefix}__${name}`);
        if (found) return found;
      }
      if (macros?.get(name)?.builtIn) return macros.get(name);
    }
    return undefined;
  }

  private check(macro: MacroSource, earlier: MacroSource | undefined): void {
    const { name, location } = macro;
    if (earlier) {
      const message = `The macro ${name} is also defined in ${earlier.location.file}; this one is used.`;
      this.diagnostics.push(warning('duplicate-macro', message, 'Rename or remove one of them.', location));
    }
    try {
      this.listed.push({
        name,
        location,
        parameters: macro.parse().definition.parameters.map((each) => each.name),
      });
    } catch (thrown) {
      this.diagnostics.push(toDiagnostic(thrown, location));
    }
  }
}
