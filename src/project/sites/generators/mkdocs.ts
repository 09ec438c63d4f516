// https://www.mkdocs.org/user-guide/configuration/
import type { Generator } from './generator';

const PAGE_PLUGINS =
  /^INHERIT:|^hooks:|- +(?:gen-files|i18n|monorepo|multirepo|simple|same-dir|autolinks|ezlinks|roamlinks|api-autonav)\b/m;

export const mkdocs: Generator = {
  name: 'MkDocs',
  config: /mkdocs(?:[._-]\w+)?\.ya?ml/,
  // A variant such as `mkdocs.insiders.yml` adds nothing to the file that it inherits from.
  pagesOf: ({ name, text, setting }) =>
    !/^mkdocs\.ya?ml$/.test(name) && /^INHERIT:/m.test(text)
      ? []
      : [
          {
            root: setting(/^docs_dir: *["']?([^\s"'#]+)/m) ?? 'docs',
            slugs: /^[ \t]*(?:slugify|separator|INHERIT):/m.test(text) ? undefined : 'mkdocs',
            url: setting(/^site_url: *["']?([^\s"']+)/m),
            isOpen: PAGE_PLUGINS.test(text),
            servesFolders: true,
            includeFolders: setting(/^[ \t]*base_path:(.+|(?:\n[ \t]*- .*)+)/m)?.match(/[\w.][\w./-]*/g) ?? undefined,
            dropsFolders: /^INHERIT:|- +(?:i18n|monorepo)\b/m.test(text),
          },
        ],
};
