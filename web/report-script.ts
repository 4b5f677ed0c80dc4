// The script of the HTML report. The build turns it into the text that lib/report/page-script.d.ts declares.
/** A figure with a template holds a second drawing, for narrow screens. */
function fitFigures(): void {
  const query = matchMedia('screen and (max-width: 600px)');
  let narrow = false;
  const fit = (): void => {
    if (query.matches === narrow) return;
    narrow = query.matches;
    for (const template of document.querySelectorAll<HTMLTemplateElement>('figure template')) {
      const shown = template.previousElementSibling as Element;
      template.before(template.content);
      template.content.append(shown);
    }
  };
  query.addEventListener('change', fit);
  fit();
}

function unfoldForPrint(): void {
  addEventListener('beforeprint', () => {
    for (const details of document.querySelectorAll('details')) details.open = true;
  });
}

function runViewer(): void {
  const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
  const search = byId('search') as HTMLInputElement;
  const names = (): Element[] => Array.from(byId('tree').querySelectorAll('.taxa text'));
  const plain = (text: string | null): string => (text ?? '').toLowerCase().replaceAll('_', ' ');
  let matches: Element[] = [];
  let shown = 0;

  const showMatch = (): void =>
    matches[shown % matches.length]?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  search.addEventListener('input', () => {
    const query = plain(search.value.trim());
    const labels = names();
    matches = labels.filter((label) =>
      label.classList.toggle('match', query !== '' && plain(label.textContent).includes(query)),
    );
    byId('matches').textContent = query && `${matches.length} of ${labels.length} taxa`;
    shown = 0;
    showMatch();
  });
  search.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter') return;
    shown++;
    showMatch();
  });

  const showClade = ({ target }: Event): void => {
    if (!(target instanceof SVGElement) || !target.dataset.details) return;
    const [first, last] = [Number(target.dataset.first), Number(target.dataset.last)];
    document.querySelector('.clade.current')?.classList.remove('current');
    target.classList.add('current');
    for (const [k, label] of names().entries()) label.classList.toggle('member', first <= k && k <= last);
    const line = (tag: string, text: string): HTMLElement =>
      Object.assign(document.createElement(tag), { textContent: text });
    const entries = JSON.parse(target.dataset.details) as [string, string][];
    byId('details').replaceChildren(...entries.flatMap(([term, value]) => [line('dt', term), line('dd', value)]));
  };
  byId('tree').addEventListener('mouseover', showClade);
  byId('tree').addEventListener('focusin', showClade);
}

fitFigures();
unfoldForPrint();
if (document.getElementById('tree')) runViewer();
