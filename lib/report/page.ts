import type { ConsensusResult } from '../consensus/result.js';
import { plural } from '../errors.js';
import { encodeText } from '../formats/text/bytes.js';
import { element, escapeMarkup } from './markup.js';
import { PAGE_SCRIPT } from './page-script.js';
import { distanceSection, missingSection, settingsSection, treeSection } from './page-sections.js';
import { PAGE_STYLE } from './page-style.js';
import { drawTree } from './tree-figure.js';

/** The page can load nothing. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

function download(text: string, name: string, type: string, content: string): string {
  const href = `data:${type};charset=utf-8;base64,${btoa(Array.from(encodeText(`${content}\n`), (byte) => String.fromCharCode(byte)).join(''))}`;
  return element('a', { download: name, href }, text);
}

/** One self-contained HTML page. */
export function writePage(result: ConsensusResult): string {
  const { method } = result.settings;
  const kind = method === 'median' ? 'Tropical median' : `Tropical consensus (${method})`;
  const title = escapeMarkup(`${kind} of ${plural(result.trees, 'tree')} on ${result.taxa} taxa`);
  const notices = result.notices.map(({ message }) => `<p class="notice"><b>Note:</b> ${escapeMarkup(message)}</p>`);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${PAGE_STYLE}</style>
</head>
<body>
<main>
<h1>${title}</h1>
<p>${download('Download Newick', 'consensus.nwk', 'text/plain', result.newick)}
${download('Download SVG', 'consensus.svg', 'image/svg+xml', drawTree(result.nodes))}</p>
${notices.join('\n')}
${treeSection(result)}
${distanceSection(result)}
${missingSection(result)}
${settingsSection(result)}
<h2>Citation</h2>
<p>A. Comăneci and M. Joswig, Tropical medians by transportation. <i>Mathematical Programming</i> 205 (2024).
doi:10.1007/s10107-023-01996-8</p>
</main>
<script type="module">
${PAGE_SCRIPT}
</script>
</body>
</html>
`;
}
