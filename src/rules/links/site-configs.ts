const OTHER_CONFIGS =
  String.raw`_config\.ya?ml|hugo\.(?:toml|ya?ml|json)|config\.toml|\.eleventy\.c?js|conf\.py|antora\.yml|_quarto\.yml|` +
  String.raw`(?:eleventy|astro|docmd|rspress|next|nuxt|svelte|vocs|theme)\.config\.\w+|gatsby-config\.\w+|retype\.yml|` +
  String.raw`(?:mint|docs|docfx|book)\.json|\.gitbook\.yaml|_[sS]idebar\.md|zensical\.toml|\.vuepress/config\.\w+`;
const SITE_CONFIG = new RegExp(
  String.raw`(?:^|/)(?:mkdocs\.ya?ml|book\.toml|docusaurus\.config\.\w+|\.vitepress/config(?:/index)?\.\w+|${OTHER_CONFIGS})$`,
);

/** A file by which a site generator is told. */
export function isSiteConfig(path: string): boolean {
  return SITE_CONFIG.test(path);
}
