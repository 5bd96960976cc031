import { ChevronRight, Signature } from 'lucide-preact';
import type { JSX } from 'preact';
import type { BlockView, PageView } from '../../core/api/page.ts';
import { SaveKeyButton } from '../keys/save-key-button.tsx';
import { VisibleText } from '../signed/visible-text.tsx';
import { wordsFor } from '../signed/words.ts';
import { routeHash } from '../state/route.ts';
import { plural, t } from '../text/t.ts';
import { Checkbox } from '../ui/choices.tsx';
import { Loading, Placeholder } from '../ui/notice.tsx';
import { Page, Section } from '../ui/page.tsx';
import { summaryOf } from './summary.ts';
import { usePage } from './use-page.ts';

const KEY_PREVIEW_LENGTH = 160;

function BlockRow({ tab, block, page }: { tab: number; block: BlockView; page: PageView }): JSX.Element {
  const { id, site, check } = block;
  const { text, tone, icon: Icon } = summaryOf(check);
  const verdict = check.state === 'done' ? check.verdict : null;
  return (
    <a class={`row finding ${tone}`} href={routeHash({ screen: 'page', part: `${tab}-${id}` })}>
      <Icon />
      <span class="lines">
        <strong>{text}</strong>
        {verdict && (
          <span class="clip hint">
            {verdict.text ? <VisibleText text={verdict.text} /> : wordsFor('format', verdict.format)}
          </span>
        )}
        {site && site !== page.site && <span class="clip hint">{t('pageInFrame', site)}</span>}
      </span>
      <ChevronRight />
    </a>
  );
}

function FoundKeys({ keys }: Pick<PageView, 'keys'>): JSX.Element {
  return (
    <Section title={plural('pageKeys', keys.length)} hint={t('pageKeysHint')}>
      <ul class="card">
        {keys.map(({ id, text }) => (
          <li key={id} class="found-key">
            <code>{text.slice(0, KEY_PREVIEW_LENGTH)}</code>
            <SaveKeyButton text={text} />
          </li>
        ))}
      </ul>
    </Section>
  );
}

export function NothingFound({ readable }: { readable: boolean }): JSX.Element {
  if (!readable) return <Placeholder icon={Signature} title={t('pageUnreadTitle')} text={t('pageUnreadText')} />;
  return <Placeholder icon={Signature} title={t('pageEmptyTitle')} text={t('pageEmptyText')} />;
}

export function ThisPage({ tab }: { tab: number }): JSX.Element {
  const { view, setBadges } = usePage(tab, null);
  return (
    <Page title={t('thisPage')}>
      {!view && <Loading />}
      {view && view.blocks.length + view.keys.length === 0 && <NothingFound readable={view.readable} />}
      {view && view.blocks.length > 0 && (
        <Section title={plural('pageBlocks', view.blocks.length)} hint={t('pageBlocksHint')}>
          <ul class="card">
            {view.blocks.map((block) => (
              <li key={block.id}>
                <BlockRow tab={tab} block={block} page={view} />
              </li>
            ))}
          </ul>
        </Section>
      )}
      {view && view.keys.length > 0 && <FoundKeys keys={view.keys} />}
      {view?.site && (
        <Checkbox
          label={t('pageBadges', view.site)}
          hint={t('pageBadgesHint')}
          checked={view.badges}
          onChange={setBadges}
        />
      )}
    </Page>
  );
}
