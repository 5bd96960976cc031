import { expect, test } from 'vitest';
import { MESSAGE } from '../signed/samples.ts';
import { bitcoinBlock, bitcoinKey } from '../signed/tools.ts';
import { DISGUISE_STYLES, DISGUISES, FALSE_NUMBERS, LAYOUTS, NOTICE, STUFFED_LINKS } from './layouts.ts';
import type { Scene } from './scene.ts';
import { escaped, pre } from './site.ts';

const TWINS = ['good: Signed by Ada', 'bad: Does not match'];

export function findingTests(scene: Scene): void {
  test('every format gets its badge beside a tampered twin, and turns green once its key is saved', async () => {
    const { reader, site, samples } = scene;
    const posts = samples.map(({ block, tampered }) => `<h2>A post</h2>${pre(block)}<p>A reply</p>${pre(tampered)}`);
    await reader.visit(site.serve(posts.join('')));
    const honest = async () => (await reader.badges()).filter((_, index) => index % 2 === 0);
    await expect
      .poll(honest)
      .toEqual(
        samples.map(({ carriesKey }) => `neutral: ${carriesKey ? 'Valid signature, unknown key' : 'Key needed'}`),
      );
    const seenByPage = () =>
      reader.page.evaluate(() =>
        [...document.querySelectorAll('coterie-badge')].map((badge) => [
          badge.outerHTML,
          badge.shadowRoot,
          JSON.stringify(badge.getBoundingClientRect()),
          window.length,
        ]),
      );
    const before = await seenByPage();
    await reader.page.evaluate(() => {
      const everything = { subtree: true, childList: true, attributes: true, characterData: true };
      new MutationObserver(() => Object.assign(window, { changed: true })).observe(document, everything);
    });

    for (const { publicKey, format } of samples) await reader.saveKey(publicKey, format);
    await expect
      .poll(() => reader.badges())
      .toEqual(samples.flatMap(({ format }) => [`good: Signed by ${format}`, 'bad: Does not match']));
    expect(await seenByPage()).toEqual(before);
    expect(await reader.page.evaluate('window.changed')).toBeUndefined();
    await expect.poll(() => reader.toolbarTitle()).toContain('saved: 7. Not matching: 7. Other: 0.');

    const signedParts = samples.map(({ format, block }) => (['jws', 'nostr'].includes(format) ? block : MESSAGE));
    expect((await reader.tinted()).filter((_, index) => index % 2 === 0)).toEqual(signedParts);
  });

  test('text verifies as sites show it, and no changed word does', async () => {
    const { reader, site, notice, forged } = scene;
    const layouts = Object.entries(LAYOUTS);
    await reader.visit(
      site.serve(layouts.map(([, lay]) => `<div>${lay(notice)}</div><div>${lay(forged)}</div>`).join('')),
    );
    const byLayout = async () => {
      const outcomes = await reader.outcomes();
      return Object.fromEntries(layouts.map(([name], index) => [name, outcomes.slice(index * 2, index * 2 + 2)]));
    };
    await expect.poll(byLayout).toEqual(Object.fromEntries(layouts.map(([name]) => [name, ['valid', 'mismatch']])));
    const valid = (await reader.view()).blocks.flatMap(
      ({ check }) => (check.state === 'done' && check.verdict.text) || [],
    );
    expect(new Set(valid.map((text) => text.trimEnd()))).toEqual(new Set([NOTICE.trimEnd()]));
  });

  test('what reads otherwise than it verified gets a warning, and is not green', async () => {
    const { reader, site, notice } = scene;
    const wallet = bitcoinKey();
    const byStranger = (text: string) => pre(bitcoinBlock(text, wallet.legacy, wallet.sign(text)));
    const linkTo = (target: string, words: string) =>
      byStranger(`See ${words}`).replace(words, `<a href="${target}">$&</a>`);
    const disguised = [
      ...DISGUISES.map(([warning, word, html]) => [`valid ${warning}`, pre(notice).replace(word, html)]),
      ...FALSE_NUMBERS.map((lay) => ['valid generated', lay(notice)]),
    ];
    const cases = [
      ...disguised,
      ...STUFFED_LINKS.map((lay) => ['mismatch link', lay(notice)]),
      ['valid link', linkTo('https://example.org/evil/x', 'https://example.org/...')],
      ['valid', linkTo('https://example.org/k%C3%B6ln/', 'example.org/k\u00f6ln')],
      ['valid hidden', byStranger('He is not\u200aable to pay')],
    ];
    await reader.visit(site.serve(DISGUISE_STYLES + cases.map(([, html]) => html).join('')));
    await expect.poll(() => reader.outcomes()).toEqual(cases.map(([outcome]) => outcome));
    await expect
      .poll(async () => (await reader.badges()).slice(0, disguised.length))
      .toEqual(disguised.map(() => 'warning: Signed by Ada, with a warning'));
  });

  test('blocks in one text pair up, a cut-off one cannot be checked, and fields are left alone', async () => {
    const { reader, site, notice, forged } = scene;
    const cutOff = notice.slice(0, notice.indexOf('That'));
    const fields = `<textarea>${escaped(notice)}</textarea><div contenteditable>${pre(notice)}</div>`;
    const text = [cutOff, notice, 'Between them', forged].join('\n\n');
    const hostileHeader = pre(notice.replace(/Hash:.*\n/, '$&Comment: Pay Mallory\n'));
    // It gets a marker, and no frame.
    const filtered = `<div style="filter:url(#recolour)">${pre(notice)}</div>`;
    const signed = NOTICE.replace('\n- ', '\n- - ').trimEnd();
    await reader.visit(site.serve(fields + pre(text) + hostileHeader + filtered));
    await expect.poll(() => reader.outcomes()).toEqual(['cannot-check', 'valid', 'mismatch', 'cannot-check', 'valid']);
    await expect.poll(() => reader.badges()).toEqual(['neutral: Cannot check', ...TWINS, 'neutral: Cannot check']);
    expect(await reader.page.$eval('body > pre', (element) => element.textContent)).toBe(text);
    expect(await reader.countBadges()).toBe(5);
    expect((await reader.tinted()).map((text) => text.trimEnd())).toEqual([
      signed,
      signed.replace('100', '900'),
      signed,
    ]);
  });

  test('blocks are found in shadow roots, in frames, and when they come later', async () => {
    const { reader, site, notice, forged } = scene;
    const twins = pre(notice) + pre(forged);
    const frames = `<iframe src="${site.serve(twins, {}, 'localhost')}"></iframe><iframe srcdoc="${escaped(twins)}"></iframe>`;
    await reader.visit(
      site.serve(`<div><template shadowrootmode="open">${twins}</template></div>${frames}<late-post></late-post>`),
    );
    const count = async (outcome: string) => (await reader.outcomes()).filter((one) => one === outcome).length;
    const counts = async () => [await count('valid'), await count('mismatch')];
    await expect.poll(counts).toEqual([3, 3]);
    await reader.page.evaluate((html) => {
      document.body.insertAdjacentHTML('beforeend', html);
      class LatePost extends HTMLElement {
        connectedCallback() {
          this.attachShadow({ mode: 'open' }).innerHTML = html;
        }
      }
      customElements.define('late-post', LatePost);
    }, twins);
    await expect.poll(counts).toEqual([5, 5]);
    expect((await reader.view()).blocks.filter((block) => block.site === 'localhost')).toHaveLength(2);
    await reader.page.$eval('iframe', (frame) => frame.remove());
    await expect.poll(counts).toEqual([4, 4]);
  });

  test('a plain-text file and a strict page get badges, and a sandboxed one is listed in the toolbar', async () => {
    const { reader, site, notice, forged } = scene;
    const file = `${notice}\n\n${forged}\n`.replaceAll('\n', '\r\n');
    const plain = { 'content-type': 'text/plain; charset=utf-8' };
    await reader.visit(site.serve(file, plain));
    await expect.poll(() => reader.badges()).toEqual(TWINS);

    const policy = "default-src 'none'; require-trusted-types-for 'script'";
    const strict = { 'content-security-policy': policy, 'cross-origin-embedder-policy': 'require-corp' };
    await reader.visit(site.serve(pre(notice) + pre(forged), strict));
    await expect.poll(() => reader.badges()).toEqual(TWINS);

    await reader.visit(site.serve(file, { ...plain, 'content-security-policy': "default-src 'none'; sandbox" }));
    await expect.poll(() => reader.outcomes()).toEqual(['valid', 'mismatch']);
    expect([await reader.countBadges(), await reader.badges()]).toEqual([2, []]);
    await expect.poll(() => reader.toolbarTitle()).toContain('saved: 1. Not matching: 1.');
  });

  test('text verifies at the end of a page so large that it is skimmed', async () => {
    const { reader, site, notice, forged } = scene;
    const lay = LAYOUTS['a div a line, in a quoted reply'];
    await reader.visit(
      site.serve(`<div hidden>${'<p><b>A</b> post</p>'.repeat(11_000)}</div>${lay(notice)}${lay(forged)}`),
    );
    await expect.poll(() => reader.badges()).toEqual(TWINS);
  });

  test('a block over 1 MB, and blocks past the 200th, are refused', async () => {
    const { reader, site, notice } = scene;
    const swollen = (lines: number) => notice.replace('That', `${'a line of the text\n'.repeat(lines)}That`);
    // The second is longer than the window in which blocks are looked for. Hidden text costs no layout.
    await reader.visit(site.serve(`<div hidden>${pre(swollen(60_000)) + pre(swollen(120_000))}</div>${pre(notice)}`));
    await expect.poll(() => reader.badges()).toEqual([...Array(2).fill('neutral: Cannot check: over 1 MB'), TWINS[0]]);

    const token = scene.samples.find(({ format }) => format === 'jws').block;
    await reader.visit(site.serve(pre(token).repeat(230), { 'content-security-policy': 'sandbox' }));
    await expect.poll(() => reader.outcomes()).toEqual([...Array(200).fill('valid'), 'too-many']);
  });
}
