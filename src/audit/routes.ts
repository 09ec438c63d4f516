// HTTP routes, as Express and its kin, Flask, FastAPI, Go's routers, Spring and the Rust frameworks declare them.
import { perTree } from '../snapshot/derived';
import { type Offer, sourcesIn } from './surface';

const VERBS = 'get|post|put|patch|delete';
const DECLARATIONS = [
  new RegExp(
    String.raw`^[ \t]*@?(?:\w*(?:app|[rR]outer|server|api|fastify|routes|bp|blueprint|mux|[gG]roup)|[re])\.(${VERBS}|route|all|Handle(?:Func)?|${VERBS.toUpperCase()}|Get|Post|Put|Patch|Delete)\(\s{0,40}["'\x60](?:[A-Z]+ )?(/[^"'\x60\s$]*)`,
    'gm',
  ),
  new RegExp(
    String.raw`^[ \t]*(?:@|#\[|http\.|\.)(${VERBS}|route|HandleFunc|(?:Get|Post|Put|Patch|Delete)(?=Mapping))(?:Mapping)?\((?:(?:value|path) = )?"(/[^"\s]*)`,
    'gm',
  ),
];

export interface Route extends Offer {
  /** Absent if it takes any. */
  method?: string;
  path: string;
}

export const routesIn = perTree(async (tree): Promise<Route[]> =>
  (await sourcesIn(tree)).flatMap(({ path: file, text }) =>
    DECLARATIONS.flatMap((pattern) => [...text.matchAll(pattern)]).map(({ 1: verb = '', 2: path = '', index }) => {
      const method = new RegExp(`^(?:${VERBS})$`, 'i').test(verb) ? verb.toUpperCase() : undefined;
      return {
        name: method ? `${method} ${path}` : path,
        method,
        path,
        file,
        line: text.slice(0, index).split('\n').length,
      };
    }),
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
