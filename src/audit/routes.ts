import { perTree } from '../snapshot/derived';
import { type Offer, sourcesIn } from './surface';

export interface Route extends Offer {
  /** Absent if it takes any. */
  method?: string;
  path: string;
}

export const routesIn = perTree(async (tree): Promise<Route[]> =>
  (await sourcesIn(tree)).flatMap(({ path: file, facts }) =>
    facts.routes.map((route) => ({
      ...route,
      file,
      name: route.method ? `${route.method} ${route.path}` : route.path,
    })),
  ),
);

/** A router may be mounted under a prefix, so the declared path need only be the end of the documented one. */
export function isSameRoute(declared: string, documented: string): boolean {
  const [own = [], theirs = []] = [declared, documented].map((path) =>
    path.replace(/\?.*/, '').split('/').filter(Boolean).reverse(),
  );
  const isParameter = (part: string): boolean => /^[:{<*]/.test(part);
  return (
    own.length <= theirs.length &&
    (own.length > 0 || theirs.length === 0) &&
    own.every(
      (part, at) =>
        part === theirs[at] ||
        (isParameter(part) && (at < own.length - 1 || own.length > 1 || isParameter(theirs[at] ?? ''))),
    )
  );
}
