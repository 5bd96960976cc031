import { ChevronRight } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { MAX_VERSIONS, type PageVersion } from '../../core/api/pages.ts';
import type { Person } from '../../core/api/views.ts';
import type { OpenNodeProps } from '../nodes/use-node.ts';
import { PersonAvatar } from '../people/person-avatar.tsx';
import { useFetched } from '../state/use-fetched.ts';
import { plural, t } from '../text/t.ts';
import { dateAndTime } from '../text/time.ts';
import { Button } from '../ui/button.tsx';
import { Select } from '../ui/choices.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Awaiting } from '../ui/load-failure.tsx';
import { ask } from '../worker/connection.ts';
import { listOf, namerIn } from './names.ts';
import { Version } from './version.tsx';

const AT_ONCE = 50;

export function NodeHistory({ group, node, writable, onClose }: OpenNodeProps & { onClose: () => void }): JSX.Element {
  const [query, setQuery] = useState({ limit: AT_ONCE, by: '' });
  const [chosen, setChosen] = useState<PageVersion | null>(null);
  const latest = useRef(query);
  latest.current = query;
  const history = useFetched(() => {
    const { limit, by } = latest.current;
    return ask('pageHistory', { group: group.id, node: node.node, limit, ...(by && { by }) });
  }, group.id);
  useEffect(() => void history.refresh(), [query]);

  const list = useRef<HTMLUListElement>(null);
  const left = useRef<string | undefined>(undefined);
  useLayoutEffect(() => {
    if (!chosen) list.current?.querySelector<HTMLElement>(`[data-key="${left.current}"]`)?.focus();
    left.current = chosen?.key;
  }, [chosen]);

  const found = history.value.value;
  const nameOf = namerIn(group, found?.authors);
  const authors = (found?.authors ?? []).map((person) => ({ value: person.address, label: nameOf(person) }));

  function versions(): JSX.Element {
    if (!found) return <Awaiting error={history.error.value} retry={history.refresh} />;
    if (authors.length === 0) return <p class="hint">{t('pagesHistoryEmpty')}</p>;
    return (
      <>
        {authors.length > 1 && (
          <Select
            label={t('pagesHistoryBy')}
            value={query.by}
            options={[{ value: '', label: t('pagesEveryone') }, ...authors]}
            onChange={(by) => setQuery({ limit: AT_ONCE, by })}
          />
        )}
        <ul ref={list} class="card">
          {found.versions.map((version, index) => (
            <li key={version.key}>
              <button type="button" class="row" data-key={version.key} onClick={() => setChosen(version)}>
                <PersonAvatar group={group.id} person={version.authors[0] as Person} />
                <span class="lines">
                  <strong class="clip">{listOf(version.authors.map(nameOf))}</strong>
                  <span class="hint">
                    {dateAndTime(version.time)} · {plural('pagesChanges', version.saves)}
                  </span>
                </span>
                {index === 0 && !query.by && <span class="tag">{t('pagesCurrent')}</span>}
                <ChevronRight />
              </button>
            </li>
          ))}
        </ul>
        {found.hasOlder && query.limit < MAX_VERSIONS && (
          <Button onClick={() => setQuery({ ...query, limit: Math.min(2 * query.limit, MAX_VERSIONS) })}>
            {t('pagesOlder')}
          </Button>
        )}
      </>
    );
  }

  return (
    <Dialog title={t('pagesHistory')} onClose={onClose}>
      <div class="page-history stack tight">
        {chosen ? (
          <Version
            group={group}
            node={node}
            everyone={authors}
            writable={writable}
            version={chosen}
            nameOf={nameOf}
            onBack={() => setChosen(null)}
            onRestored={onClose}
          />
        ) : (
          versions()
        )}
      </div>
    </Dialog>
  );
}
