import { fail, QuernError, toDiagnostic } from '../../diagnostics/index.ts';
import type { Formula, Measure, Metric } from '../../project/cubes/model.ts';
import { fullName } from '../../project/cubes/references.ts';
import { ALL_TIME } from '../../project/cubes/time.ts';
import type { Window } from '../../project/cubes/types.ts';
import { usable, type Entry } from '../model.ts';
import type { Calculation } from '../vocabulary.ts';
import type { Condition, Leaf, Settings, Term } from './types.ts';

const WINDOWS: Partial<Record<Calculation, Window>> = {
  running_total: ALL_TIME,
  ytd: { kind: 'to-date', grain: 'year' },
  qtd: { kind: 'to-date', grain: 'quarter' },
  mtd: { kind: 'to-date', grain: 'month' },
  wtd: { kind: 'to-date', grain: 'week' },
};

const MAX_CALCULATIONS = 4;

export function leavesOf(term: Term): Leaf[] {
  return term.filter((part) => typeof part !== 'string');
}

/** A measure on its own. Only metrics have filters to read. */
export function termOf(target: Measure, settings: Settings): Term {
  const terms = new Terms(settings, () => ({ kind: 'and', items: [] }));
  return terms.of({ name: fullName(target), target, title: '', hidden: false }, []);
}

/** Writes measures and metrics out, down to their aggregates. */
export class Terms {
  /** Kept so that the leaves of one metric share its conditions, and so one scan. */
  private readonly filters = new Map<Metric, Condition[]>();

  constructor(
    private readonly settings: Settings,
    private readonly readRowFilter: (filter: unknown) => Condition,
  ) {}

  of({ name, target, path }: Entry<Measure | Metric>, calculations: Calculation[]): Term {
    if (calculations.length > MAX_CALCULATIONS) {
      fail('too-large', `${name} is followed by over ${MAX_CALCULATIONS} calculations.`, 'Define a metric.');
    }
    const term = 'kind' in target ? this.measure(target, path) : this.metric(target);
    return calculations.reduce((inner, calculation) => this.calculate(inner, calculation, name), term);
  }

  private measure(measure: Measure, path?: string[]): Term {
    const term = this.formula(usable(measure).formula, measure, path);
    return measure.window ? windowed(term, measure.window, measure.name) : term;
  }

  private metric(metric: Metric): Term {
    let term = this.formula(usable(metric).formula);
    const filters = this.filtersOf(metric);
    if (filters.length > 0) term = change(term, (leaf) => ({ filters: [...leaf.filters, ...filters] }));
    if (metric.window) term = windowed(term, metric.window, metric.name);
    return metric.offset ? shifted(term, metric.offset, metric.name) : term;
  }

  private filtersOf(metric: Metric): Condition[] {
    const filters =
      this.filters.get(metric) ??
      metric.filters.map((item): Condition => {
        if ('expression' in item) return { kind: 'sql', name: `the filter of ${metric.name}`, ...item };
        try {
          return this.readRowFilter(item.filter);
        } catch (thrown) {
          throw new QuernError(toDiagnostic(thrown, item.location));
        }
      });
    this.filters.set(metric, filters);
    return filters;
  }

  private formula(formula: Formula, measure?: Measure, path?: string[]): Term {
    const { model } = this.settings;
    const whole: Term = [];
    for (const part of formula) {
      if (typeof part === 'string') whole.push(part);
      else if (part.kind === 'aggregate') {
        whole.push({ aggregate: part, measure: measure!, path, filters: [], shifts: [] });
      } else {
        const route = part.kind !== 'metric' && part.cube === measure?.cube ? path : undefined;
        const term =
          part.kind === 'metric'
            ? this.metric(model.metrics.get(part.name)!)
            : this.measure(model.member({ ...part, kind: 'measure' }), part.path ?? route);
        const inner = part.prior ? shifted(term, 'period', part.name) : term;
        if (formula.length === 1) return inner;
        for (const piece of bracketed(inner)) whole.push(piece);
      }
    }
    return whole;
  }

  private calculate(term: Term, calculation: Calculation, name: string): Term {
    const window = WINDOWS[calculation];
    if (window) return windowed(term, window, name);
    const now = bracketed(term);
    if (calculation === 'share') {
      if (leavesOf(term).some((leaf) => leaf.window || leaf.shifts.length > 0)) {
        const message = `${name} reads other periods, so it has no total to be a share of.`;
        fail('nested-window', message, 'Take the share of a plain measure.');
      }
      return [...now, ' / NULLIF(', ...change(term, () => ({ overall: true })), ', 0)'];
    }
    const prior = shifted(term, this.settings.compareTo ?? 'period', name);
    if (calculation === 'prior') return prior;
    const difference = [...now, ' - ', ...bracketed(prior)];
    return calculation === 'change' ? difference : ['(', ...difference, ') / NULLIF(', ...prior, ', 0)'];
  }
}

function bracketed(term: Term): Term {
  return term.length === 1 ? term : ['(', ...term, ')'];
}

function change(term: Term, changes: (leaf: Leaf) => Partial<Leaf>): Term {
  return term.map((part) => (typeof part === 'string' ? part : { ...part, ...changes(part) }));
}

function windowed(term: Term, window: Window, name: string): Term {
  return change(term, (leaf) => {
    if (!leaf.window && leaf.shifts.length === 0 && !leaf.overall) return { window };
    const message = `${name} puts a window of time around a value that already has a window, a prior or a share.`;
    fail('nested-window', message, 'Put the window on the plain measure first, as in revenue.ytd.prior.');
  });
}

function shifted(term: Term, shift: Leaf['shifts'][number], name: string): Term {
  return change(term, (leaf) => {
    if (!leaf.overall) return { shifts: [...leaf.shifts, shift] };
    fail('nested-window', `A share of ${name} has no prior period.`, 'Compare the measure itself.');
  });
}
