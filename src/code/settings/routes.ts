// HTTP routes, as Express and its like, Flask, FastAPI, Go's routers, Spring and the Rust frameworks declare them.
import { lastName, stringOf } from '../expressions';
import type { Route } from '../facts';
import type { ParsedFile } from '../languages/reader';

const VERB = /^(get|post|put|patch|delete)(?:Mapping)?$/i;
const ANY_VERB = /^(?:route|all|Handle(?:Func)?)$/;
const ROUTER = /(?:app|[rR]outer|server|api|fastify|routes|bp|blueprint|mux|[gG]roup|^[re]|^http)$/;

export function routesIn({ nodes, calls, placeOf }: ParsedFile): Route[] {
  const fromCalls = calls
    .filter(
      ({ name, node, receiver }) =>
        node.type === 'annotation' || ROUTER.test(lastName(receiver) ?? '') || (name === 'route' && receiver),
    )
    .filter(({ name, receiver }) => lastName(receiver) !== 'http' || name.startsWith('Handle'))
    .map(({ name, nameNode, arguments: [first], keywords }) => ({
      name,
      node: nameNode,
      path: first ?? keywords.get('value') ?? keywords.get('path'),
    }));
  const fromAttributes = nodes
    .filter(({ type, parent }) => type === 'attribute' && parent?.type === 'attribute_item')
    .map((node) => ({ name: node.parts[0]?.text ?? '', node, path: node.field('arguments')?.parts[0] }));
  return [...fromCalls, ...fromAttributes].flatMap(({ name, node, path: written }) => {
    const path = /^(?:[A-Z]+ )?(\/\S*)$/.exec(stringOf(written) ?? '')?.[1];
    const method = VERB.exec(name)?.[1]?.toUpperCase();
    return path !== undefined && (method !== undefined || ANY_VERB.test(name))
      ? [{ method, path, line: placeOf(node).line }]
      : [];
  });
}
