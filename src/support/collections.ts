export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) remember(groups, keyOf(item), () => []).push(item);
  return groups;
}

interface Store<K, V> {
  get(key: K): V | undefined;
  has(key: K): boolean;
  set(key: K, value: V): unknown;
}

/** The value stored under `key`, computed on first use. */
export function remember<K, V>(store: Store<K, V>, key: K, compute: () => NoInfer<V>): V {
  const known = store.get(key);
  if (known !== undefined || store.has(key)) return known as V;
  const value = compute();
  store.set(key, value);
  return value;
}

/** For a cheap answer that very many callers want for the same few keys, such as paths. */
export function memoized<T>(compute: (key: string) => T): (key: string) => T {
  const answers = new Map<string, T>();
  return (key) => {
    const known = answers.get(key);
    if (known !== undefined || answers.has(key)) return known as T;
    if (answers.size > 200_000) answers.clear();
    const answer = compute(key);
    answers.set(key, answer);
    return answer;
  };
}

export function once<T>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => (result ??= { value: compute() }).value;
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

export function isDefined<T>(value: T | undefined): value is T {
  return value !== undefined;
}

/** Like `Promise.all` over a map, with a bound on how many run at once. */
export async function mapLimited<T, R>(
  items: readonly T[],
  limit: number,
  work: (item: T) => Promise<R>,
): Promise<R[]> {
  const results = new Array<R>(items.length);
  const waiting = items.entries();
  const worker = async (): Promise<void> => {
    for (const [index, item] of waiting) results[index] = await work(item);
  };
  await Promise.all(Array.from({ length: Math.min(limit, items.length) }, worker));
  return results;
}

/** `flatMap` for hot loops, where the built-in one takes several times as long. */
export function gather<T, R>(items: readonly T[], find: (item: T, at: number) => readonly R[]): R[] {
  const all: R[] = [];
  for (let at = 0; at < items.length; at++) for (const found of find(items[at] as T, at)) all.push(found);
  return all;
}

/** `[...text.matchAll(pattern)]` without a copy of the pattern for each call. The pattern has the flag `g`, and matches no empty text. */
export function matchesOf(text: string, pattern: RegExp): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  pattern.lastIndex = 0;
  for (let match; (match = pattern.exec(text));) matches.push(match);
  return matches;
}

/** The length of the prefix that passes `test`, by binary search. */
export function countWhile<T>(items: readonly T[], test: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle] as T)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Of each match of each pattern, the first group that took part. */
export function firstGroups(text: string, patterns: readonly RegExp[]): string[] {
  const matches = patterns.flatMap((pattern) => matchesOf(text, pattern));
  return matches.flatMap((match) => match.find((group: string | undefined, at) => at > 0 && group !== undefined) ?? []);
}
