// https://gohugo.io/configuration/
import type { Generator } from './generator';

export const hugo: Generator = {
  name: 'Hugo',
  config: /(?:config\/_default\/)?(?:hugo\.(?:toml|ya?ml|json)|config\.toml)/,
  pagesOf({ name, text, setting, has }) {
    const root = setting(/^contentDir *[=:] *["']?([^\s"']+)/m) ?? 'content';
    if (name === 'config.toml' && !has(root)) return [];
    // Mounts, permalinks and render hooks can put any page anywhere.
    const slugs = /autoHeadingIDType|autoIDType|blackfriday/i.test(text) ? undefined : 'github';
    const url = setting(/^baseURL *[=:] *["']?([^\s"']+)/im);
    return [{ root: has(root) ? root : 'docs', url, slugs, isLenient: true, servesFolders: true, renamesPages: true }];
  },
};
