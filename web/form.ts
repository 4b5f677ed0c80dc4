// Reads the page's forms. A control's id is the name of its option, and an empty one leaves the choice to the plan.

import { splitNames } from '../dist/formats/tables/lists.js';
import type { Controls, Request } from './messages.js';

export const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
export const field = (id: string): HTMLInputElement => byId(id);

const controlsOf = (selector: string): HTMLInputElement[] =>
  Array.from(document.querySelectorAll<HTMLInputElement>(`${selector} :is(input, select, textarea)`));

/** These options are each a value of the one control "rooting". */
const ROOTINGS = ['midpoint', 'rooted', 'unrooted'];

function entryOf({
  id,
  type,
  value,
  checked,
  defaultChecked,
  disabled,
  dataset,
}: HTMLInputElement): [string, unknown][] {
  const text = value.trim();
  if (type === 'checkbox') return checked === defaultChecked ? [] : [[id, checked]];
  if (disabled || text === '') return [];
  if (id === 'rooting') return ROOTINGS.includes(text) ? [[text, true]] : [];
  if (id === 'outgroup' || id === 'taxa') return [[id, splitNames(text)]];
  if (id === 'fold') return [[id, text.split(/\s*\n\s*/)]];
  if (dataset.numbers === undefined) return [[id, text]];
  const words = text.replace(/\s/g, '').split(',');
  const values = words.map((word) => (Number.isNaN(Number(word)) ? word : Number(word)));
  return [[id, values.length > 1 ? values : values[0]]];
}

function describeControls(): Controls {
  const controls: Controls = {};
  for (const control of controlsOf('form')) {
    const words = Array.from(control.parentElement?.childNodes ?? [], (node) =>
      node instanceof Text ? node.data : '',
    );
    const values = Array.from(control.querySelectorAll('option'), ({ value, text }) => [value, text]);
    controls[control.id] = { label: words.join('').trim(), values: Object.fromEntries(values) };
  }
  for (const name of ROOTINGS) controls[name] = { label: `Rooting: ${controls.rooting.values[name]}`, values: {} };
  return controls;
}

export const readForms = (): Pick<Request, 'options' | 'figure' | 'controls'> => ({
  options: Object.fromEntries(controlsOf('#choices').flatMap(entryOf)),
  figure: Object.fromEntries(controlsOf('#drawing').flatMap(entryOf)),
  controls: describeControls(),
});

/** Has each control that is left alone show what the plan chooses. */
export function showChoices(choices: string[][]): void {
  const chosen = new Map(choices.map(([flag, value]) => [flag.slice(2), value]));
  chosen.set('rooting', ROOTINGS.find((name) => chosen.has(name)) ?? '');
  for (const select of document.querySelectorAll<HTMLSelectElement>('#choices select')) {
    const text = Array.from(select.options).find(({ value }) => value && value === chosen.get(select.id))?.text;
    select.options[0].text = text ? `Automatic: ${text}` : 'Automatic';
  }
  field('burnin').placeholder = chosen.has('burnin')
    ? `Automatic: ${chosen.get('burnin')}`
    : 'a number of trees, or 10%';
}
