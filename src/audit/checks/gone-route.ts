import { defineCheck, inEach } from '../check';
import { isSameRoute, routesIn } from '../routes';

const DOCUMENTED = /\b(GET|POST|PUT|PATCH|DELETE)[ `|*]{1,8}(\/[\w{<:][\w/{}<>:.-]*[\w}>])/g;

export const goneRoute = defineCheck({
  name: 'gone-route',
  summary: 'Documented routes that the code does not have',
  fix: 'Correct the route, or take it out of the doc.',
  area: 'evidence',
  cap: 4,
  harm: 5,
  severity: 'warning',
  async run({ pages, tree }) {
    const routes = await routesIn(tree);
    // A project without routes of its own speaks of somebody else's.
    return inEach(routes.length === 0 ? [] : pages, ({ doc }) =>
      doc.lines.flatMap((text, at) =>
        [...text.matchAll(DOCUMENTED)]
          .filter(
            ([, method, path = '']) =>
              !routes.some(
                (route) =>
                  (route.method ?? method) === method &&
                  (isSameRoute(route.path, path) ||
                    (route.path === '/' && route.file.includes(path.split('/').at(-1) ?? ''))),
              ),
          )
          .map(({ 0: claim, 1: method = '', 2: path = '', index }) => ({
            line: at + 1,
            column: index + 1,
            claim,
            message: `the code has no route ${method} ${path}`,
          })),
      ),
    );
  },
});
