import { createHash } from 'node:crypto';
import { notesOf } from '../../report/text';
import { unique } from '../../support/collections';
import { plural, printable } from '../../support/words';
import type { AuditFinding, AuditReport, DocHealth } from '../report';
import { SCRIPT, STYLE } from './page-assets';
import { AREA_NAMES, consistencyOf, gainOf, headlineOf, outlookOf } from './text';

class Markup {
  constructor(readonly text: string) {}
}

type Part = string | number | Markup | Part[];

// So many tiles fit on a screen or two. The rest, which are the healthiest, are folded away.
const MOST_TILES = 30;

/** Every value is escaped, unless it is markup already. */
function markup(fixed: TemplateStringsArray, ...parts: Part[]): Markup {
  const render = (part: Part): string =>
    part instanceof Markup
      ? part.text
      : Array.isArray(part)
        ? part.map(render).join('')
        : printable(String(part)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  return new Markup(fixed.reduce((page, text, at) => page + render(parts[at - 1] ?? '') + text));
}

export function auditAsHtml(report: AuditReport): string {
  const { parts, gates, notes, findings, docs, queue } = report;
  const tones = ['error', 'warning', 'good'];
  const tiles = docs
    .toSorted((a, b) => tones.indexOf(toneOf(a)) - tones.indexOf(toneOf(b)) || b.findings - a.findings)
    .map(tileOf);
  const options = (values: string[]): Markup =>
    markup`<option value="">all</option>${unique(values)
      .sort()
      .map((value) => markup`<option>${value}</option>`)}`;
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${createHash('sha256').update(SCRIPT).digest('base64')}'`;
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>Docs audit</title>
<style>${new Markup(STYLE)}</style>
<main>
<h1>Docs audit: ${headlineOf(report).replace('S', 's')}</h1>
<nav><a href="#map">Docs by health</a><a href="#findings">Findings</a><a href="#queue">Cleanup queue</a></nav>
<p>${outlookOf(report)}</p>
<ul class="parts">${parts.map(({ area, score, max }) => markup`<li><label>${AREA_NAMES[area]}<br><b>${score}</b> of ${max}<meter value="${score}" max="${max}" low="${max * 0.6}" high="${max * 0.8}" optimum="${max}"></meter></label></li>`)}</ul>
${notes.map((note) => markup`<p class="note">${note}</p>`)}
${gates.length === 0 ? '' : markup`<h2>Failed gates</h2><ul class="gates">${gates.map(({ gate, file, line }) => markup`<li class="error"><b>${gate}</b>: ${file}:${line}</li>`)}</ul>`}
<h2 id="map">Docs by health</h2>
<ul class="map">${tiles.slice(0, MOST_TILES)}</ul>
${tiles.length > MOST_TILES ? markup`<details><summary>${plural(tiles.length - MOST_TILES, 'more doc')}</summary><ul class="map">${tiles.slice(MOST_TILES)}</ul></details>` : ''}
<h2 id="findings">Findings</h2>
<div class="filters">
<label>Search<input id="search" type="search"></label>
<label>Severity<select id="severity">${options(findings.map(({ severity }) => severity))}</select></label>
<label>Check<select id="rule">${options(findings.map(({ rule }) => rule))}</select></label>
</div>
<p id="count" class="note" role="status"></p>
<ul>${['error', 'warning', 'info'].flatMap((wanted) => findings.filter(({ severity }) => severity === wanted)).map(itemOf)}</ul>
<h2 id="queue">Cleanup queue</h2>
<ol class="queue">${queue.map((item) => markup`<li><b>${item.title}</b> <small>${gainOf(item)}</small>${item.proof.map((line) => markup`<p class="note">${line}</p>`)}<p>${item.fix}</p></li>`)}</ol>
</main>
<script>${new Markup(SCRIPT)}</script>
</html>
`.text;
}

function toneOf({ fate, broken, findings }: DocHealth): string {
  return broken > 0 || fate === 'delete' || fate === 'rewrite' ? 'error' : findings > 0 ? 'warning' : 'good';
}

function tileOf(doc: DocHealth): Markup {
  return markup`<li><button class="${toneOf(doc)}" data-file="${doc.path}">${doc.path}<small>${doc.fate}, ${plural(doc.findings, 'finding')}</small><small>${consistencyOf(doc)}</small></button></li>`;
}

function itemOf(finding: AuditFinding): Markup {
  const { severity, rule, file, line, message, source } = finding;
  return markup`<li class="finding ${severity}" data-severity="${severity}" data-rule="${rule}"><b>${severity}</b> ${file}:${line} <small>${rule}</small>
<p>${message}</p>${notesOf(finding).map((note) => markup`<p class="note">${note}</p>`)}${source ? markup`<pre>${source}</pre>` : ''}</li>`;
}
