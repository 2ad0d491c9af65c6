import type { FileFacts, KnownDirective, PathSegment } from '../model/check';
import type { FileResult } from '../model/suppression';
import { indexBy, computeLazily } from '../util/collections';
import { compareText } from '../util/words';
import { ANY_EVENT } from './dom-events';
import { type AppModel, getAppModel, type ModelTools } from './injectors/app-model';
import { RouteTable } from './routes/table';

/**
 * Answers the questions that a check can ask about the whole app. Arguments and results must be
 * plain data, because the cache stores them as JSON.
 */
export class AppFacts {
  private readonly routes: RouteTable;

  constructor(
    private readonly facts: readonly FileFacts[],
    private readonly tools: ModelTools,
    /** The answers of an earlier run with the same model, which spare building it. */
    private readonly knownAnswers: ReadonlyMap<string, string>,
  ) {
    this.routes = new RouteTable(facts);
  }

  hasRouter(): boolean {
    return this.importsRouter();
  }

  isRoute(segments: readonly (string | null)[]): boolean {
    return this.routes.hasPageFor(segments.map((segment) => segment ?? undefined));
  }

  lacksRoute(segments: readonly PathSegment[], isPrefix: boolean): boolean {
    return this.routes.hasNoRouteFor(segments, isPrefix);
  }

  redirectsNowhere(path: string, redirect: string, segments: readonly PathSegment[]): boolean {
    return this.routes.redirectsNowhere(path, redirect, segments);
  }

  routeOmits(component: string, input: string): boolean {
    return this.routes.omitsInput(component, input);
  }

  isExtended(name: string): boolean {
    return this.bases().has(name);
  }

  dispatchesEvent(name: string): boolean {
    return this.events().has(name) || this.events().has(ANY_EVENT);
  }

  /** Lists the files whose facts could not be read. */
  listFailures(): NonNullable<FileFacts['failure']>[] {
    return this.facts.flatMap(({ failure }) => failure ?? []);
  }

  /** Returns the directives that have this attribute in their selector. */
  directivesWith(attribute: string): KnownDirective[] {
    return this.directives().get(attribute) ?? [];
  }

  /** Calls a method of the model of the app's injectors. */
  askModel(topic: keyof AppModel, ...values: unknown[]): unknown {
    const known = this.knownAnswers.get(JSON.stringify(['askModel', topic, ...values]));
    return known === undefined
      ? (this.model()[topic] as (...parameters: unknown[]) => unknown)(...values)
      : (JSON.parse(known) ?? undefined);
  }

  private readonly model = computeLazily(() =>
    getAppModel(
      this.facts.flatMap(({ summary }) => summary ?? []),
      this.tools,
    ),
  );
  private readonly importsRouter = computeLazily(() =>
    this.facts.some(({ importsRouter }) => importsRouter),
  );
  private readonly bases = computeLazily(() => new Set(this.facts.flatMap(({ bases }) => bases)));
  private readonly events = computeLazily(
    () => new Set(this.facts.flatMap(({ events }) => events)),
  );
  private readonly directives = computeLazily(() =>
    indexBy(
      this.facts
        .flatMap(({ directives }) => directives)
        .sort((a, b) => compareText(a.name + a.from, b.name + b.from)),
      // The attribute names in a selector: `a` and `b` in `[a][b=c]`.
      ({ selector }) => [
        ...new Set([...selector.matchAll(/\[([^\]=]+)/g)].map(([, name = '']) => name)),
      ],
    ),
  );
}

type AppFactsMethod = keyof AppFacts;

type RecordedAnswers = FileResult['answers'];

/** Calls a method of `AppFacts` by name, as in `ask('isExtended', name)`. */
export type Ask = <T extends AppFactsMethod>(
  topic: T,
  ...values: Parameters<AppFacts[T]>
) => ReturnType<AppFacts[T]>;

/**
 * Creates an `Ask` function that records each question and its answer in `answers`, so that the
 * cache can tell when an answer changes.
 */
export function createAsk(app: AppFacts, answers: RecordedAnswers): Ask {
  return <T extends AppFactsMethod>(
    topic: T,
    ...values: Parameters<AppFacts[T]>
  ): ReturnType<AppFacts[T]> => {
    const answer = answerQuestion(app, [topic, ...values]);
    answers[JSON.stringify([topic, ...values])] = JSON.stringify(answer ?? null);
    return answer as ReturnType<AppFacts[T]>;
  };
}

/** Whether the app still answers every recorded question in the same way. */
export function areAnswersUnchanged(app: AppFacts, answers: RecordedAnswers): boolean {
  return Object.entries(answers).every(
    ([question, answer]) =>
      JSON.stringify(answerQuestion(app, JSON.parse(question) as unknown[]) ?? null) === answer,
  );
}

function answerQuestion(app: AppFacts, [topic, ...values]: readonly unknown[]): unknown {
  return (app[topic as AppFactsMethod] as (...parameters: unknown[]) => unknown)(...values);
}
