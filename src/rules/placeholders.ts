// Words that stand for something of the reader's, in languages other than English.

// "path/to", "your", "name" and "example"
const PATH_TO = 'ruta/al?|pfad/zu[rm]?|chemin/(?:vers|du)|caminho/(?:para|do)|percorso/(?:del|al)|pad/naar|путь/к';
const YOUR = '(?:deine?|ihre?|meine?|tu|mi|votre|ton|mon|seu|sua|meu|tuo|mio)[_-]|ваш|мой';
const NAME = String.raw`xxx+\b|dateiname|skriptname|nombre|nom[_-]d[eu]|nome[_-]|имя|название`;
const UNSPACED =
  '你的|您的|我的|某|路径|路徑|名称|名稱|(?:文件|脚本|腳本|项目|ファイル|スクリプト)名|あなたの|任意|パス|경로|이름|파일명';

const PLACEHOLDER = new RegExp(`(?:^|[/=])(?:${PATH_TO}|${YOUR}|${NAME})|${UNSPACED}`, 'i');

/** A real file may have such a name, so this only says that its absence is no news. */
export function hasForeignPlaceholder(text: string): boolean {
  return PLACEHOLDER.test(text);
}
